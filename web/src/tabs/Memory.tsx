import { useState } from "preact/hooks";
import type { Moment, Recording } from "../core/protocol";
import { Frames } from "../draw/Frames";
import { Failure, Source, textOf } from "../draw/Source";
import { changes, programName } from "../state/conversation";
import { change, work } from "../state/storage";
import { Choice, Empty, Pane, type PanelProps, Stepper } from "../ui/controls";
import { useQuery } from "../ui/hooks";

export function Memory({ active }: PanelProps) {
  const [subject, setSubject] = useState<"Program" | "Session">("Program");
  const [unit, setUnit] = useState<"Statements" | "Instructions">("Statements");
  const { program, input } = work.value;
  const session = useQuery("script", active && subject === "Session" ? {} : undefined, { version: changes.value });
  const [name, text] = subject === "Program" ? [programName, program] : ["session.pl0", session];
  const instructions = unit === "Instructions";
  const recording = useQuery("record", active && text ? { name, text, input, instructions } : undefined, { delay: 150 });
  return (
    <div class="memory">
      <div class="toolbar">
        <Choice label="Step through" options={["Program", "Session"]} value={subject} onChange={setSubject} />
        <Choice label="Step by" options={["Statements", "Instructions"]} value={unit} onChange={setUnit} />
        <textarea
          aria-label="Input to read"
          placeholder="Input to read"
          rows={Math.min(3, input.split("\n").length)}
          value={input}
          onInput={(event) => change({ input: event.currentTarget.value })}
        />
      </div>
      {text === "" ? (
        <Empty title="There is nothing to step through">
          {subject === "Program" ? "Write a program, or a p-code listing, in the Program tab." : "Enter a few lines first."}
        </Empty>
      ) : recording?.error ? (
        <Failure spans={recording.error} />
      ) : (
        recording && <Run recording={recording} unit={unit} fromEnd={subject === "Session"} />
      )}
    </div>
  );
}

function Run({ recording, unit, fromEnd }: { recording: Recording; unit: string; fromEnd: boolean }) {
  const { first, last, cut } = recording;
  // The place holds while the same text is recorded again, as it is for new input.
  const run = unit + textOf(recording.source);
  const [place, setPlace] = useState({ run: "", step: 0 });
  const step = place.run === run ? Math.min(Math.max(place.step, first), last) : fromEnd ? last : first;
  const moment = useQuery("seek", step, { version: recording });
  return (
    <>
      {moment && (
        <div class={recording.heap ? "run with-heap" : "run"}>
          <Pane title="Source" class="view-source" reveal={["mark", moment]}>
            <Source spans={recording.source} marked={firstLine(recording, moment)} />
          </Pane>
          <Pane title="Stack and heap" class="view-frames" reveal={[".current", moment]}>
            <Frames moment={moment} />
            {moment.moreBlocks && <p class="remark">{moment.moreBlocks.toLocaleString("en")} more blocks are left out.</p>}
            {moment.events && (
              <p class="remark">Events that wait: {moment.events.map(({ call, time }) => `${call} at ${time}`).join(", ")}</p>
            )}
          </Pane>
          <Pane title="Output" class="view-output" reveal={["i", moment]}>
            <pre>
              {moment.output}
              <i />
            </pre>
          </Pane>
        </div>
      )}
      {moment && <Status moment={moment} byInstruction={unit === "Instructions"} cut={cut === true && moment.step === last} />}
      <Stepper step={step} first={first} last={last} onStep={(step) => setPlace({ run, step })} />
    </>
  );
}

/** A statement that holds others is marked only in its first line. */
function firstLine({ source }: Recording, { at }: Moment) {
  const end = textOf(source).indexOf("\n", at?.from);
  return at && { from: at.from, to: end < 0 ? at.to : Math.min(at.to, end) };
}

function Legend({ moment: { blocks } }: { moment: Moment }) {
  return (
    <p class="legend">
      <span class="static">static link</span>
      <span class="dynamic">dynamic link</span>
      {blocks && <span class="pointer">pointer</span>}
      {blocks?.some((block) => block.garbage) && <span class="garbage">garbage</span>}
    </p>
  );
}

function Status({ moment, cut, byInstruction }: { moment: Moment; cut: boolean; byInstruction: boolean }) {
  const { error, ended, changes = [], instruction, p, b, t } = moment;
  const remark = cut ? "The run goes on, but the slider ends here." : ended ? "The program has ended." : "";
  return (
    <div class="status">
      <p role="status">
        {error ? <b class="error">{error}</b> : changes.slice(0, 3).map((change) => <mark>{change}</mark>)} {remark}
      </p>
      {byInstruction ? (
        <code>
          {instruction && `next ${instruction} · `}P {p} · B {b} · T {t}
        </code>
      ) : (
        <Legend moment={moment} />
      )}
    </div>
  );
}
