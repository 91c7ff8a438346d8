import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../core/client";
import type { Span } from "../core/protocol";
import { Spans } from "../draw/Source";
import { attention, busy, clear, prompt, stop, type } from "../state/conversation";
import { work } from "../state/storage";
import { Icon, IconButton } from "./Icon";
import { Recall } from "./recall";

const mostCandidates = 60;

const lastLineStart = (text: string) => text.lastIndexOf("\n") + 1;

function commonStart(words: string[]): string {
  return words.reduce((common, word) => {
    let length = 0;
    while (length < common.length && common[length] === word[length]) length++;
    return common.slice(0, length);
  });
}

/** The prompt. A text area takes the keys, and its text is drawn again, in colour, behind it. */
export function Entry() {
  const area = useRef<HTMLTextAreaElement>(null);
  const [text, setText] = useState("");
  const [spans, setSpans] = useState<Span[]>([]);
  const [hints, setHints] = useState<string[]>([]);
  const [recall] = useState(() => new Recall());
  const indent = useRef<number | undefined>(undefined); // of the last line, until the reader changes it
  const asked = prompt.value;
  const present = () => area.current?.value ?? "";

  function show(value: string, caret = value.length) {
    if (area.current && area.current.value !== value) {
      area.current.value = value;
      area.current.setSelectionRange(caret, caret);
    }
    setText(value);
    setHints([]);
  }

  useLayoutEffect(() => {
    if (!asked || present().trim() !== "") return;
    indent.current = asked.offer ? undefined : asked.indent;
    show(" ".repeat(indent.current ?? 0));
  }, [asked]);

  useEffect(() => area.current?.focus(), [attention.value]);
  // As a property, which is how Preact would set it, "off" means on.
  useEffect(() => area.current?.setAttribute("autocorrect", "off"), []);

  useEffect(() => {
    if (text === "") return;
    ask("dress", { text }).then((dressed) => {
      if (!dressed || present() !== text) return;
      setSpans(dressed.spans);
      const start = lastLineStart(text);
      const rest = text.slice(start).trimStart();
      if (text.length - start - rest.length !== indent.current) indent.current = undefined;
      if (indent.current === undefined || indent.current === dressed.indent || area.current?.selectionEnd !== text.length) return;
      indent.current = dressed.indent;
      show(text.slice(0, start) + " ".repeat(dressed.indent) + rest);
    });
  }, [text, asked]);

  function finish(send: (text: string) => void) {
    send(present().trim() === "" ? "" : present());
    recall.end();
    indent.current = undefined;
    show("");
    area.current?.focus();
  }

  async function complete(caret: number) {
    const whole = present();
    const found = await ask("complete", { text: whole.slice(0, caret) });
    if (!found || present() !== whole) return;
    const { start, candidates = [], help } = found;
    const common = candidates.length > 0 ? commonStart(candidates) : "";
    if (common.length >= caret - start && common)
      show(whole.slice(0, start) + common + whole.slice(caret), start + common.length);
    setHints(help ?? (candidates.length > 1 ? candidates.slice(0, mostCandidates) : []));
  }

  /** Gives what a key does here, if anything. */
  function actionOf(event: KeyboardEvent, { value, selectionStart: from, selectionEnd: to }: HTMLTextAreaElement) {
    const offer = value.trim() === "" && !busy.peek() ? asked?.offer : "";
    const move = (by: -1 | 1) => () => {
      indent.current = undefined;
      show(recall.move(by, [...work.peek().history, ...(asked?.refused ? [asked.refused] : [])], value));
    };
    switch (`${event.ctrlKey ? "Ctrl-" : ""}${event.shiftKey ? "Shift-" : ""}${event.key}`) {
      case "Enter":
        return () => finish(type);
      case "Shift-Enter":
        indent.current = 0;
        return undefined;
      case "Tab": // with nothing to complete it moves the focus, as everywhere
        return /\S$/.test(value.slice(0, from)) ? () => complete(from) : undefined;
      case "ArrowUp":
        return value.slice(0, from).includes("\n") && !recall.isAt(value) ? undefined : move(-1);
      case "ArrowDown":
        return value.slice(to).includes("\n") ? undefined : move(1);
      case "ArrowLeft":
      case "ArrowRight":
        if (offer) return () => show(offer);
        recall.end();
        return undefined;
      case "Ctrl-c":
        return from === to ? () => finish(stop) : undefined;
      case "Ctrl-d":
        return value.trim() === "" ? () => finish(() => type("", "end")) : undefined;
      case "Ctrl-l":
        return clear;
      default:
        return undefined;
    }
  }

  const coloured = spans.map((span) => span.text).join("");
  const waiting = text.trim() === "" && !busy.value && asked;
  return (
    <div class={busy.value ? "entry busy" : "entry"}>
      <div class="hints" role="status">
        {hints.map((hint) => (
          <code key={hint}>{hint}</code>
        ))}
      </div>
      <div class="field">
        <pre class="prompt" aria-hidden="true">
          {asked?.prompt ?? "pl0> "}
          {`\n${asked?.more ?? ""}`.repeat((text || asked?.offer || "").split("\n").length - 1)}
        </pre>
        <div class="text">
          <pre id="entry-echo" aria-hidden="true">
            {text.startsWith(coloured) ? <Spans spans={[...spans, { text: text.slice(coloured.length) }]} /> : text}
            {waiting && <span class="faint">{asked.offer || asked.remark}</span>}{" "}
          </pre>
          <textarea
            ref={area}
            aria-label="Entry"
            aria-description={waiting ? [asked.prompt, asked.offer, asked.remark].join(" ") : undefined}
            rows={1}
            autocapitalize="off"
            autocomplete="off"
            spellcheck={false}
            enterkeyhint="send"
            onInput={(event) => show(event.currentTarget.value)}
            onKeyDown={(event) => {
              const action =
                event.isComposing || event.altKey || event.metaKey ? undefined : actionOf(event, event.currentTarget);
              if (!action) return;
              event.preventDefault();
              action();
            }}
          />
        </div>
        <IconButton icon="enter" label="Enter" onClick={() => finish(type)} />
      </div>
      <button type="button" class="stop" title="Ctrl-C" onClick={() => finish(stop)}>
        <Icon name="stop" />
        <span>Stop</span>
      </button>
    </div>
  );
}
