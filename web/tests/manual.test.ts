// Each transcript of the manual is pasted into the page and piped to the real binary.
// The page must print every line that the pipe does. All that it may add is what a
// terminal adds for a person: faint remarks, and warnings.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, root, test } from "./fixtures";

const pages = ["README.md", ...readdirSync(join(root, "docs"), { recursive: true }).map((path) => `docs/${path}`)];
const prompted = /^(pl0|\.\.\.)> /;

type Line = { text: string; aside: boolean };

const tidy = (text: string) => text.replace(/\s+/g, " ").trim();

/** The lines of the log after the last entry. This runs in the page. */
function answerLines(log: Element): Line[] {
  const lines: Line[] = [{ text: "", aside: true }];
  for (const block of log.querySelectorAll(".said-entry:not(:has(~ .said-entry)) ~ pre")) {
    for (const node of block.childNodes) {
      const aside = block.matches(".said-warning") || (node instanceof Element && node.matches(".faint"));
      (node.textContent ?? "").split("\n").forEach((text, i) => {
        if (i > 0) lines.push({ text: "", aside: true });
        const line = lines.at(-1) as Line;
        line.text += text;
        line.aside &&= aside || text.trim() === "";
      });
    }
  }
  return lines;
}

function withoutAsides(lines: Line[], piped: string[]): string[] {
  const kept: string[] = [];
  for (const { text, aside } of lines) {
    if (tidy(text) && (!aside || tidy(text) === piped[kept.length])) kept.push(tidy(text));
  }
  return kept;
}

for (const path of pages.filter((path) => path.endsWith(".md"))) {
  const blocks = [...readFileSync(join(root, path), "utf8").matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)];
  if (!blocks.some(([, fence, body]) => fence !== "screen" && body?.startsWith("pl0> "))) continue;

  test(`the transcripts of ${path} give the words of a pipe`, async ({ reader, page }, { outputDir: folder }) => {
    cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
    const shell = (command: string, input: string) => {
      const env = { ...process.env, PATH: `${root}:${process.env.PATH}`, HOME: folder, XDG_STATE_HOME: folder };
      return execFileSync("bash", ["-c", `exec 2>&1\n${command}\ntrue`], { cwd: folder, env, input, encoding: "utf8" });
    };
    page.on("filechooser", async (chooser) => {
      const [, name = ""] = /the file (.*)\.$/.exec(await page.getByText("is waiting for the file").innerText()) ?? [];
      await chooser.setFiles(join(folder, name));
    });

    await page.addInitScript(() => location.protocol === "http:" && localStorage.clear());

    for (const [, fence = "", body = ""] of blocks) {
      const file = fence.split("file=")[1];
      if (file) {
        mkdirSync(dirname(join(folder, file)), { recursive: true });
        writeFileSync(join(folder, file), body);
      }
      if (file || fence === "screen" || !body.startsWith("pl0> ")) continue;
      const input = body
        .split("\n")
        .flatMap((line) => (prompted.test(line) ? line.replace(prompted, "") : []))
        .join("\n");
      const piped = shell("pl0i", `${input}\n`).split("\n").map(tidy).filter(Boolean);
      await reader.open();
      await page.addStyleTag({ content: ".ruler { width: 9000px }" }); // so that nothing is wrapped
      await reader.say(input);
      const shown = withoutAsides(await reader.log.evaluate(answerLines), piped);
      const timeless = (lines: string[]) => lines.map((line) => line.replace(/^time: .*/, "time"));
      expect.soft(timeless(shown), input).toEqual(timeless(piped));
    }
  });
}
