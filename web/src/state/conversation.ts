// The conversation as the page knows it: it follows Go's events, and sends what the reader does.

import { batch, signal } from "@preact/signals";
import { launch, on, send } from "../core/client";
import type { Prompt, Stacks, Variables } from "../core/protocol";
import { forgetNeed, remember } from "./files";
import { append, clearLog, logToStore, showLog } from "./log";
import { dismiss, notify } from "./notices";
import { change, setAside, work } from "./storage";

const mostHistory = 500;
const longestRemembered = 10_000; // characters
const patience = 3000; // milliseconds, after Stop

export const programName = "program.pl0";

export const prompt = signal<Prompt | undefined>(undefined);
export const busy = signal(true);
export const variables = signal<Variables>({ rows: [], more: 0 });
export const stacks = signal<Stacks | undefined>(undefined);
/** These count the entries that were made, the changes that were accepted, and the workers that were started. */
export const entries = signal(0);
export const changes = signal(0);
export const launches = signal(0);
/** It counts the times that the entry should take the focus. */
export const attention = signal(0);

/** The tabs have the full width, until the conversation has something to show. */
export const wide = signal(false);

let columns = () => 80;
let spoken = false; // to, since the page was opened: until then there is nothing new to store
let restored = false;
let stopping: ReturnType<typeof setTimeout> | undefined;

export function measureWith(measure: () => number) {
  columns = measure;
}

/** Restores the session, and runs the script of a link in it. */
export function begin(aloud: boolean, script?: string) {
  const { journal, history, log } = work.peek();
  log.forEach(append);
  showLog();
  send("start", { journal, history, width: columns(), greet: log.length === 0, aloud });
  if (script) run(script);
}

function restart() {
  restored = false;
  launch();
  launches.value++;
  const { journal, history } = work.peek();
  send("start", { journal, history, width: columns(), greet: false, aloud: false });
}

export function type(text: string, key?: "end") {
  spoken = true;
  busy.value = true;
  send("type", { text, key, width: columns() });
}

/** Is Ctrl-C. Text is what stands at the prompt. */
export function stop(text: string) {
  send("stop", { text, width: columns() });
  stopping ??= setTimeout(() => {
    const actions = [{ label: "Restart it", run: restart }];
    notify({ topic: "core", text: "pl0i has not stopped yet. A restart keeps every entry that was accepted.", actions });
  }, patience);
}

/** Types lines at a first prompt, after stopping whatever is under way. */
function run(text: string, file?: string) {
  spoken = true;
  [busy.value, wide.value] = [true, false];
  send("run", { text, file, width: columns() });
}

/** Runs lines for a button, and gives the conversation the focus, since they may ask for more. */
export function perform(text: string) {
  run(text);
  attention.value++;
}

export function runProgram() {
  const { program } = work.peek();
  remember(programName, new Blob([program]));
  run(program, programName);
}

export function load(file: File) {
  remember(file.name, file);
  perform(`${/\.(grammar|attr|state)$/.test(file.name) ? ":grammar load" : ":load"} "${file.name}"`);
}

export function clear() {
  clearLog();
  change({ log: [] });
}

on("print", append);
on("clear", clear);

on("busy", () => {
  busy.value = true;
});

on("prompt", (next) => {
  clearTimeout(stopping);
  stopping = undefined;
  batch(() => {
    showLog();
    forgetNeed();
    dismiss("core");
    [prompt.value, busy.value] = [next, false];
    if (spoken) change({ log: logToStore() });
    if (!next.first) attention.value++;
  });
});

on("remember", (text) => {
  if (text.length <= longestRemembered) change({ history: [...work.peek().history.slice(1 - mostHistory), text] });
});

on("keep", (record) => {
  change({ journal: [...work.peek().journal, record] });
  changes.value++;
});

function keepOnly(from: number, to: number) {
  const { journal } = work.peek();
  work.value = { ...work.peek(), journal: journal.slice(from, to) }; // it is stored with the next change
  if (to < journal.length) setAside("The session that this browser keeps was not restored whole.");
}

on("restored", ({ from, to }) => {
  restored = true;
  keepOnly(from, to);
});

on("noted", () => {
  entries.value++;
});

on("variables", (table) => {
  variables.value = table;
});

on("stacks", (steps) => {
  stacks.value = steps;
});

on("failure", (reason) => {
  if (restored && busy.peek()) {
    append({ kind: "error", spans: [{ text: `pl0i had to start again, and took the entry back: ${reason}\n` }] });
    restart();
    return;
  }
  const afresh = () => {
    keepOnly(0, 0);
    restart();
  };
  const actions = [{ label: "Try again", run: restart }, ...(restored ? [] : [{ label: "Start an empty session", run: afresh }])];
  notify({ topic: "core", grave: true, text: `pl0i is not running: ${reason}.`, actions });
});
