import { useEffect, useRef, useState } from "preact/hooks";

let idle: Worker | undefined;

/** A graph in Graphviz's notation, which the lab has written with every label quoted. */
export function Graph({ dot, label }: { dot: string; label: string }) {
  const box = useRef<HTMLDivElement>(null);
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    const worker = idle ?? new Worker(new URL("../workers/graphviz.ts", import.meta.url), { type: "module" });
    let working = true;
    idle = undefined;
    setFailed(false);
    worker.onerror = () => setFailed(true);
    worker.onmessage = ({ data }: MessageEvent<string>) => {
      [working, idle] = [false, worker];
      const svg = new DOMParser().parseFromString(data, "image/svg+xml").querySelector("svg");
      if (!svg) return setFailed(true);
      for (const title of svg.querySelectorAll("title")) title.remove(); // they hold Graphviz's own names
      const rems = svg.viewBox.baseVal.width / 14;
      Object.assign(svg.style, { maxWidth: `${rems}rem`, minWidth: `${rems * 0.6}rem` });
      box.current?.replaceChildren(svg);
    };
    worker.postMessage(dot);
    return () => working && worker.terminate();
  }, [dot]);
  return failed ? (
    <p class="remark">The graph could not be drawn.</p>
  ) : (
    <div ref={box} class="graph" role="img" aria-label={label} />
  );
}
