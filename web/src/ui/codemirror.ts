// An editor that knows no language: Go gives it the colours and the mistakes.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Problem, Span } from "../core/protocol";

const recolour = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

type Listeners = { onChange: (text: string) => void; onRun: (text: string) => void };

export class CodeEditor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, label: string, doc: string, { onChange, onRun }: Listeners) {
    const run = (view: EditorView) => {
      onRun(view.state.doc.toString());
      return true;
    };
    const extensions = [
      lineNumbers(),
      history(),
      colours,
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
    ];
    this.view = new EditorView({ parent, doc, extensions });
  }

  setText(text: string) {
    const { doc } = this.view.state;
    if (doc.toString() !== text) this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, scrollIntoView: true });
  }

  colour(spans: Span[]) {
    const marks = new RangeSetBuilder<Decoration>();
    let from = 0;
    for (const { text, role } of spans) {
      const to = from + text.length;
      if (role && to <= this.view.state.doc.length) marks.add(from, to, Decoration.mark({ class: role }));
      from = to;
    }
    this.view.dispatch({ effects: recolour.of(marks.finish()) });
  }

  underline(problems: Problem[]) {
    const { state } = this.view;
    const diagnostics = problems.map(({ from, to, warning, message, hint }): Diagnostic => {
      const [start, end] = [Math.min(from, state.doc.length), Math.min(to, state.doc.length)];
      return { from: start, to: end, severity: warning ? "warning" : "error", message: hint ? `${message}\n${hint}` : message };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  focus(at: number) {
    this.view.dispatch({ selection: { anchor: Math.min(at, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  destroy() {
    this.view.destroy();
  }
}
