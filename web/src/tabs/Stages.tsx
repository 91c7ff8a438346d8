import { useMemo, useState } from "preact/hooks";
import type { Stages as Drawn, Extent, Part } from "../core/protocol";
import { Pictures } from "../draw/Pictures";
import { Failure, Source } from "../draw/Source";
import { entries, programName } from "../state/conversation";
import { work } from "../state/storage";
import { Choice, Empty, Pane, type PanelProps } from "../ui/controls";
import { useQuery } from "../ui/hooks";

const titles = { tokens: "Tokens", tree: "Tree", postfix: "Postfix", quads: "Quadruples", pcode: "P-code" };

export function Stages({ active }: PanelProps) {
  const [chosen, choose] = useState<"Last entry" | "Program">();
  const subject = chosen ?? (entries.value > 0 ? "Last entry" : "Program");
  const ofEntry = useQuery("entryStages", active && subject === "Last entry" ? {} : undefined, { version: entries.value });
  const file = { name: programName, text: work.value.program };
  const ofProgram = useQuery("programStages", active && subject === "Program" ? file : undefined);
  const drawn = subject === "Program" ? ofProgram : ofEntry;
  return (
    <div class="stages">
      <div class="toolbar">
        <Choice label="Show the stages of" options={["Last entry", "Program"]} value={subject} onChange={choose} />
        <p class="remark">Point at any part to see it in every stage.</p>
      </div>
      {drawn?.source.length === 0 && !drawn.error ? (
        <Empty title="From text to code" line="var y := 5 + 3 * 4">
          Enter a line, and see it as tokens, a tree, postfix, quadruples and p-code.
        </Empty>
      ) : (
        drawn && <Linked drawn={drawn} />
      )}
    </div>
  );
}

const within = (inner: Extent, outer: Extent) => outer.from <= inner.from && inner.to <= outer.to;
const lengthOf = ({ at }: Part) => (at ? at.to - at.from : Number.POSITIVE_INFINITY);

/** The parts that were made from the source at an extent or, if there are none, the smallest that hold it. */
function partsFor(at: Extent, parts: Part[]): Part[] {
  const inside = parts.filter((part) => part.at && lengthOf(part) > 0 && within(part.at, at));
  if (inside.length > 0) return inside;
  const around = parts.filter((part) => part.at && within(at, part.at));
  const least = Math.min(...around.map(lengthOf));
  return around.filter((part) => lengthOf(part) === least);
}

type Pointed = { drawn: Drawn; at: Extent; part?: Part; byMouseIn?: string };

function Linked({ drawn }: { drawn: Drawn }) {
  const [last, point] = useState<Pointed>();
  const pointed = last?.drawn === drawn ? last : undefined;
  const parts = useMemo(() => {
    const placed = (view: string) =>
      (drawn.views[view] ?? []).flatMap((picture) => picture.parts ?? []).filter((part) => part.at);
    return new Map(Object.keys(titles).map((view) => [view, placed(view)]));
  }, [drawn]);

  const paneProps = (name: string, view: string) => ({
    // The pane under the mouse must hold still, or it would bring another part under it.
    reveal: [pointed?.byMouseIn === name ? ":not(*)" : "mark, .marked", pointed] as [string, unknown],
    onKeyDown(event: KeyboardEvent) {
      const by = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
      const all = parts.get(view) ?? [];
      const part = by ? all[(pointed?.part ? all.indexOf(pointed.part) : -1) + by] : undefined;
      if (!part?.at) return;
      event.preventDefault();
      point({ drawn, at: part.at, part });
    },
  });

  return (
    <div class={Object.keys(drawn.views).length > 1 ? "linked" : "linked few"}>
      <Pane title="Source" class="view-source" {...paneProps("source", "tokens")}>
        <Source
          spans={drawn.source}
          marked={pointed?.at}
          tokens={parts.get("tokens")?.flatMap((part) => part.at ?? [])}
          onPoint={(at) => point({ drawn, at, byMouseIn: "source" })}
        />
      </Pane>
      {drawn.error && <Failure spans={drawn.error} />}
      {Object.entries(titles).map(([view, title]) => {
        const pictures = drawn.views[view];
        const marked = new Set(pointed && partsFor(pointed.at, parts.get(view) ?? []));
        const onPoint = (at: Extent, part: Part) => point({ drawn, at, part, byMouseIn: view });
        return pictures?.length ? (
          <Pane key={view} title={title} class={`view-${view}`} {...paneProps(view, view)}>
            <Pictures pictures={pictures} pointing={{ marked, onPoint }} />
          </Pane>
        ) : null;
      })}
    </div>
  );
}
