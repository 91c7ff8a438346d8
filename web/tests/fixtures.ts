// What every test starts with: the built page on a plain host, and a reader who uses it by roles and names.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const root = join(import.meta.dirname, "../..");
export const tabs = ["Variables", "Stacks", "Program", "Stages", "Memory", "Grammar", "Lessons"];

const folder = "/some/course/";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export type Host = { url: string; served: Buffer[]; close: () => void };

/** Serves web/dist from a folder, with no header but the type. */
async function serve(): Promise<Host> {
  const served: Buffer[] = [];
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const content = await readFile(join(root, "web/dist", path.slice(folder.length))).catch(() => undefined);
    if (!content || !path.startsWith(folder)) return void response.writeHead(404).end();
    served.push(content);
    response.writeHead(200, { "Content-Type": types[extname(path)] ?? "application/octet-stream" }).end(content);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}`;
  return { url, served, close: () => server.close().closeAllConnections() };
}

export class Reader {
  readonly entry: Locator;
  readonly log: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.entry = page.getByRole("textbox", { name: "Entry" });
    this.log = page.getByRole("log", { name: "Conversation" });
  }

  async open(url = this.url) {
    await this.page.goto("about:blank"); // a change of the fragment alone would not be waited for
    await this.page.goto(url);
    await this.atPrompt();
  }

  async reload() {
    await this.page.reload();
    await this.atPrompt();
  }

  atPrompt() {
    return expect(this.log).toHaveAttribute("aria-busy", "false");
  }

  /** Enters text, and does not wait for the answer. */
  async send(text: string) {
    await this.entry.fill(text);
    await this.entry.press("Enter");
  }

  async say(...lines: string[]) {
    for (const line of lines) {
      await this.send(line);
      await this.atPrompt();
    }
  }

  /** Gives all that follows the line in the log. */
  async answerTo(line: string): Promise<string> {
    await this.say(line);
    const blocks = await this.log.locator("pre.said-entry:not(:has(~ .said-entry)) ~ pre").allTextContents();
    return blocks.join("").trim();
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  region(name: string) {
    return this.page.getByRole("region", { name, exact: true });
  }

  async tab(name: string): Promise<Locator> {
    await this.page.getByRole("tab", { name }).click();
    return this.page.getByRole("tabpanel", { name });
  }

  async write(tab: "Program" | "Grammar", text: string) {
    await (await this.tab(tab)).getByRole("textbox", { name: `${tab} text` }).fill(text);
  }

  /** Moves the slider of the tab that is shown. */
  slideTo(step: number) {
    return this.page.getByRole("slider", { name: "Step" }).fill(String(step));
  }
}

export const test = base.extend<{ host: Host; reader: Reader }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  host: async ({}, use) => {
    const host = await serve();
    await use(host);
    host.close();
  },
  /** Every test also checks that the page throws nothing, keeps to its policy and asks no other host. */
  reader: async ({ page, context, host }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    context.on(
      "request",
      (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(host.url) || faults.push(request.url()),
    );
    await use(new Reader(page, host.url));
    expect(faults).toEqual([]);
  },
});
