// Prints the figures of docs/web.md. It is run by "make measure-web", and asserts no time.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, Reader, root, test } from "./fixtures";

const rounds = 5;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Waits, on the page's own clock, until the end of the log has text. */
async function timeOf(page: Page, text: string): Promise<number> {
  const seen = (text: string) =>
    document.querySelector("[role=log]")?.textContent?.slice(-300).includes(text) && performance.now();
  return Number(await (await page.waitForFunction(seen, text, { polling: 5, timeout: 0 })).jsonValue());
}

const click = (button: HTMLElement) => [performance.now(), button.click()][0] ?? 0;

test("the first answer", async ({ browser, host }) => {
  const times: number[] = [];
  let bytes = 0;
  for (let round = 0; round < rounds; round++) {
    const page = await browser.newPage();
    host.served.length = 0;
    await page.goto(`${host.url}#run=1001*7`, { waitUntil: "commit" });
    times.push(await timeOf(page, "7007"));
    bytes = host.served.reduce((sum, content) => sum + Math.min(content.length, gzipSync(content).length), 0);
    await page.close();
  }
  console.log(`first answer: ${median(times).toFixed(0)} ms, after ${(bytes / 1e6).toFixed(2)} MB gzipped`);
});

test("Stop", async ({ reader, page }) => {
  await reader.open();
  await reader.say("var i", "var a, b: array[1..100000] of integer");
  for (const line of ["while true do i := i + 1", "while true do ! i", "while true do a := b"]) {
    const times: number[] = [];
    for (let round = 0; round < rounds; round++) {
      await reader.entry.press("Control+l");
      await reader.send(line);
      await page.waitForTimeout(1000);
      const start = await reader.button("Stop").evaluate(click);
      times.push((await timeOf(page, "taken back")) - start);
    }
    console.log(`Stop in "${line}": ${median(times).toFixed(0)} ms, at worst ${Math.max(...times).toFixed(0)} ms`);
  }
});

/** The processor time of pl0i's portable engine, in milliseconds. */
function nativeTime(path: string): number {
  const script = 'TIMEFORMAT="%U %S"; time "$0" --engine register "$1"';
  const { status, stderr } = spawnSync("bash", ["-c", script, join(root, "pl0i"), path], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stderr.split(" ").reduce((sum, seconds) => sum + Number(seconds) * 1000, 0);
}

test("the benchmarks", async ({ browser, host }) => {
  const system = await browser.newBrowserCDPSession();
  const pageTime = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    return new Map(processInfo.filter(({ type }) => type === "renderer").map(({ id, cpuTime }) => [id, cpuTime * 1000]));
  };
  const folder = join(root, "bench/programs");
  const ratios: number[] = [];
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".pl0"))) {
    const native = nativeTime(join(folder, name));
    const reader = new Reader(await browser.newPage({ serviceWorkers: "block" }), host.url);
    await reader.open();
    await reader.entry.fill(readFileSync(join(folder, name), "utf8"));
    const before = await pageTime();
    await reader.entry.press("Enter");
    await reader.log.and(reader.page.locator("[aria-busy=false]")).waitFor();
    const inPage = [...(await pageTime())].reduce((sum, [id, time]) => sum + time - (before.get(id) ?? time), 0);
    await expect(reader.log).toContainText(readFileSync(join(folder, name.replace(".pl0", ".out")), "utf8"));
    await reader.page.close();
    ratios.push(inPage / native);
    console.log(`${name}: ${native.toFixed(0)} ms, in the page ${inPage.toFixed(0)} ms: ${(inPage / native).toFixed(1)} times`);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`geometric mean ${mean.toFixed(1)}, worst ${Math.max(...ratios).toFixed(1)}`);
});
