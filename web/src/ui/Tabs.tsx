import { useRef } from "preact/hooks";
import { wide } from "../state/conversation";
import { look, restyle } from "../state/look";
import { Grammar } from "../tabs/Grammar";
import { Lessons } from "../tabs/Lessons";
import { Memory } from "../tabs/Memory";
import { Program } from "../tabs/Program";
import { Stacks } from "../tabs/Stacks";
import { Stages } from "../tabs/Stages";
import { Variables } from "../tabs/Variables";
import { IconButton } from "./Icon";

const panels = Object.entries({ Variables, Stacks, Program, Stages, Memory, Grammar, Lessons });
const names = panels.map(([name]) => name);

export function Tabs() {
  const index = Math.max(0, names.indexOf(look.value.tab));
  // A panel is made when it is first shown, and then keeps its state.
  const visited = useRef(new Set<number>()).current.add(index);

  function onKeyDown(event: KeyboardEvent) {
    const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const tab = names.at(to % names.length);
    restyle({ tab });
    document.getElementById(`tab-${tab}`)?.focus();
  }

  return (
    <section class="tabs card" aria-label="Pictures">
      <div class="tab-bar">
        <div role="tablist" aria-label="Pictures" onKeyDown={onKeyDown}>
          {names.map((name, i) => (
            <button
              key={name}
              type="button"
              role="tab"
              id={`tab-${name}`}
              aria-controls={`panel-${name}`}
              aria-selected={i === index}
              tabIndex={i === index ? 0 : -1}
              onClick={() => restyle({ tab: name })}
            >
              {name}
            </button>
          ))}
        </div>
        <IconButton
          icon={wide.value ? "narrow" : "widen"}
          label={wide.value ? "Half width" : "Full width"}
          onClick={() => {
            wide.value = !wide.value;
          }}
        />
      </div>
      {panels.map(([name, Panel], i) => (
        <div key={name} role="tabpanel" id={`panel-${name}`} aria-labelledby={`tab-${name}`} hidden={i !== index} tabIndex={0}>
          {visited.has(i) && <Panel active={i === index} />}
        </div>
      ))}
    </section>
  );
}
