import type { Element } from "../core/protocol";
import { variables } from "../state/conversation";
import { Empty } from "../ui/controls";
import { useReveal } from "../ui/hooks";

export function Variables() {
  const { rows, more } = variables.value;
  const box = useReveal<HTMLElement>(".changed", rows);
  if (rows.length === 0) {
    return (
      <Empty title="Nothing is declared yet" line="var count := 3">
        Every name that you declare appears here with its value. What your last entry changed is marked.
      </Empty>
    );
  }
  return (
    <section ref={box} class="variables" aria-label="Symbol table" tabIndex={0}>
      {more > 0 && <p class="remark">The first {more.toLocaleString("en")} names are left out. ":vars" lists them all.</p>}
      <table>
        <thead>
          <tr>
            <th>Name</th>
            <th class="kind">Kind</th>
            <th>Type</th>
            <th>Value</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr class={row.changed ? "changed" : ""}>
              <th scope="row">{row.name}</th>
              <td class="kind">{row.kind}</td>
              <td class="type">{row.type}</td>
              <td>
                {row.elements ? <Elements array={row} /> : <Value element={row} />}
                {row.was && !row.elements && <span class="was"> was {row.was}</span>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Value({ element: { value, changed } }: { element: Element }) {
  return changed && value ? <mark>{value}</mark> : <span>{value}</span>;
}

function Elements({ array: { elements = [], more } }: { array: Element }) {
  return (
    <div class={elements[0]?.elements ? "elements matrix" : "elements"}>
      {elements.map((element) => (
        <div>
          <small>{element.index}</small>
          {element.elements ? <Elements array={element} /> : <Value element={element} />}
        </div>
      ))}
      {more && <span class="was">… {more.toLocaleString("en")} more</span>}
    </div>
  );
}
