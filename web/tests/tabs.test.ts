import { expect, test } from "./fixtures";

test.beforeEach(({ reader }) => reader.open());

test("Variables marks what the last entry changed", async ({ reader }) => {
  const panel = await reader.tab("Variables");
  await reader.say("var x := 1", "var y := 2", "var a: array[1..1000] of integer", "y := 7");
  await expect(panel.locator("mark")).toHaveText(["7"]);
  await expect(panel.getByRole("row", { name: /^y/ })).toContainText("was 2");
  await reader.say("a[3] := 9");
  await expect(panel.locator("mark")).toHaveText(["9"]);
  await expect(panel).toContainText("936 more");
  await reader.say("a[900] := 1");
  await expect(panel.locator(".changed th")).toHaveText(["a"]);
});

test("Stacks steps through the last expression, with the values that it had", async ({ reader }) => {
  const panel = await reader.tab("Stacks");
  const items = (name: string) => panel.getByRole("list", { name }).getByRole("listitem");
  await reader.say("var x := 5", "x := x + 2 * 3");
  await expect(panel.locator("mark")).toHaveText("x");
  await reader.slideTo(4);
  await expect(panel.locator("mark")).toHaveText("*");
  await reader.button("Forward").click();
  await expect(items("Values")).toHaveText(["5", "2", "3"]);
  await expect(items("Operators")).toHaveText(["+", "*"]);
  await panel.getByRole("slider").press("End");
  await expect(items("Values")).toHaveText(["11"]);
  await expect(items("Operators")).toHaveCount(0);
});

test("Program underlines a mistake, fixes it and runs", async ({ reader }) => {
  await reader.write("Program", "var count;\nbegin\n  ! '😀'; count := 6;\n  ! '😀', cuont * 7\nend.\n");
  const panel = await reader.tab("Program");
  await expect(panel.locator(".cm-lintRange-error")).toHaveText("cuont");
  await expect(panel.locator(".keyword").first()).toHaveText("var");
  await reader.button("Fix").click();
  await expect(panel).toContainText("No mistakes found.");
  await reader.button("Run").click();
  await expect(reader.log).toContainText("😀42");
  expect(await reader.answerTo("count")).toBe("6");

  await panel.getByRole("combobox", { name: "Examples" }).selectOption("factorial");
  await reader.button("Run").click();
  await expect(reader.log).toContainText("3628800");
  await reader.button("Bring it back").click();
  await expect(panel).toContainText("count * 7");
});

test("Stages marks the same part in the source and in every view", async ({ reader }) => {
  await reader.say("var x, y", "x := 5 + 3 * y");
  await reader.tab("Stages");
  const marked = (name: string) => reader.region(name).locator(".marked");
  await reader.region("Tree").getByText("*", { exact: true }).hover();
  await expect(reader.region("Source").locator("mark")).toHaveText(["3", " ", "*", " ", "y"]);
  await expect(marked("Tokens")).toHaveCount(3);
  await expect(marked("Postfix")).toHaveText(["3", "y", "*"]);
  await expect(marked("Quadruples")).toHaveCount(1);
  await expect(marked("P-code")).toHaveText([/LIT\s+0\s+3/, /LOD/, /OPR/]);

  await reader.region("Source").getByText("5").hover();
  await expect(marked("Tree")).toHaveText("5");
  await reader.region("Postfix").press("ArrowRight");
  await expect(reader.region("Source").locator("mark")).toHaveText("x");

  await reader.page.getByRole("group", { name: "Show the stages of" }).getByRole("button", { name: "Program" }).click();
  await expect(reader.region("Postfix")).toContainText("fact");
});

test("Memory slides back and forth through a recursion, with its links", async ({ reader }) => {
  const panel = await reader.tab("Memory");
  await panel.getByRole("slider").press("End");
  await expect(reader.region("Output")).toHaveText("24");
  await reader.slideTo(7);
  await expect(panel.locator(".frame .name")).toHaveText(["main", "fact", "fact", "fact", "fact"]);
  await expect(panel.locator(".link.static")).toHaveCount(4);
  await expect(panel.locator(".link.dynamic")).toHaveCount(4);
  await expect(reader.region("Output")).toHaveText("");
  await reader.button("Back").click();
  await expect(panel.locator(".frame")).toHaveCount(4);
  await expect(reader.region("Source").locator("mark").first()).toContainText("fact := n * fact(");
});

test("Memory draws the heap of the session", async ({ reader }) => {
  await reader.say("type link = ^node; node = record v: integer; next: link end", "var a, b: link");
  await reader.say("new(a)", "new(a^.next)", "new(b)", "b := nil");
  const panel = await reader.tab("Memory");
  await reader.button("Session").click();
  await expect(panel.locator(".block")).toHaveCount(3);
  await expect(panel.locator(".block.garbage")).toHaveCount(1);
  await expect(panel.locator(".link.pointer")).toHaveCount(2);
});

test("Memory takes a listing, input, an error and an endless run", async ({ reader }) => {
  await reader.write("Program", "0 INT 0 4\n1 LIT 0 42\n2 STO 0 3\n3 OPR 0 0\n");
  const panel = await reader.tab("Memory");
  await expect(panel).toContainText("0 of 4");
  await reader.slideTo(3);
  await expect(reader.region("Stack and heap").locator(".value").last()).toHaveText("42");

  await reader.write("Program", "var n; begin ? n; ! 84 / n; while true do n := 1 end.");
  await reader.tab("Memory");
  await expect(panel).toContainText("0 of 1");
  await reader.slideTo(1);
  await expect(panel).toContainText("end of input");
  await panel.getByRole("textbox", { name: "Input to read" }).fill("2");
  await expect(panel).toContainText("of 20,000");
  await panel.getByRole("slider").press("End");
  await expect(panel).toContainText("The run goes on");
  await expect(reader.region("Output")).toHaveText("42");
});

test("Grammar follows what is typed with sets, a table, conflicts, an automaton and a parse", async ({ reader }) => {
  const panel = await reader.tab("Grammar");
  await expect(panel).toContainText("SLR(1) fits, and accepts the sentence");
  await expect(reader.region("Automaton").locator(".node")).toHaveCount(12);
  await panel.getByRole("combobox", { name: "Method" }).selectOption("LL(1)");
  await expect(reader.region("Table")).toContainText(/conflict/i);

  await reader.write("Grammar", "S -> a S b | c");
  await panel.getByRole("textbox", { name: "Sentence to parse" }).fill("a c b");
  await expect(reader.region("Sets").getByRole("row", { name: /^S/ })).toContainText("a c");
  await expect(reader.region("Table").getByRole("row", { name: /^S/ })).toHaveText(/e1.*e2/);
  await expect(reader.region("Parse")).toContainText("Left parse: 1 2");
  await expect(reader.region("Parse").locator(".tree text")).toHaveText(["S (1)", "a", "S (2)", "c", "b"]);

  await reader.write("Grammar", "S -> 'a");
  await expect(panel.locator(".cm-lintRange-error")).toBeVisible();
});

test("Lessons plays a lesson in the conversation", async ({ reader, page }) => {
  await (await reader.tab("Lessons")).getByRole("button", { name: /:demo expressions/ }).click();
  await expect(reader.log).toContainText("Enter runs the faint entry");
  await expect(reader.entry).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(reader.log.locator(".said-entry").nth(1)).toHaveText(/pl0> \S/);
  await reader.atPrompt();
  await reader.button("Stop").click();
  await expect(reader.log).toContainText("The lesson is over");
});
