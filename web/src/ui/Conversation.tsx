import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Spans } from "../draw/Source";
import { busy, measureWith, perform, prompt } from "../state/conversation";
import { forgotten, type Logged, log } from "../state/log";
import { Entry } from "./Entry";

const sample = "0".repeat(20);

export function Conversation() {
  const box = useRef<HTMLDivElement>(null);
  const ruler = useRef<HTMLDivElement>(null);
  const following = useRef(true); // the end of the log, until the reader scrolls up
  const blocks = log.value;
  const lastEntry = blocks.findLast((block) => block.kind === "entry")?.id;

  const follow = () => following.current && box.current?.scrollTo(0, box.current.scrollHeight);
  useLayoutEffect(() => {
    following.current = true;
  }, [lastEntry]);
  useLayoutEffect(() => void follow(), [blocks]);
  useLayoutEffect(() => {
    let columns = 80;
    measureWith(() => {
      const [line, text] = [ruler.current?.clientWidth, ruler.current?.firstElementChild?.getBoundingClientRect().width];
      if (line && text) columns = Math.floor((line / text) * sample.length);
      return columns;
    });
    if (box.current) new ResizeObserver(follow).observe(box.current);
  }, []);

  return (
    <section class="conversation card" aria-label="Session">
      <div
        ref={box}
        class="log"
        role="log"
        aria-label="Conversation"
        aria-busy={busy.value}
        tabIndex={0}
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
          following.current = scrollHeight - scrollTop - clientHeight < 40;
        }}
      >
        {forgotten.value && <pre class="faint">… earlier lines are no longer shown</pre>}
        {blocks.map((block) => (
          <LogBlock key={block.id} block={block} />
        ))}
      </div>
      <div ref={ruler} class="ruler" aria-hidden="true">
        <span>{sample}</span>
      </div>
      {lastEntry === undefined && !forgotten.value && <Invitation />}
      <Entry />
    </section>
  );
}

function LogBlock({ block }: { block: Logged }) {
  return useMemo(
    () => (
      <pre class={`said-${block.kind}`}>
        {block.omitted && (
          <span class="omitted">
            … {block.omitted.toLocaleString("en")} {block.omitted === 1 ? "line is" : "lines are"} left out{"\n"}
          </span>
        )}
        <Spans spans={block.spans} />
      </pre>
    ),
    [block],
  );
}

const firstLines = [
  ["18 - 2 * (4 + 6 / 3)", "work out an expression"],
  ["var x := 6", "declare a variable"],
  [":demo tour", "be shown round"],
];

function Invitation() {
  return (
    <div class="invitation">
      <h2>Type a line, and it runs.</h2>
      <p>
        {prompt.value ? "Get it wrong, and nothing is lost. Start with one of these:" : "pl0i is starting. You can type already."}
      </p>
      {firstLines.map(([line = "", purpose]) => (
        <button key={line} type="button" onClick={() => perform(line)}>
          <code>{line}</code>
          <span>{purpose}</span>
        </button>
      ))}
    </div>
  );
}
