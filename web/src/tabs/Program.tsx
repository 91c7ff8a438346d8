import { useState } from "preact/hooks";
import { ask } from "../core/client";
import type { Problem } from "../core/protocol";
import { blobToBase64 } from "../state/bytes";
import { attention, programName, runProgram } from "../state/conversation";
import { download, pick } from "../state/files";
import { notify } from "../state/notices";
import { change, work } from "../state/storage";
import { firstProgram } from "../state/work";
import type { PanelProps } from "../ui/controls";
import { Editor } from "../ui/Editor";
import { Examples, replace } from "../ui/Examples";
import { useQuery } from "../ui/hooks";
import { Icon } from "../ui/Icon";

const edit = (program: string) => change({ program });
const open = (text: string) => replace(work.peek().program, text, firstProgram, edit);

function runAndShow() {
  runProgram();
  attention.value++;
}

async function openFile() {
  const file = await pick();
  const read = file && (await ask("decode", { name: file.name, content: await blobToBase64(file) }));
  if (read?.error) notify({ topic: "file", grave: true, text: read.error });
  else if (read) await open(read.text);
}

/** Makes a fix, unless the text has changed since the mistake was found. */
async function mend(problem: Problem) {
  const text = work.peek().program;
  const now = await ask("check", { name: programName, text });
  const { fix = [] } = now?.find(({ from, message }) => from === problem.from && message === problem.message) ?? {};
  const lastFirst = fix.toSorted((a, b) => b.from - a.from);
  if (text === work.peek().program)
    edit(lastFirst.reduce((s, { from, to, insert }) => s.slice(0, from) + insert + s.slice(to), text));
}

export function Program({ active }: PanelProps) {
  const text = work.value.program;
  const file = active ? { name: programName, text } : undefined;
  const spans = useQuery("colour", file);
  const problems = useQuery("check", file, { delay: 250 });
  const [caret, setCaret] = useState<Problem>();
  return (
    <div class="program">
      <div class="toolbar">
        <button type="button" class="primary" title="Ctrl-Enter" onClick={runAndShow}>
          <Icon name="play" />
          Run
        </button>
        <Examples ending=".pl0" onOpen={open} />
        <span class="spacer" />
        <button type="button" onClick={openFile}>
          Open
        </button>
        <button type="button" onClick={() => download({ name: programName, text })}>
          Download
        </button>
      </div>
      <Editor
        label="Program text"
        text={text}
        spans={spans}
        problems={problems}
        caret={caret}
        onChange={edit}
        onRun={runProgram}
      />
      <ul class="problems" aria-label="Problems">
        {problems?.length === 0 && <li class="fine">No mistakes found.</li>}
        {problems?.map((problem) => (
          <li>
            <button type="button" class="plain" onClick={() => setCaret({ ...problem })}>
              <b class={problem.warning ? "warning" : "error"}>Line {text.slice(0, problem.from).split("\n").length}</b>{" "}
              {problem.message} <span class="hint">{problem.hint}</span>
            </button>
            {problem.fix && (
              <button type="button" onClick={() => mend(problem)}>
                Fix
              </button>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
