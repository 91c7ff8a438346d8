import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, Reader, tabs, test } from "./fixtures";

const key = "pl0i.work";
const stored = (page: Page) => page.evaluate((key) => localStorage.getItem(key), key);

/** Puts text in the storage as an earlier visit would have left it, and opens the page. */
async function openWith(reader: Reader, text: string) {
  await reader.page.goto(`${reader.url}icon.svg`);
  await reader.page.evaluate(({ key, text }) => localStorage.setItem(key, text), { key, text });
  await reader.open();
}

async function makeWork(reader: Reader) {
  await reader.say("var x, n", "x := 1", ":undo", "? n", "21", "procedure double; x := n * 2;", "call double");
  await reader.write("Program", "! 'my program'.");
  await reader.write("Grammar", "Mine -> m");
}

async function expectWork(reader: Reader) {
  expect(await reader.answerTo("x")).toBe("42");
  await expect(await reader.tab("Program")).toContainText("! 'my program'.");
  await expect(await reader.tab("Grammar")).toContainText("Mine -> m");
}

test("a reload brings back the session, the history, the program and the grammar", async ({ reader }) => {
  await reader.open();
  await makeWork(reader);
  await reader.reload();
  await expect(reader.log).toContainText("n? 21");
  await reader.entry.press("ArrowUp");
  await expect(reader.entry).toHaveValue("call double");
  await expectWork(reader);
  await reader.say(":undo");
  expect(await reader.answerTo("x")).toBe("0");
});

test("a shared link carries the work, and leaves the reader's own alone", async ({ reader, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await reader.open();
  await makeWork(reader);
  await reader.button("Share").click();
  await expect(page.getByText("The link is copied.")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await reader.say(":reset", "var own := 7");
  await reader.write("Program", "! 'own'.");

  await reader.open(link);
  const own = await stored(page);
  await expect(reader.log).toContainText("pl0> call double");
  await expectWork(reader);
  await reader.say("x := 43");
  await reader.reload();
  expect(await reader.answerTo("x")).toBe("43");
  expect(await stored(page)).toBe(own);

  await Promise.all([page.waitForEvent("load"), reader.button("Back to my work").click()]);
  expect(await reader.answerTo("own")).toBe("7");
  await expect(await reader.tab("Program")).toContainText("'own'");
});

test("a link written by hand runs its text once, and its work can be kept", async ({ reader }) => {
  await reader.open(`${reader.url}#run=var%20x:=40%0Ax:=x+2%0A!x,'%<b>'`);
  await expect(reader.log).toContainText("42%<b>");
  await reader.reload();
  expect(await reader.answerTo("x")).toBe("42");
  await reader.button("Keep this work").click();
  await reader.open();
  expect(await reader.answerTo("x")).toBe("42");
});

test("a link that was cut short gets a message", async ({ reader, page }) => {
  await reader.open(`${reader.url}#work=eJyrVipLLSrOzM9T`);
  await expect(page.getByRole("alert")).toContainText("This link is damaged");
  expect(await reader.answerTo("6 * 7")).toBe("42");
});

for (const name of readdirSync(join(import.meta.dirname, "frozen"))) {
  test(`the frozen sample ${name} opens whole`, async ({ reader }) => {
    const text = readFileSync(join(import.meta.dirname, "frozen", name), "utf8").trim();
    await (name.startsWith("link") ? reader.open(reader.url + text) : openWith(reader, text));
    await expect(reader.log).toContainText("pl0> call double");
    await expectWork(reader);
    await expect(reader.page.getByRole("alert")).toHaveCount(0);
  });
}

for (const [text, message] of [
  ['{"version":99,"journal":{"new":"shape"}}', "later version"],
  ['{"version":1,"journal":["ran entry', "is damaged"],
  [JSON.stringify({ version: 1, journal: ['ran entry "var a"', "flew away"] }), "not restored whole"],
] as const) {
  test(`stored work is left as it is, with the message "${message}"`, async ({ reader, page }) => {
    await openWith(reader, text);
    await expect(page.getByRole("alert")).toContainText(message);
    await reader.say("var x := 42");
    await reader.reload();
    expect(await reader.answerTo("x")).toBe("42");
    expect(await stored(page)).toBe(text);
  });
}

test("full storage gets a message, and keeps what it had", async ({ reader, page }) => {
  await reader.open();
  await reader.say("var x := 42");
  await reader.reload();
  await page.evaluate(() => {
    for (let size = 1 << 22, n = 0; size >= 1; n++) {
      try {
        localStorage.setItem(`${n}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await reader.say("x := 43");
  await expect(page.getByRole("alert")).toContainText("storage is full");
  await reader.reload();
  expect(await reader.answerTo("x")).toBe("42");
});

test("refused storage gets a message, and the page works", async ({ reader, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied for this document.", "SecurityError");
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
  });
  await reader.open();
  await expect(page.getByRole("alert")).toContainText("refuses to store");
  expect(await reader.answerTo("6 * 7")).toBe("42");
});

test("two tabs do not overwrite each other", async ({ reader, context }) => {
  const second = new Reader(await context.newPage(), reader.url);
  await reader.open();
  await second.open();
  await reader.say("var first := 1");
  await expect.poll(() => stored(second.page)).toContain("first");
  await second.say("var second := 2");
  await expect(second.page.getByRole("alert")).toContainText("Another tab");
  await reader.reload();
  await second.reload();
  expect([await reader.answerTo("first"), await second.answerTo("second")]).toEqual(["1", "2"]);
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit, all of it works with the host gone", async ({ reader, page, host }) => {
    await reader.open();
    await reader.say("var x := 42");
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    host.close();
    await reader.reload();
    expect(await reader.answerTo("x")).toBe("42");
    for (const name of tabs) await reader.tab(name);
    await reader.tab("Grammar");
    await expect(reader.region("Automaton").locator(".node")).toHaveCount(12);
    await reader.open(`${reader.url}#run=:load%20examples/factorial.pl0`);
    await expect(reader.log).toContainText("3628800");
  });
});
