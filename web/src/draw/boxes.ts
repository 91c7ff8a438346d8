// Turns a moment of a run into boxes and arrows: the frames in a column, with the main
// program's on top, and the heap beside them, laid out along its pointers.

import type { Arrow, Cell, HeapBlock, Moment } from "../core/protocol";
import { placeForest, widthOf } from "./layout";

export const titleHeight = 26;
export const rowHeight = 22;
const linkRoom = 46; // to the left of the frames
const gap = 12;
const longestName = 16; // characters
const longestValue = 22;

export type Row = {
  address: string;
  name: string;
  value: string;
  whole: string;
  kind: string;
  arrows: Arrow[];
  cell?: Cell;
  links?: Cell[];
};
export type Box = { id: string; title: string; note: string; kind: string; rows: Row[]; x: number; y: number; width: number };
export type Link = { kind: string; path: string };

export const heightOf = (box: Box) => titleHeight + box.rows.length * rowHeight;
const middleOf = (box: Box, row: number) => box.y + titleHeight + (row + 0.5) * rowHeight;
const shorten = (text: string, most: number) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

export function addressWidth(rows: Row[]): number {
  return Math.max(0, ...rows.map((row) => widthOf(row.address) * 0.85 + (row.address ? 8 : 0)));
}

function widthFor(title: string, rows: Row[]): number {
  const inner = (row: Row) =>
    row.links ? widthOf(row.links.map(linkText).join("")) * 0.82 + 4 : widthOf(row.name + row.value) + 34;
  return Math.max(widthOf(title) + 36, ...rows.map((row) => addressWidth(rows) + inner(row)));
}

function newRow(name: string, value: string, arrows: Arrow[] = []): Row {
  const kind = arrows.some((arrow) => arrow.freed) ? "dangling" : "variable";
  return { address: "", name: shorten(name, longestName), value: shorten(value, longestValue), whole: value, kind, arrows };
}

const describe = ({ holds, value, meaning }: Cell) => `${holds}: ${value}${meaning ? `, ${meaning}` : ""}`;
export const linkText = ({ role, value }: Cell) => `${role} ${value === "none" ? "–" : value}  `;

function frameBoxes({ frames, moreFrames }: Moment): Box[] {
  const boxes = frames.toReversed().map(({ name, depth, base, cells }): Box => {
    // The three links share a row, so that more frames are in sight.
    const links = cells.filter(({ role }) => role === "static" || role === "dynamic" || role === "return");
    const rows = cells.slice(links.length).map((cell): Row => {
      const row = newRow(cell.holds, cell.value, cell.arrows);

      return {
        ...row,
        address: String(cell.address),
        whole: describe(cell),
        kind: cell.role === "variable" ? row.kind : cell.role,
        cell,
      };
    });
    rows.unshift({ ...newRow("", ""), address: String(base), whole: links.map(describe).join("\n"), kind: "links", links });
    const kind = depth === frames[0]?.depth ? "frame current" : "frame";
    return { id: `${base}`, title: shorten(name, 28), note: `#${depth}`, kind, rows, x: linkRoom, y: 0, width: 0 };
  });
  const more = {
    id: "more",
    title: `… ${moreFrames} more frames`,
    note: "",
    kind: "more",
    rows: [],
    x: linkRoom,
    y: 0,
    width: 0,
  };
  if (moreFrames) boxes.splice(1, 0, more);
  const width = Math.max(...boxes.map((box) => widthFor(box.title + box.note, box.rows)));
  let y = 2;
  for (const box of boxes) {
    Object.assign(box, { y, width });
    y += heightOf(box) + gap;
  }
  return boxes;
}

function blockRows({ fields, value = "", arrows = [] }: HeapBlock): Row[] {
  if (!fields?.length) return [newRow("", value, arrows)];
  const isIn = (name: string, path = "") => path.startsWith(name) && !/^[\p{L}\p{N}_]/u.test(path.slice(name.length));
  return fields.map(({ name, value }) =>
    newRow(
      name.replace(/^\./, ""),
      value,
      arrows.filter((arrow) => isIn(name, arrow.path)),
    ),
  );
}

const holds = (start: number, size: number, address: number) => start <= address && address < start + Math.max(size, 1);

