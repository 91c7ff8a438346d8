import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Problem, Span } from "../core/protocol";
import type { CodeEditor } from "./codemirror";
import { useModule } from "./hooks";

type Props = {
  label: string;
  text: string;
  spans?: Span[];
  problems?: Problem[];
  focused?: boolean;
  /** What to put the caret at. */
  caret?: Problem;
  onChange: (text: string) => void;
  onRun?: (text: string) => void;
};

/** CodeMirror, which is fetched when an editor is first shown. */
export function Editor(props: Props) {
  const box = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const codemirror = useModule(() => import("./codemirror"));
  const [editor, setEditor] = useState<CodeEditor>();

  useLayoutEffect(() => {
    if (!codemirror || !box.current) return undefined;
    const made = new codemirror.CodeEditor(box.current, props.label, props.text, {
      onChange: (text) => latest.current.onChange(text),
      onRun: (text) => latest.current.onRun?.(text),
    });
    if (props.focused) made.focus(0);
    setEditor(made);
    return () => made.destroy();
  }, [codemirror]);
  useLayoutEffect(() => editor?.setText(props.text), [editor, props.text]);
  useLayoutEffect(() => editor?.colour(props.spans ?? []), [editor, props.spans]);
  useLayoutEffect(() => editor?.underline(props.problems ?? []), [editor, props.problems]);
  useLayoutEffect(() => props.caret && editor?.focus(props.caret.from), [props.caret]);

  return <div ref={box} class="editor" />;
}
