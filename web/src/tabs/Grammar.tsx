import type { Section } from "../core/protocol";
import { Graph } from "../draw/Graph";
import { Pictures } from "../draw/Pictures";
import { change, work } from "../state/storage";
import { firstGrammar } from "../state/work";
import { Pane, type PanelProps } from "../ui/controls";
import { Editor } from "../ui/Editor";
import { Examples, replace } from "../ui/Examples";
import { useQuery } from "../ui/hooks";

type Method = { table: string[]; k?: string; states?: boolean };

const withStates = (name: string): Method => ({ table: ["lr", "--method", name], states: true });

/** The command of the lab that builds each method's table. */
const methods = new Map<string, Method>([
  ["LL(1)", { table: ["ll"] }],
  ["strong LL(2)", { table: ["ll", "-k", "2"], k: "2" }],
  ["strong LR(1)", { table: ["lr"] }],
  ["LR(0)", withStates("lr0")],
  ["SLR(1)", withStates("slr")],
  ["LALR(1)", withStates("lalr")],
  ["LR(1)", withStates("lr1")],
  ["finite automaton", { table: ["automaton"], states: true }],
]);

const edit = (grammar: string) => change({ grammar });

export function Grammar({ active }: PanelProps) {
  const { grammar: text, method, sentence } = work.value;
  const { table, k = "1", states } = methods.get(method) ?? { table: ["ll"] };
  const sections = {
    Sets: ["sets", "-k", k],
    Table: table,
    // A method with no states of its own is shown the automaton that the LR methods start from.
    Automaton: [...(states ? table : withStates("lr0").table), "--dot"],
    Parse: [...table, "--input", sentence],
    Classes: ["check"],
  };
  const exercise = { name: "grammar", text, commands: Object.values(sections) };
  const solution = useQuery("grammar", active ? exercise : undefined, { delay: 250 });
  const titles = Object.keys(sections).slice(0, solution?.sections.length ?? 0);
  const parts = withItemsMoved(new Map(solution?.sections.map((section, i) => [titles[i] ?? "", section])));
  const conflicts = parts.get("Table")?.negative;
  const rejected = parts.get("Parse")?.negative;
  return (
    <div class="grammar">
      <div class="question">
        <Editor label="Grammar text" text={text} problems={solution?.problems} onChange={edit} />
        <div class="settings">
          <Examples ending=".grammar" onOpen={(example) => replace(text, example, firstGrammar, edit)} />
          <select aria-label="Method" value={method} onChange={(event) => change({ method: event.currentTarget.value })}>
            {[...methods.keys()].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          <label>
            Sentence to parse
            <input
              value={sentence}
              autocapitalize="off"
              spellcheck={false}
              onInput={(event) => change({ sentence: event.currentTarget.value })}
            />
          </label>
        </div>
      </div>
      {titles.length > 0 && (
        <nav class="toolbar" aria-label="Parts of the answer">
          {titles.map((title) => (
            <button key={title} type="button" class="plain" onClick={() => jumpTo(title)}>
              {title}
            </button>
          ))}
          <span class="spacer" />
          <span role="status" class={conflicts || rejected ? "verdict no" : "verdict"}>
            {conflicts ? `${method} does not fit` : `${method} fits, and ${rejected ? "rejects" : "accepts"} the sentence`}
          </span>
        </nav>
      )}
      <div class="answer">
        {solution && (
          <Pane title="Rules" class="part-Rules">
            <Pictures pictures={solution.rules} />
          </Pane>
        )}
        {titles.map((title) => (
          <Part key={title} title={title} section={parts.get(title)} note={title === "Automaton" && !states ? "LR(0)" : ""} />
        ))}
      </div>
    </div>
  );
}

/** The lab lists the item sets ahead of an LR table. Here they go with their automaton, so that the table is seen first. */
function withItemsMoved(parts: Map<string, Section>): Map<string, Section> {
  const [table, automaton] = [parts.get("Table"), parts.get("Automaton")];
  const items = table?.pictures.filter(({ header }) => header?.includes("ITEM")) ?? [];
  if (!table || !automaton) return parts;
  parts.set("Table", { ...table, pictures: table.pictures.filter((picture) => !items.includes(picture)) });
  return parts.set("Automaton", { ...automaton, pictures: [...automaton.pictures, ...items] });
}

function jumpTo(title: string) {
  const part = document.querySelector(`.part-${title}`);
  part?.scrollIntoView({ block: "start" });
  part?.querySelector("section")?.focus({ preventScroll: true });
}

function Part({ title, section, note }: { title: string; section?: Section; note: string }) {
  return (
    <Pane title={title} class={`part-${title}`}>
      {note && <p class="remark">This method has no states. These are the grammar's {note} item sets.</p>}
      {section?.dot && <Graph dot={section.dot} label="The states and their transitions" />}
      <Pictures pictures={section?.pictures ?? []} />
    </Pane>
  );
}
