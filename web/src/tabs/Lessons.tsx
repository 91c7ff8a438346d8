import { perform } from "../state/conversation";
import { useQuery } from "../ui/hooks";

export function Lessons() {
  const lessons = useQuery("lessons", {});
  return (
    <div class="lessons">
      <p class="remark">A lesson plays in the conversation. Enter takes each step, and Stop ends it.</p>
      <ol>
        {lessons?.map(({ name, title, opening, steps }) => (
          <li key={name}>
            <button type="button" onClick={() => perform(`:demo ${name}`)}>
              <b>{title}</b>
              <span>{opening}</span>
              <small>
                <code>:demo {name}</code> {steps} steps
              </small>
            </button>
          </li>
        ))}
      </ol>
      <p class="remark">
        <a href="NOTICES.txt">Licences of the libraries in this page</a>
      </p>
    </div>
  );
}
