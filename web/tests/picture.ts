// Takes the README's picture, for "make picture-web".

import { join } from "node:path";
import { expect, root, test } from "./fixtures";

test.use({ deviceScaleFactor: 1.5, viewport: { width: 1280, height: 640 } });

test("the picture", async ({ reader, page }) => {
  await reader.open();
  await reader.say("var count := 6", "! cuont * 7", "", "18 - 2 * (4 + count / 3)");
  const panel = await reader.tab("Stacks");
  await reader.slideTo(10);
  await expect(panel.getByRole("list", { name: "Values" }).getByRole("listitem")).toHaveCount(5);
  await reader.entry.fill(":postfix count := count + 1");
  await expect(reader.region("Session").locator(".field .number")).toBeVisible();
  await page.screenshot({ path: join(root, "docs/page.png"), animations: "disabled" });
});
