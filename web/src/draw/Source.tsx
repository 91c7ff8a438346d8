import type { Extent, Span } from "../core/protocol";

export function Spans({ spans }: { spans: Span[] }) {
  return <>{spans.map(({ text, role }) => (role ? <span class={role}>{text}</span> : text))}</>;
}

export function Failure({ spans }: { spans: Span[] }) {
  return (
    <pre class="failure">
      <Spans spans={spans} />
    </pre>
  );
}

export const textOf = (spans: Span[]) => spans.map((span) => span.text).join("");

type Piece = Span & Extent;

/** Cuts spans at each of the offsets, and at the end of each line. */
function linesOf(spans: Span[], offsets: Set<number>): Piece[][] {
  const lines: Piece[][] = [[]];
  let from = 0;
  for (const { text, role } of spans) {
    for (let start = 0, end = 1; end <= text.length; end++) {
      const endsLine = text[end - 1] === "\n";
      if (!endsLine && end < text.length && !offsets.has(from + end)) continue;
      lines.at(-1)?.push({ text: text.slice(start, endsLine ? end - 1 : end), role, from: from + start, to: from + end });
      if (endsLine) lines.push([]);
      start = end;
    }
    from += text.length;
  }
  return lines.at(-1)?.length === 0 ? lines.slice(0, -1) : lines;
}

type Props = {
  spans: Span[];
  marked?: Extent;
  /** The parts that can be pointed at. */
  tokens?: Extent[];
  onPoint?: (at: Extent) => void;
};

/** Source text with one part marked. */
export function Source({ spans, marked, tokens = [], onPoint }: Props) {
  const offsets = new Set([...tokens, ...(marked ? [marked] : [])].flatMap(({ from, to }) => [from, to]));
  const starts = new Map(tokens.map((token) => [token.from, token]));
  const lines = linesOf(spans, offsets);
  return (
    <div class={lines.length > 1 ? "source numbered" : "source"}>
      {lines.map((pieces) => (
        <div>
          {pieces.map(({ text, role, from }) => {
            const token = starts.get(from);
            const Tag = marked && marked.from <= from && from < marked.to && text ? "mark" : "span";
            return (
              <Tag class={role} onPointerEnter={token && (() => onPoint?.(token))}>
                {text}
              </Tag>
            );
          })}
        </div>
      ))}
    </div>
  );
}
