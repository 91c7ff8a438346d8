// The worker that runs pl0i itself. It only carries messages between the page and internal/page.

import "../../build/wasm_exec.js";
import startBrotli, { decompress } from "brotli-dec-wasm/web";
import brotli from "brotli-dec-wasm/web/bg.wasm?url";
import packed from "../../build/pl0i.wasm.br?url";

const early: string[] = [];
const paused: (() => void)[] = [];

// A timer would do as well, but browsers delay it, and by a whole second in a hidden tab.
const channel = new MessageChannel();
channel.port1.onmessage = () => paused.shift()?.();

const browser = {
  send: (event: string) => postMessage(event),
  pause(resume: () => void) {
    paused.push(resume);
    channel.port2.postMessage(null);
  },
  /** Go replaces this once it runs. */
  receive: (message: string) => void early.push(message),
};
Object.assign(globalThis, { browser });
addEventListener("message", (event: MessageEvent<string>) => browser.receive(event.data));

async function get(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the host answered ${response.status} for ${response.url}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** The module is stored packed, since many hosts would not compress it. A host that knows ".br" has it unpacked on the way. */
async function download(): Promise<Uint8Array> {
  const [bytes] = await Promise.all([get(packed), startBrotli({ module_or_path: get(brotli) })]);
  return new TextDecoder().decode(bytes.subarray(0, 4)) === "\0asm" ? bytes : decompress(bytes);
}

async function run() {
  const go = new Go();
  const { instance } = await WebAssembly.instantiate((await download()) as BufferSource, go.importObject);
  const ended = go.run(instance);
  for (const message of early) browser.receive(message);
  await ended;
  throw new Error("it ran out of memory, or met a fault of its own");
}

run().catch(reportError);
