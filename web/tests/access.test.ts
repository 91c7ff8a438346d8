import AxeBuilder from "@axe-core/playwright";
import { expect, tabs, test } from "./fixtures";

/** What each tab shows once it has been drawn. */
const drawn: Record<string, string> = {
  Variables: "mark",
  Stacks: ".pile li",
  Program: ".keyword",
  Stages: ".tree",
  Memory: ".frames",
  Grammar: ".graph svg",
  Lessons: "li",
};

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test(`axe-core finds no serious fault, and nothing sticks out: ${colorScheme}, ${width} pixels`, async ({ reader, page }) => {
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const examine = async (name: string) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect
        .soft(
          serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          name,
        )
        .toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    };
    await reader.open();
    await examine("the first screen");
    await reader.say("! nowhere { a slip }", "var a: array[1..5] of string", "var x := 2", "x := 5 + 3 * x");
    for (const name of tabs) {
      await expect((await reader.tab(name)).locator(drawn[name] ?? "").first()).toBeVisible();
      await examine(name);
    }
  });
}

test("the keyboard reaches every tab", async ({ reader, page }) => {
  await reader.open();
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("Tab"); // past Enter and Stop
  for (const name of tabs) {
    await expect(page.getByRole("tab", { name })).toBeFocused();
    await expect(page.getByRole("tabpanel", { name })).toBeVisible();
    await page.keyboard.press("ArrowRight");
  }
});

test("the theme and the size of the text are kept", async ({ reader, page }) => {
  await reader.open();
  await reader.button("Dark theme").click();
  await reader.button("Larger text").click();
  await reader.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await expect(reader.log).toHaveCSS("font-size", "18px");
});
