// Links that carry work in their fragment, which a browser never sends to the host.

import { blobToBase64, fromBase64 } from "./bytes";
import { damaged, decode, encode, newWork, type Work } from "./work";

const largest = 16 << 20; // bytes, once unpacked

/** What a link asks for: work to open and a script to run in it. */
export type Link = { work: Work; script?: string };

export function isLink(fragment: string): boolean {
  return /^#(work|run)=/.test(fragment);
}

/** The log and the history stay behind: they hold the author's slips. */
export async function makeLink({ log: _log, history: _history, ...shared }: Work): Promise<string> {
  const packed = new Blob([encode(shared)]).stream().pipeThrough(new CompressionStream("deflate"));
  const text = await blobToBase64(await new Response(packed).blob());
  return `${location.href.split("#")[0]}#work=${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Gives the link, or else what is wrong with it. */
export async function readLink(fragment: string): Promise<Link | string> {
  const content = fragment.slice(fragment.indexOf("=") + 1);
  if (fragment.startsWith("#run=")) return { work: newWork(), script: percentDecode(content) };
  const work = await unpack(content).then(decode, () => damaged);
  return typeof work === "string" ? work : { work: { ...work, log: [], history: [] } };
}

/** A link written by hand may hold a bare "%", which then stands for itself. */
function percentDecode(text: string): string {
  return new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text")?.replace(/\r\n?/g, "\n") ?? "";
}

async function unpack(text: string): Promise<string> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      size += chunk.length;
      if (size > largest) throw new RangeError("too large");
      out.enqueue(chunk);
    },
  });
  const packed = new Blob([fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"))]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).text();
}
