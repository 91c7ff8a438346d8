// Where the work is kept. The reader's own is in localStorage, and is overwritten only by the
// tab that read it whole and wrote it last. Any other work, such as a link's, is a visitor: it is
// kept in sessionStorage, which lasts through a reload and ends with the tab.

import { signal } from "@preact/signals";
import { isLink, readLink } from "./link";
import { dismiss, notify } from "./notices";
import { decode, encode, newWork, type Work } from "./work";

const key = "pl0i.work";
const visitorKeyNow = () => `pl0i.visitor${location.hash}`;
const delay = 300; // milliseconds

export const work = signal<Work>(newWork());

let own: string | null = null; // as this tab last read or wrote it
let visiting = false;
let visitorKey = visitorKeyNow(); // the fragment has changed by the time that the page is left
let timer: ReturnType<typeof setTimeout> | undefined;

/** Opens the work. It says whether that is new to the reader, and gives the script of a link. */
export async function open(): Promise<{ linked: boolean; script?: string }> {
  const linked = isLink(location.hash);
  let visitor: string | null = null;
  try {
    [own, visitor] = [localStorage.getItem(key), sessionStorage.getItem(visitorKey)];
  } catch (error) {
    complain(error);
  }
  const earlier = visitor === null ? "" : decode(visitor);
  const shared = "This work came from a link. It lasts until you close this tab, and your own work is untouched.";
  if (typeof earlier !== "string") {
    work.value = earlier;
    visit(linked ? shared : "This tab's work lasts until you close it. The work that this browser keeps is untouched.");
    return { linked: false };
  }
  if (linked) {
    const link = await readLink(location.hash);
    if (typeof link !== "string") {
      work.value = link.work;
      visit(shared);
      return { linked, script: link.script };
    }
    notify({ topic: "link", grave: true, text: `This link ${link}, so it was not opened.` });
  }
  const stored = own === null ? newWork() : decode(own);
  if (typeof stored === "string") setAside(`The work that this browser keeps ${stored}.`);
  else work.value = stored;
  return { linked: false };
}

/** Leaves the stored work as it is from now on. */
export function setAside(reason: string) {
  if (!visiting) visit(`${reason} It is left as it is, and what you do here lasts until you close this tab.`, true);
}

function visit(text: string, grave = false) {
  visiting = true;
  const actions = [
    { label: "Keep this work", run: adopt },
    { label: "Back to my work", run: leave },
  ];
  notify({ topic: "visit", text, grave, actions });
}

function adopt() {
  attempt(() => {
    if (localStorage.getItem(key) !== null && !confirm("Replace the work that this browser keeps with this tab's?")) return;
    write();
    visiting = false;
    sessionStorage.removeItem(visitorKey);
    history.replaceState(null, "", location.pathname + location.search);
    visitorKey = visitorKeyNow();
    dismiss("visit");
  });
}

function leave() {
  if (isLink(location.hash)) {
    location.hash = ""; // the browser's Back returns to the link, with what was done there
  } else if (confirm("Drop what you have done in this tab?")) {
    clearTimeout(timer);
    timer = undefined;
    attempt(() => sessionStorage.removeItem(visitorKey));
    location.reload();
  }
}

/** Changes the work, and stores it soon. */
export function change(fields: Partial<Work>) {
  work.value = { ...work.peek(), ...fields };
  timer ??= setTimeout(flush, delay);
}

export function flush() {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  attempt(() => {
    if (!visiting && localStorage.getItem(key) !== own) setAside("Another tab has changed the work that this browser keeps.");
    if (visiting) sessionStorage.setItem(visitorKey, encode(work.peek()));
    else write();
    dismiss("storage");
  });
}

function write() {
  const text = encode(work.peek());
  localStorage.setItem(key, text); // if this fails, the old value stays
  own = text;
}

function attempt(use: () => void) {
  try {
    use();
  } catch (error) {
    complain(error);
  }
}

let complained = false;

function complain(error: unknown) {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  const cause = full ? "This browser's storage is full" : "This browser refuses to store anything for this page";
  const text = `${cause}, so a reload would lose your latest work. Use Share or ":save FILE" to keep it.`;
  if (!complained || full) notify({ topic: "storage", grave: true, text });
  complained = true;
}
