import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../core/client";
import type { Queries } from "../core/protocol";
import { launches } from "../state/conversation";

/**
 * Asks again whenever the body or the version changes, and gives the latest answer.
 * It asks nothing while the body is undefined.
 */
export function useQuery<Kind extends keyof Queries>(
  kind: Kind,
  body: Queries[Kind][0] | undefined,
  { delay = 0, version }: { delay?: number; version?: unknown } = {},
): Queries[Kind][1] | undefined {
  const [answer, setAnswer] = useState<Queries[Kind][1]>();
  useEffect(() => {
    if (body === undefined) return undefined;
    let wanted = true;
    const timer = setTimeout(
      async () => {
        const value = await ask(kind, body);
        if (wanted && value !== undefined) setAnswer(value);
      },
      answer === undefined ? 0 : delay,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [kind, JSON.stringify(body), version, launches.value]);
  return answer;
}

/** Gives a module once it has been fetched. */
export function useModule<Module>(load: () => Promise<Module>): Module | undefined {
  const [module, setModule] = useState<Module>();
  useEffect(() => void load().then(setModule), []);
  return module;
}

/** Scrolls a box, and nothing round it, so that its first element to match is in sight. */
export function useReveal<Box extends HTMLElement>(selector: string, changing: unknown) {
  const box = useRef<Box>(null);
  useLayoutEffect(() => {
    const inner = box.current?.querySelector(selector)?.getBoundingClientRect();
    if (!box.current || !inner) return;
    const outer = box.current.getBoundingClientRect();
    const margin = Math.min(40, outer.height / 4);
    const shift = (before: number, after: number) => (before < 0 ? before : Math.max(0, Math.min(before, after)));
    box.current.scrollBy(
      shift(inner.left - outer.left - margin, inner.right - outer.right),
      shift(inner.top - outer.top - margin, inner.bottom - outer.bottom + margin / 2),
    );
  }, [selector, changing]);
  return box;
}
