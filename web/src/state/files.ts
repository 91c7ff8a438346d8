// The files that the conversation can name: the examples, and what has been saved, dropped or picked.

import { signal } from "@preact/signals";
import { on, send } from "../core/client";
import type { NamedText, Need } from "../core/protocol";
import { blobToBase64 } from "./bytes";
import { dismiss, notify } from "./notices";

const known = new Map<string, Blob>();

export function remember(name: string, content: Blob) {
  known.set(name, content);
}

export function download({ name, text }: NamedText) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name.replace(/.*[/\\]/, "") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function pick(): Promise<File | undefined> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement("input"), { type: "file" });
    input.oncancel = input.onchange = () => resolve(input.files?.[0]);
    input.click();
  });
}

/** A browser opens its picker only just after a key or a click, so a button stands by. */
function pickFor(text: string): Promise<File | undefined> {
  return new Promise((resolve) => {
    const choose = () => void pick().then(resolve);
    const actions = [
      { label: "Choose the file", run: choose },
      { label: "Cancel", run: () => resolve(undefined) },
    ];
    notify({ topic: "need", text, actions });
    if (navigator.userActivation?.isActive) choose();
  });
}

async function read(path: string): Promise<string | undefined> {
  // A file that has changed on the disk since it was picked cannot be read, and is asked for again.
  const kept = known.get(path);
  const content = kept && (await blobToBase64(kept).catch(() => undefined));
  if (content !== undefined) return content;
  const example = (await import("./examples")).examples.get(path.replace(/^\.\//, ""));
  if (example !== undefined) return blobToBase64(new Blob([example]));
  const file = await pickFor(`The conversation is waiting for the file ${path}.`);
  if (file) remember(path, file);
  return file && blobToBase64(file);
}

/** The text that ":edit" has opened. Done takes undefined if it is to stay as it was. */
export const editing = signal<{ text: string; done: (text?: string) => void } | undefined>(undefined);

async function supply({ what, text }: Need): Promise<string | undefined> {
  if (what === "file") return read(text);
  if (what === "edit") {
    const edited = await new Promise<string | undefined>((done) => {
      editing.value = { text, done };
    });
    return blobToBase64(new Blob([edited ?? text]));
  }
  const file = await pickFor("The conversation is waiting for a file.");
  if (file) remember(file.name, file);
  return file && blobToBase64(new Blob([file.name]));
}

let current: Need | undefined;

/** Closes what was opened for a need, now that the conversation has gone on. */
export function forgetNeed() {
  current = editing.value = undefined;
  dismiss("need");
}

on("need", async (need) => {
  current = need;
  const reply = await supply(need).then(
    (content) => (content === undefined ? { refusal: "no file was chosen" } : { content }),
    (error: Error) => ({ refusal: error.message }),
  );
  if (current !== need) return;
  forgetNeed();
  send("reply", reply);
});

on("download", (file) => {
  remember(file.name, new Blob([file.text]));
  download(file);
});
