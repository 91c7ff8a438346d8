// The small parts that several tabs share.

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { perform } from "../state/conversation";
import { useReveal } from "./hooks";
import { IconButton } from "./Icon";

export type PanelProps = { active: boolean };

/** What a tab shows before it has anything to draw, with a line that would give it something. */
export function Empty({ title, line, children }: { title: string; line?: string; children: ComponentChildren }) {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
      {line && (
        <button type="button" onClick={() => perform(line)}>
          Try <code>{line}</code>
        </button>
      )}
    </div>
  );
}

type ChoiceProps<Option> = { label: string; options: Option[]; value: Option; onChange: (value: Option) => void };

export function Choice<Option extends string>({ label, options, value, onChange }: ChoiceProps<Option>) {
  return (
    <fieldset class="choice" aria-label={label}>
      {options.map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {option}
        </button>
      ))}
    </fieldset>
  );
}

type PaneProps = {
  title: string;
  class?: string;
  /** A selector for what is to stay in sight, and a value that changes when that may have moved. */
  reveal?: [string, unknown];
  onKeyDown?: (event: KeyboardEvent) => void;
  children: ComponentChildren;
};

/** A titled box that scrolls, from the keyboard too. */
export function Pane({ title, class: name = "", reveal = [":not(*)", 0], onKeyDown, children }: PaneProps) {
  const box = useReveal<HTMLElement>(...reveal);
  return (
    <div class={`pane ${name}`}>
      <h2>{title}</h2>
      <section ref={box} aria-label={title} tabIndex={0} onKeyDown={onKeyDown}>
        {children}
      </section>
    </div>
  );
}

const pace = 900; // milliseconds for a step

type StepperProps = { step: number; first: number; last: number; onStep: (step: number) => void };

export function Stepper({ step, first, last, onStep }: StepperProps) {
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (step >= last) setPlaying(false);
    const timer = playing && step < last ? setTimeout(onStep, pace, step + 1) : undefined;
    return () => clearTimeout(timer);
  }, [playing, step, last]);
  const go = (to: number) => {
    setPlaying(false);
    onStep(Math.min(Math.max(to, first), last));
  };
  const play = () => {
    if (step >= last) onStep(first);
    setPlaying(!playing);
  };
  return (
    <div class="stepper">
      <IconButton icon={playing ? "pause" : "play"} label={playing ? "Pause" : "Play"} onClick={play} />
      <IconButton icon="previous" label="Back" onClick={() => go(step - 1)} />
      <IconButton icon="next" label="Forward" onClick={() => go(step + 1)} />
      <input
        type="range"
        aria-label="Step"
        min={first}
        max={last}
        value={step}
        onInput={(e) => go(e.currentTarget.valueAsNumber)}
      />
      <span>
        {step.toLocaleString("en")} of {last.toLocaleString("en")}
      </span>
    </div>
  );
}
