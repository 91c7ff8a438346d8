import { readFile } from "node:fs/promises";
import { expect, test } from "./fixtures";

test.beforeEach(({ reader }) => reader.open());

test("the entry has the focus, and a first line is answered", async ({ reader, page }) => {
  await expect(reader.entry).toBeFocused();
  await page.keyboard.type("6 * 7\n");
  await expect(reader.log).toContainText("pl0> 6 * 7\n42");
  await expect(reader.log.locator(".number").first()).toHaveText("6");
});

test("a wrong line is refused alone, and the block goes on", async ({ reader }) => {
  await reader.say("var x", "begin", "x := 20;");
  await expect(reader.entry).toHaveValue("  ");
  expect(await reader.answerTo("x := true;")).toContain("type error");
  await reader.entry.press("ArrowUp");
  await expect(reader.entry).toHaveValue("x := true;");
  await reader.say("x := x + 22");
  await reader.entry.pressSequentially("end");
  await expect(reader.entry).toHaveValue("end");
  await reader.entry.press("Enter");
  expect(await reader.answerTo("x")).toBe("42");
});

test("Enter takes the fix on offer", async ({ reader }) => {
  await reader.say("var count := 6", "! cuont * 7");
  await expect(reader.entry).toHaveAttribute("aria-description", /! count \* 7/);
  expect(await reader.answerTo("")).toBe("42");
});

test("a program asks for input, and again after a bad value", async ({ reader }) => {
  await reader.say("var n", "begin ? n; ! n * 2 end");
  expect(await reader.answerTo("many")).toContain("not an integer");
  expect(await reader.answerTo("21")).toBe("42");
  await expect(reader.log).toContainText("n? 21");
});

test("Tab completes, and Up and Down walk through the history", async ({ reader }) => {
  await reader.say("var apple, apricot", "apple := 1");
  await reader.entry.fill("'😀' + ap");
  await reader.entry.press("Tab");
  await expect(reader.region("Session").getByRole("status")).toHaveText("appleapricot");
  await reader.entry.pressSequentially("r");
  await reader.entry.press("Tab");
  await expect(reader.entry).toHaveValue("'😀' + apricot");
  await reader.entry.fill("");
  for (const [key, line] of [
    ["ArrowUp", "apple := 1"],
    ["ArrowUp", "var apple, apricot"],
    ["ArrowDown", "apple := 1"],
    ["ArrowDown", ""],
  ] as const) {
    await reader.entry.press(key);
    await expect(reader.entry).toHaveValue(line);
  }
  await reader.entry.press("Tab");
  await expect(reader.entry).not.toBeFocused();
});

test("Stop takes back an entry that prints without end", async ({ reader }) => {
  await reader.say("var i := 5");
  await reader.send("while true do begin i := i + 1; ! i end");
  await expect(reader.log).toContainText("lines are left out");
  await expect(await reader.tab("Lessons")).toContainText(":demo tour"); // Go still answers
  await reader.button("Stop").click();
  await expect(reader.log).toContainText("the entry was taken back");
  expect((await reader.log.innerText()).split("\n").length).toBeLessThan(5100);
  expect(await reader.answerTo("i")).toBe("5");
});

test("Ctrl-C stops a silent loop, a recursion and a wait for input", async ({ reader }) => {
  await reader.say("var i := 5", "function f(n: integer): integer; if n < 2 then f := n else f := f(n - 1) + f(n - 2);");
  for (const line of ["while true do i := 6", "i := f(90)", "begin i := 6; ? i end"]) {
    await reader.send(line);
    await expect(reader.log).toContainText(line);
    await reader.entry.press("Control+c");
    await reader.atPrompt();
    expect(await reader.answerTo("i")).toBe("5");
  }
});

test("markup in a string stays text", async ({ reader, page }) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await reader.say(`var s := '${markup}'`);
  expect(await reader.answerTo("! s")).toBe(markup);
  for (const name of ["Variables", "Stacks", "Stages"]) {
    await reader.say(`s := '<b>' + '<img src=x>${name}'`);
    await expect(await reader.tab(name)).toContainText("<img src=x>");
  }
  await reader.write("Grammar", "S -> '<img src=x>' S | '<b>'");
  await expect(reader.region("Automaton")).toContainText("<img src=x>");
  await expect(page.locator("main img, main b")).toHaveCount(0);
});

test(":save downloads a file, and :load opens one", async ({ reader, page }) => {
  await reader.say("var x := 42");
  const [download] = await Promise.all([page.waitForEvent("download"), reader.say(":save work.pl0")]);
  expect(download.suggestedFilename()).toBe("work.pl0");
  const buffer = await readFile(await download.path());
  await reader.say(":reset");
  for (const line of [":load", ":load other.pl0"]) {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), reader.send(line)]);
    await chooser.setFiles({ name: "mine.pl0", mimeType: "text/plain", buffer });
    expect(await reader.answerTo("x")).toBe("42");
    await reader.say(":reset");
  }
  expect(await reader.answerTo(":load examples/factorial.pl0")).toContain("3628800");
});

test("a dropped file is loaded, in whatever encoding", async ({ reader, page }) => {
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "my work.pl0"));
      return transfer;
    },
    [...Buffer.from("\uFEFFvar s := 'žluť'\r\n! s + '!'\r\n", "utf16le")],
  );
  await reader.log.dispatchEvent("drop", { dataTransfer });
  await expect(reader.log).toContainText("žluť!");
});

test(":edit opens an editor, and :quit loses nothing", async ({ reader, page }) => {
  await reader.say("procedure hello; ! 'helo';");
  await reader.send(":edit hello");
  await page.getByRole("textbox", { name: "Text to edit" }).fill("procedure hello; ! 'hello';");
  await reader.button("Run the text").click();
  await expect(reader.log).toContainText("ran the edited text");
  await reader.say(":quit");
  expect(await reader.answerTo("call hello")).toBe("hello");
});

test("an entry that is too deep or too large gets an error, and the session goes on", async ({ reader }) => {
  await reader.say("var x := 42", "procedure p; call p;");
  expect(await reader.answerTo("call p")).toContain("depth");
  expect(await reader.answerTo("var a: array[1..100000000] of integer")).toContain("out of memory");
  await reader.say(`${"begin ".repeat(9000)}x := 42${" end".repeat(9000)}`, `x := 42${" * 1".repeat(30000)}`);
  expect(await reader.answerTo("x")).toBe("42");
});