/** Each block hangs under the first block that points to it, so a list is a chain and a tree a tree. */
function heapBoxes(blocks: HeapBlock[], roots: Arrow[], left: number): Box[] {
  const order: { box: Box; depth: number }[] = [];
  const seen = new Set<HeapBlock>();
  const target = (arrow: Arrow) => blocks.find((b) => arrow.heap && !arrow.freed && holds(b.address, b.size, arrow.to));
  const visit = (block: HeapBlock | undefined, depth: number) => {
    if (!block || seen.has(block)) return;
    seen.add(block);
    const [title, rows] = [shorten(block.type ?? "", longestName), blockRows(block)];
    const [id, kind] = [`@${block.address}`, block.garbage ? "block garbage" : "block"];
    order.push({ depth, box: { id, title, note: id, kind, rows, x: 0, y: 0, width: widthFor(title + id, rows) } });
    for (const arrow of block.arrows ?? []) visit(target(arrow), depth + 1);
  };
  // A block that only variables point to goes first, so a list hangs from its head and not from a cursor.
  const inner = new Set(blocks.flatMap((block) => (block.arrows ?? []).map(target)));
  const rooted = roots.map(target);
  for (const block of [...rooted, ...blocks].filter((block) => !inner.has(block))) visit(block, 0);
  for (const block of [...rooted, ...blocks]) visit(block, 0);

  const branches = order.map(({ box, depth }) => ({ depth, width: box.width }));
  const { placed } = placeForest(branches, 30);
  const level = Math.max(0, ...order.map(({ box }) => heightOf(box))) + 28;
  return order.map(({ box, depth }, i) => ({ ...box, x: left + (placed[i]?.x ?? 0) - box.width / 2, y: 2 + depth * level }));
}

/** An arc beside a column, which bulges more the farther it goes. Side is -1 for the left. */
function arc(x: number, from: number, to: number, side: number, least: number): string {
  const bulge = x + side * (least + Math.min(22, Math.abs(to - from) / 20));
  return `M${x} ${from}C${bulge} ${from} ${bulge} ${to} ${x + side * 2} ${to}`;
}

function pointer(from: Box, row: number, to: Box): string {
  const [y, right, title] = [middleOf(from, row), from.x + from.width, to.y + titleHeight / 2];
  const [middle, end] = [to.x + to.width / 2, to.x + to.width];
  if (from.kind.startsWith("block") && to.y > from.y) {
    if (middle < from.x) return `M${from.x} ${y}Q${middle} ${y} ${middle} ${to.y - 2}`;
    if (middle > right) return `M${right} ${y}Q${middle} ${y} ${middle} ${to.y - 2}`;
  }
  if (to.x > right) return `M${right} ${y}C${right + 36} ${y} ${to.x - 36} ${title} ${to.x - 2} ${title}`;
  if (end < from.x) return `M${from.x} ${y}C${from.x - 36} ${y} ${end + 36} ${title} ${end + 2} ${title}`;
  if (to.y < from.y) return `M${from.x} ${y}C${from.x - 34} ${y} ${to.x - 34} ${title} ${to.x - 2} ${title}`;
  const bulge = Math.max(right, end) + 30;
  return `M${right} ${y}C${bulge} ${y} ${bulge} ${title} ${end + 2} ${title}`;
}

export function arrange(moment: Moment): { boxes: Box[]; links: Link[]; width: number; height: number } {
  const frames = frameBoxes(moment);
  const blocks = (moment.blocks ?? []).filter((block) => !block.hole);
  const roots = frames.flatMap((box) => box.rows.flatMap((row) => row.arrows));
  const heap = heapBoxes(blocks, roots, linkRoom + (frames[0]?.width ?? 0) + 44);

  function linkOf(box: Box, row: number, kind: string, { to, heap: inHeap, freed }: Arrow): Link[] {
    const [y, right] = [middleOf(box, row), box.x + box.width];
    if (freed) return [{ kind: "dangling", path: `M${right} ${y}h22` }];
    if (inHeap) {
      const id = `@${blocks.find((block) => holds(block.address, block.size, to))?.address}`;
      return heap.filter((block) => block.id === id).map((block) => ({ kind: "pointer", path: pointer(box, row, block) }));
    }
    if (kind === "static" || kind === "dynamic") {
      const [offset, least] = kind === "static" ? [8, 40] : [19, 20];
      return frames
        .filter(({ id }) => id === `${to}`)
        .map((frame) => ({ kind, path: arc(box.x, y + (kind === "static" ? 4 : -4), frame.y + offset, -1, least) }));
    }
    return frames.flatMap((frame) => {
      const i = frame.rows.findIndex(({ cell }) => cell && holds(cell.address, cell.size, to));
      return i < 0 ? [] : [{ kind: "pointer", path: arc(right, y, middleOf(frame, i), 1, 18) }];
    });
  }

  const boxes = [...frames, ...heap];
  const links = boxes.flatMap((box) =>
    box.rows.flatMap((row, i) => {
      const sources = row.links?.map(({ role, arrows = [] }) => ({ kind: role, arrows })) ?? [row];
      return sources.flatMap(({ kind, arrows }) => arrows.flatMap((arrow) => linkOf(box, i, kind, arrow)));
    }),
  );
  const room = links.some(({ kind }) => kind === "pointer" || kind === "dangling") ? 34 : 4;
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + room;
  return { boxes, links, width, height: Math.max(...boxes.map((box) => box.y + heightOf(box))) + 2 };
}
