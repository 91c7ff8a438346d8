import { useState } from "preact/hooks";
import type { StackRow, Stacks as Trace } from "../core/protocol";
import { Source, textOf } from "../draw/Source";
import { stacks } from "../state/conversation";
import { Empty, Pane, Stepper } from "../ui/controls";

export function Stacks() {
  const trace = stacks.value;
  const [place, setPlace] = useState<{ trace?: Trace; step: number }>({ step: 1 });
  if (!trace) {
    return (
      <Empty title="Two stacks work out every expression" line="1 + 2 * (7 - 4)">
        Values wait on one stack and operators on the other. Enter an expression, and step through it here.
      </Empty>
    );
  }
  const step = place.trace === trace ? place.step : 1;
  const row = trace.steps[step - 1];
  if (!row) {
    return (
      <Empty title="This expression makes many calls" line={`:trace ${textOf(trace.source)}`}>
        Following it would have slowed the answer. A trace runs it again, and draws it here.
      </Empty>
    );
  }
  const before = trace.steps[step - 2];
  const onStep = (step: number) => setPlace({ trace, step });
  return (
    <div class="stacks">
      <div class="expression">
        <Source spans={trace.source} marked={row.at} />
      </div>
      <div class="machine">
        <p class="action" role="status">
          {row.action}
        </p>
        <Pile title="Values" items={row.values} before={before?.values} />
        <Pile title="Operators" items={row.operators} before={before?.operators} />
      </div>
      <Pane title="Steps" reveal={[".marked", step]}>
        <Steps rows={trace.steps} step={step} onStep={onStep} />
      </Pane>
      <Stepper step={step} first={1} last={trace.steps.length} onStep={onStep} />
    </div>
  );
}

function Pile({ title, items = [], before = [] }: { title: string; items?: string[]; before?: string[] }) {
  return (
    <div class={`pile ${title.toLowerCase()}`}>
      <ol aria-label={title}>
        {items.map((item, i) => (
          <li key={`${i} ${item}`} class={item === before[i] ? "" : "fresh"} title={item}>
            {item}
          </li>
        ))}
      </ol>
      <h2>{title}</h2>
    </div>
  );
}

function Steps({ rows, step, onStep }: { rows: StackRow[]; step: number; onStep: (step: number) => void }) {
  return (
    <table>
      <thead>
        <tr>
          <th>Read</th>
          <th>Action</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ read, action }, i) => (
          <tr class={i + 1 === step ? "marked" : i >= step ? "faint" : ""} onClick={() => onStep(i + 1)}>
            <td>{read}</td>
            <td>{action}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
