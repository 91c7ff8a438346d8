import "./style/base.css";
import "./style/conversation.css";
import "./style/tabs.css";
import "./style/drawings.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { launch } from "./core/client";
import { begin, entries, load, prompt } from "./state/conversation";
import { look } from "./state/look";
import { flush, open, work } from "./state/storage";
import { App } from "./ui/App";

launch();
const { linked, script } = await open();
if (linked && work.value.tab) look.value = { ...look.value, tab: work.value.tab };
render(<App />, document.getElementById("app") as HTMLElement);
begin(linked, script);

addEventListener("pagehide", flush);
document.addEventListener("visibilitychange", flush);
addEventListener("hashchange", () => location.reload());

addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file || event.defaultPrevented) return;
  event.preventDefault();
  load(file);
});

// The rest of the files are fetched for use offline only once they cannot delay the first answer.
let registered = false;
effect(() => {
  if (!prompt.value || registered) return undefined;
  const register = () => {
    registered = true;
    navigator.serviceWorker?.register("offline.js").catch(() => {}); // without it the page still works online
  };
  const timer = setTimeout(register, entries.value > 0 ? 200 : 2000);
  return () => clearTimeout(timer);
});
