// How the reader likes the page. It is stored apart from the work, so any tab may change it.

import { effect, signal } from "@preact/signals";

const key = "pl0i.look";
const version = 1;

export const sizes = [87.5, 100, 112.5, 125, 150, 175]; // per cent

type Look = { theme: "" | "light" | "dark"; size: number; tab: string };

function stored(): Partial<Look> & { version?: number } {
  try {
    return { ...JSON.parse(localStorage.getItem(key) ?? "{}") };
  } catch {
    return {}; // storage.ts tells the reader
  }
}

const found = stored();

export const look = signal<Look>({ theme: "", size: 100, tab: "", ...(found.version === version ? found : {}) });

export function restyle(fields: Partial<Look>) {
  look.value = { ...look.peek(), ...fields };
  try {
    if ((found.version ?? version) <= version) localStorage.setItem(key, JSON.stringify({ ...look.peek(), version }));
  } catch {
    // It still holds for this visit.
  }
}

const system = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(system.matches);
system.addEventListener("change", () => {
  systemIsDark.value = system.matches;
});

export function isDark(): boolean {
  return look.value.theme ? look.value.theme === "dark" : systemIsDark.value;
}

effect(() => {
  document.documentElement.dataset.theme = look.value.theme;
  document.documentElement.style.fontSize = `${look.value.size}%`;
});
