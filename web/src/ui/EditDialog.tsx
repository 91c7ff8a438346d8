import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Editor } from "./Editor";
import { useQuery } from "./hooks";

/** The editor of ":edit". */
export function EditDialog({ text, done }: { text: string; done: (text?: string) => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [draft, setDraft] = useState(text);
  const spans = useQuery("colour", { name: "<edit>", text: draft });
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label="Edit" onClose={() => done()}>
      <Editor label="Text to edit" text={draft} spans={spans} onChange={setDraft} onRun={done} focused />
      <div class="toolbar">
        <button type="button" class="primary" onClick={() => done(draft)}>
          Run the text
        </button>
        <button type="button" onClick={() => done()}>
          Cancel
        </button>
      </div>
    </dialog>
  );
}
