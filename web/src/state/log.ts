// The conversation's log, which forgets its oldest blocks.

import { signal } from "@preact/signals";
import type { Block } from "../core/protocol";

const mostBlocks = 1000;
const mostShown = 600_000; // characters
const mostStored = 40_000;

export type Logged = Block & { id: number; size: number };

export const log = signal<Logged[]>([]);
export const forgotten = signal(false);

let blocks: Logged[] = [];
let lastId = 0;
let frame = 0;

/** The newest blocks that fit in size. */
function newest(size: number): Logged[] {
  let start = blocks.length;
  for (let used = 0; start > 0 && blocks.length - start < mostBlocks; start--) {
    used += blocks[start - 1]?.size ?? 0;
    if (used > size) break;
  }
  return blocks.slice(start);
}

/** Draws what has been appended, which otherwise waits for the next frame. */
export function showLog() {
  cancelAnimationFrame(frame);
  frame = 0;
  const kept = newest(mostShown);
  if (kept.length < blocks.length) forgotten.value = true;
  blocks = kept;
  log.value = [...kept];
}

export function append(block: Block) {
  const last = blocks.at(-1);
  const goesOn = last?.kind === block.kind && (block.kind === "output" || block.kind === "tail");
  const spans = goesOn && block.kind === "output" ? [...last.spans, ...block.spans] : block.spans;
  const size = Math.min(
    mostShown,
    spans.reduce((sum, span) => sum + span.text.length, 0),
  );
  if (goesOn) blocks.pop();
  blocks.push({ ...block, spans, size, id: goesOn ? last.id : ++lastId });
  frame ||= requestAnimationFrame(showLog);
}

export function clearLog() {
  blocks = [];
  forgotten.value = false;
  showLog();
}

export function logToStore(): Block[] {
  return newest(mostStored).map(({ kind, spans, omitted }) => ({ kind, spans, omitted }));
}
