import { ask } from "../core/client";
import { wide } from "../state/conversation";
import { editing } from "../state/files";
import { makeLink } from "../state/link";
import { isDark, look, restyle, sizes } from "../state/look";
import { dismiss, notices, notify } from "../state/notices";
import { work } from "../state/storage";
import { Conversation } from "./Conversation";
import { EditDialog } from "./EditDialog";
import { Icon, IconButton } from "./Icon";
import { Tabs } from "./Tabs";

export function App() {
  return (
    <>
      <Header />
      <Notices />
      <Main />
      <Dialog />
    </>
  );
}

function Main() {
  return (
    <main class={wide.value ? "wide" : ""}>
      <Conversation />
      <Tabs />
    </main>
  );
}

function Dialog() {
  return editing.value ? <EditDialog {...editing.value} /> : null;
}

async function share() {
  const journal = (await ask("shareable", work.peek().journal)) ?? work.peek().journal;
  const link = await makeLink({ ...work.peek(), journal, tab: look.peek().tab });
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const text = `${copied ? "The link is copied." : "Copy this link."} It holds your session, program and grammar.`;
  notify({ topic: "share", text, link });
}

function Header() {
  const resize = (by: number) => restyle({ size: sizes[sizes.indexOf(look.value.size) + by] ?? look.value.size });
  const dark = isDark();
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" />
        pl0i
      </h1>
      <p>a conversational PL/0</p>
      <button type="button" class="square smaller" aria-label="Smaller text" title="Smaller text" onClick={() => resize(-1)}>
        A
      </button>
      <button type="button" class="square larger" aria-label="Larger text" title="Larger text" onClick={() => resize(1)}>
        A
      </button>
      <IconButton
        icon={dark ? "sun" : "moon"}
        label={dark ? "Light theme" : "Dark theme"}
        onClick={() => restyle({ theme: dark ? "light" : "dark" })}
      />
      <button type="button" onClick={share}>
        <Icon name="share" />
        Share
      </button>
    </header>
  );
}

function Notices() {
  return (
    <aside class="notices" aria-label="Notices" aria-live="polite">
      {notices.value.map(({ topic, text, grave, actions, link }) => (
        <div key={topic} class={grave ? "notice grave" : "notice"} role={grave ? "alert" : "status"}>
          <p>{text}</p>
          {link && <input aria-label="Link" readOnly value={link} onFocus={(event) => event.currentTarget.select()} />}
          {actions?.map(({ label, run }) => (
            <button key={label} type="button" onClick={run}>
              {label}
            </button>
          ))}
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(topic)} />
        </div>
      ))}
    </aside>
  );
}
