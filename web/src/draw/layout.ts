// Geometry that the drawings share. Their unit is a pixel at the normal size of text.

/** The width of a character of the drawings' font. */
export const ch = 8.62;

export const widthOf = (text: string) => [...text].length * ch;

/** The size of a drawing, in units that follow the size of the text. It may shrink a little to fit. */
export function sized(width: number, height: number) {
  return { viewBox: `0 0 ${width} ${height}`, style: { maxWidth: `${width / 16}rem`, minWidth: `${(width / 16) * 0.8}rem` } };
}

export type Branch = { depth: number; width: number };
export type Placed = { x: number; parent: number };

/**
 * Places a forest, given in preorder, so that each node is centred over its children and no two
 * subtrees overlap. It gives each node's centre and its parent's index, and the width of it all.
 */
export function placeForest(nodes: Branch[], gap: number): { placed: Placed[]; width: number } {
  const path: number[] = [];
  const all = nodes.map(({ depth, width }, i) => {
    path[depth] = i;
    return { parent: path[depth - 1] ?? -1, own: width + gap, below: 0, room: 0, next: 0, x: 0 };
  });
  for (const node of all.toReversed()) {
    node.room = Math.max(node.own, node.below);
    const parent = all[node.parent];
    if (parent) parent.below += node.room;
  }
  const top = { next: 0 };
  for (const node of all) {
    const above = all[node.parent] ?? top;
    node.x = above.next + node.room / 2;
    node.next = above.next + (node.room - node.below) / 2;
    above.next += node.room;
  }
  return { placed: all, width: top.next };
}
