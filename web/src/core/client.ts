// The page's end of the worker: typed messages, queries and events.

import type { Events, Messages, Queries } from "./protocol";

const listeners = new Map<keyof Events, (body: never) => void>();
const waiting = new Map<number, (value: unknown) => void>();
let worker: Worker | undefined;
let lastId = 0;

/** Names the one listener of an event. */
export function on<Kind extends keyof Events>(kind: Kind, listener: (body: Events[Kind]) => void) {
  listeners.set(kind, listener);
}

function dispatch({ kind, body }: { kind: keyof Events; body: unknown }) {
  listeners.get(kind)?.(body as never);
}

on("answer", ({ id, value }) => {
  waiting.get(id)?.(value);
  waiting.delete(id);
});

/** Starts a worker, in place of the last. */
export function launch() {
  halt();
  worker = new Worker(new URL("../workers/core.ts", import.meta.url), { type: "module" });
  worker.onmessage = (event: MessageEvent<string>) => dispatch(JSON.parse(event.data));
  worker.onerror = (event) => {
    event.preventDefault();
    halt();
    dispatch({ kind: "failure", body: event.message?.replace(/^(Uncaught )?\w*Error: /, "") || "a file could not be fetched" });
  };
}

function halt() {
  if (worker) Object.assign(worker, { onmessage: null, onerror: null }).terminate();
  worker = undefined;
  for (const resolve of waiting.values()) resolve(undefined);
  waiting.clear();
}

export function send<Kind extends keyof Messages>(kind: Kind, body: Messages[Kind]) {
  worker?.postMessage(JSON.stringify({ kind, body }));
}

/** Gives undefined if a later query of the same kind has taken this one's place. */
export function ask<Kind extends keyof Queries>(kind: Kind, body: Queries[Kind][0]): Promise<Queries[Kind][1] | undefined> {
  return new Promise((resolve) => {
    if (!worker) return resolve(undefined);
    waiting.set(++lastId, (value) => resolve(value as Queries[Kind][1] | undefined));
    worker.postMessage(JSON.stringify({ kind, id: lastId, body }));
  });
}
