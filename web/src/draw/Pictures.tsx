import type { Extent, Part, Picture } from "../core/protocol";
import { Failure } from "./Source";
import { Tree } from "./Tree";

/** Which parts are marked, and whom to tell of the one that is pointed at. */
export type Pointing = { marked: Set<Part>; onPoint: (at: Extent, part: Part) => void };

export function pointable(part: Part, pointing?: Pointing) {
  const { at } = part;
  return {
    class: [part.role, pointing?.marked.has(part) && "marked"].filter(Boolean).join(" "),
    onPointerEnter: at && pointing && (() => pointing.onPoint(at, part)),
  };
}

export function Pictures({ pictures, pointing }: { pictures: Picture[]; pointing?: Pointing }) {
  return (
    <>
      {pictures.map((picture) => (
        <>
          <Drawn picture={picture} pointing={pointing} />
          {picture.cut && <p class="remark">The rest is left out, as there is too much to draw.</p>}
        </>
      ))}
    </>
  );
}

function Drawn({ picture, pointing }: { picture: Picture; pointing?: Pointing }) {
  const { kind, parts = [], header = [], right = [] } = picture;
  const side = (column: number) => (right.includes(column) ? "right" : undefined);
  switch (kind) {
    case "error":
      return <Failure spans={picture.spans ?? []} />;
    case "tree":
      return <Tree parts={parts} pointing={pointing} />;
    case "table":
      return (
        <table>
          <thead>
            <tr>{header.map((title, i) => (title ? <th class={side(i)}>{title}</th> : <td />))}</tr>
          </thead>
          <tbody>
            {parts.map((part) => (
              <tr {...pointable(part, pointing)}>
                {part.cells.map((cell, i) => (
                  <td class={side(i)}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
    default:
      return (
        <div class={kind}>
          {parts.map((part) => (
            <div {...pointable(part, pointing)}>
              {part.cells[0]}
              {part.cells[1] && <small>{part.cells[1]}</small>}
            </div>
          ))}
        </div>
      );
  }
}
