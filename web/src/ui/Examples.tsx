import { dismiss, notify } from "../state/notices";
import { useModule } from "./hooks";

/** Puts another text in an editor. If the old one was the reader's own, a notice can bring it back. */
export async function replace(old: string, text: string, first: string, onChange: (text: string) => void) {
  onChange(text);
  const { examples } = await import("../state/examples");
  if (old.trim() === "" || old === first || old === text || [...examples.values()].includes(old)) return;
  const run = () => {
    onChange(old);
    dismiss("replaced");
  };
  notify({ topic: "replaced", text: "Your own text was replaced.", actions: [{ label: "Bring it back", run }] });
}

export function Examples({ ending, onOpen }: { ending: string; onOpen: (text: string) => void }) {
  const examples = useModule(() => import("../state/examples"))?.examples;
  return (
    <select
      aria-label="Examples"
      value=""
      onChange={({ currentTarget }) => {
        const text = examples?.get(currentTarget.value);
        if (text !== undefined) onOpen(text);
        currentTarget.value = "";
      }}
    >
      <option value="">Examples</option>
      {[...(examples?.keys() ?? [])]
        .filter((path) => path.endsWith(ending))
        .map((path) => (
          <option key={path} value={path}>
            {path.slice(path.lastIndexOf("/") + 1, -ending.length)}
          </option>
        ))}
    </select>
  );
}
