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

/** How far a subtree reaches to each side of its root, at each of its levels. */
type Outline = { left: number; right: number }[];

/**
 * Places a forest, given in preorder, so that each node is centred over its children and subtrees
 * stand as close as they can. It gives each node's centre and its parent's index, and the width of it all.
 */
export function placeForest(nodes: Branch[], gap: number): { placed: Placed[]; width: number } {
  type Node = Placed & { half: number; children: Node[]; outline: Outline };
  const path: number[] = [];
  const roots: Node[] = [];
  const all: Node[] = [];
  for (const { depth, width } of nodes) {
    path[depth] = all.length;
    const node: Node = { x: 0, parent: path[depth - 1] ?? -1, half: (width + gap) / 2, children: [], outline: [] };
    (all[node.parent]?.children ?? roots).push(node);
    all.push(node);
  }

  /** Sets siblings side by side, round the place 0, and gives their joint outline. */
  function join(siblings: Node[]): Outline {
    const joint: Outline = [];
    for (const node of siblings) {
      node.x = Math.max(0, ...node.outline.slice(0, joint.length).map(({ left }, level) => (joint[level]?.right ?? 0) - left));
      node.outline.forEach(({ left, right }, level) => {
        joint[level] = { left: joint[level]?.left ?? left + node.x, right: right + node.x };
      });
    }
    const middle = (siblings.at(-1)?.x ?? 0) / 2;
    for (const node of siblings) node.x -= middle;
    return joint.map(({ left, right }) => ({ left: left - middle, right: right - middle }));
  }

  for (const node of all.toReversed()) node.outline = [{ left: -node.half, right: node.half }, ...join(node.children)];
  const whole = join(roots);
  const left = Math.min(0, ...whole.map((level) => level.left));
  for (const node of all) node.x += all[node.parent]?.x ?? -left;
  return { placed: all, width: Math.max(0, ...whole.map((level) => level.right)) - left };
}
