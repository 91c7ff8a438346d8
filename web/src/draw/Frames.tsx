import type { Moment } from "../core/protocol";
import { addressWidth, arrange, type Box, heightOf, linkText, rowHeight, titleHeight } from "./boxes";
import { sized } from "./layout";

/** The activation records and the heap. */
export function Frames({ moment }: { moment: Moment }) {
  const { boxes, links, width, height } = arrange(moment);
  return (
    <svg class="frames" {...sized(width, height)}>
      <title>Activation records and the heap</title>
      <defs>
        {["static", "dynamic", "pointer"].map((kind) => (
          <marker
            id={`head-${kind}`}
            class={kind}
            viewBox="0 0 8 8"
            refX="7"
            refY="4"
            markerWidth="5"
            markerHeight="5"
            orient="auto"
          >
            <path d="M0 0 8 4 0 8z" />
          </marker>
        ))}
        <marker id="head-dangling" class="dangling" viewBox="0 0 8 8" refX="4" refY="4" markerWidth="6" markerHeight="6">
          <path d="m1 1 6 6m0-6-6 6" />
        </marker>
      </defs>
      {boxes.map((box) => (
        <DrawnBox key={box.id} box={box} />
      ))}
      {links.map(({ kind, path }) => (
        <path class={`link ${kind}`} d={path} marker-end={`url(#head-${kind})`} />
      ))}
    </svg>
  );
}

function DrawnBox({ box }: { box: Box }) {
  const { width, rows } = box;
  const indent = addressWidth(rows);
  return (
    <g class={box.kind} transform={`translate(${box.x} ${box.y})`}>
      <rect class="body" width={width} height={heightOf(box)} rx="7" />
      <path class="band" d={`M0 ${titleHeight}V7a7 7 0 0 1 7-7H${width - 7}a7 7 0 0 1 7 7V${titleHeight}z`} />
      <text class="name" x="10" y={titleHeight / 2}>
        {box.title}
      </text>
      <text class="note" x={width - 10} y={titleHeight / 2}>
        {box.note}
      </text>
      {rows.map((row, i) => (
        <g class={`row ${row.kind}`} transform={`translate(0 ${titleHeight + i * rowHeight})`}>
          <title>{row.whole}</title>
          <path class="rule" d={`M0 0H${width}`} />
          <text class="address" x={indent} y={rowHeight / 2}>
            {row.address}
          </text>
          <text class="holds" x={indent + 10} y={rowHeight / 2}>
            {row.links?.map((link) => <tspan class={link.role}>{linkText(link)}</tspan>) ?? row.name}
          </text>
          <text class="value" x={width - 10} y={rowHeight / 2}>
            {row.value}
          </text>
        </g>
      ))}
      <rect class="outline" width={width} height={heightOf(box)} rx="7" />
    </g>
  );
}
