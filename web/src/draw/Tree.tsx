import type { Part } from "../core/protocol";
import { placeForest, sized, widthOf } from "./layout";
import { type Pointing, pointable } from "./Pictures";

const height = 26; // of a node
const level = 42;
const row = 31;
const indent = 22;
/** A tree that would be wider than this is drawn as an outline, a node to a row. */
const widest = 440;

export function Tree({ parts, pointing }: { parts: Part[]; pointing?: Pointing }) {
  const room = pointing ? 1 : 1.8; // among the stages it has only a part of the tab
  const branches = parts.map(({ depth = 0, cells: [label = ""] }) => ({
    depth,
    width: Math.max(height + 4, widthOf(label) + 16),
  }));
  const { placed, width } = placeForest(branches, 10);
  const outline = width > widest * room;
  const nodes = branches.map(({ depth, width }, i) => ({
    width,
    x: outline ? depth * indent + width / 2 + 1 : (placed[i]?.x ?? 0),
    y: (outline ? i * row : depth * level) + 1,
  }));
  const right = Math.max(0, ...nodes.map((node) => node.x + node.width / 2));
  const bottom = Math.max(0, ...nodes.map((node) => node.y + height));

  const edges = nodes.map((node, i) => {
    const parent = nodes[placed[i]?.parent ?? -1];
    if (!parent) return "";
    return outline
      ? `M${parent.x - parent.width / 2 + 11} ${parent.y + height}V${node.y + height / 2}H${node.x - node.width / 2}`
      : `M${parent.x} ${parent.y + height}L${node.x} ${node.y}`;
  });

  return (
    <svg class={outline ? "tree outline" : "tree"} {...sized(right + 5, bottom + 1)}>
      <title>Tree</title>
      <path class="edge" d={edges.join("")} />
      {parts.map((part, i) => {
        const { x = 0, y = 0, width = 0 } = nodes[i] ?? {};
        const leaf = placed[i + 1]?.parent !== i;
        return (
          <g {...pointable(part, pointing)}>
            <rect class={leaf ? "leaf" : "inner"} x={x - width / 2} y={y} width={width} height={height} rx={leaf ? 5 : 13} />
            <text x={x} y={y + height / 2}>
              {part.cells[0]}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
