// The playground, as a user meets it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { copied, enter, launch, openTab, paste, placeOf, settled, startFrom } from "./harness.js";

const LIST = "pub list <- '[' {| item (',' item)* |} ']'\nitem <- { [^ ',' ']']+ }";
const CHOSEN = '.row[aria-selected="true"]';

const { withPage, close } = await launch();
after(close);

test("every starter runs without a warning", () =>
  withPage(async (page) => {
    for (const label of (await page.locator("#starter option:enabled").allTextContents()).reverse()) {
      await startFrom(page, label);
      assert.deepEqual(await page.locator(".status").allTextContents(), ["No mistakes", "Matches"], label);
    }
  }));

test("errors and warnings are underlined at their places", () =>
  withPage(async (page) => {
    await enter(page, "pub s <- 'a'\n  missing", "");
    assert.deepEqual(await placeOf(page, "#grammar-pane .box.error"), [2, 3, 7]);
    await enter(page, "pub s <- ('é' / %nl)* '.'\nidle <- 'a'", "é\néé?.");
    assert.deepEqual(await placeOf(page, "#grammar-pane .box.warning"), [2, 1, 4]);
    assert.deepEqual(await placeOf(page, "#input-pane .box.error"), [2, 3, 1]);
    await page.click("#input-problems button");
    assert.equal(await page.evaluate(() => `${getSelection()}`), "?");
    await enter(page, "pub s <- (%a+ %nl)* '.'", "abc\n");
    assert.deepEqual(await placeOf(page, "#input-pane .box.error"), [2, 1, 1]);
  }));

test("the tree folds, marks text, and is found from the text", () =>
  withPage(async (page) => {
    await enter(page, LIST, "[one,three]");
    await page.hover('.row:has-text("three")');
    assert.deepEqual(await placeOf(page, ".box.pointed"), [1, 6, 5]);
    await page.click(".row .twist");
    assert.equal(await page.locator(".row").count(), 1);
    await page.click("#input", { position: { x: 24, y: 16 } });
    assert.equal(await page.textContent(CHOSEN), 'item"one"');
  }));

test("the keyboard reaches the tree, the tabs and the completions", () =>
  withPage(async (page) => {
    const press = async (/** @type {string[]} */ ...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.fill("#input", "wh");
    await page.waitForSelector('#completions button:only-child:text-is("while")');
    await press("Control+Space", "Enter");
    assert.equal(await page.inputValue("#input"), "while");
    await enter(page, LIST, "[a,😀]");
    await page.focus("#unfold");
    await press("Tab", "End", "ArrowUp", "Enter");
    assert.equal(await page.evaluate(() => `${getSelection()}`), "😀");
    await page.focus("#tree-tab");
    await press("ArrowRight");
    await settled(page);
    assert.deepEqual(JSON.parse(await page.innerText("#captures")), ["a", "😀"]);
  }));

test("users' text stays text in every view", () =>
  withPage(async (page) => {
    const markup = "</text></svg><img src=x>";
    await enter(page, `#[label("${markup}")] pub s <- { "${markup}" } t\nt <- "${markup}"?`, markup);
    for (const tab of ["Tree", "Captures", "Trace", "Diagrams"]) {
      await openTab(page, tab);
      assert.ok((await page.textContent(`#${tab.toLowerCase()}`))?.includes(markup), tab);
      assert.equal(await page.locator("main img").count(), 0);
    }
    await page.click("#diagrams a");
    assert.equal(await page.evaluate(() => document.activeElement?.id), "rule.t");
  }));

test("a link holds the state, and the call is copied", () =>
  withPage(async (page) => {
    await enter(page, LIST, "é😀");
    await page.selectOption("#rule", "item");
    await openTab(page, "Trace");
    assert.match(await copied(page, "call"), /^pegsmith::grammar! \{\n {4}#\[tree\]/);
    const link = await copied(page, "link");
    await page.goto("about:blank");
    await page.goto(link);
    await settled(page);
    assert.equal(await page.inputValue("#grammar"), LIST);
    assert.match(await page.innerText("#trace"), /^item at 1:1 matched `é😀`/);
    await page.goto(link.slice(0, -9));
    await page.getByText("This link is damaged").waitFor();
  }));

test("a slow grammar leaves the page alive", () =>
  withPage(async (page) => {
    await page.fill("#grammar", `pub s <- (t 'x' / .)*  t <- (u 'y' / .)*  u <- (v 'z' / .)*  v <- ('a' / "bc")*`);
    await paste(page, "#input", "a".repeat(20_000));
    await page.click("#wait");
    // Nor may the colours take exponential time, as they could on a class that is left open.
    await enter(page, `pub s <- [${"'a' ".repeat(60)}`, "");
    await enter(page, LIST, "[a]");
    assert.equal(await page.textContent("#input-status"), "Matches");
  }));

test("a megabyte puts few elements into the page", () =>
  withPage(async (page) => {
    await startFrom(page, "JSON");
    await paste(page, "#input", `[\n${'{"name": "a line of some length", "of": [1, 2]},\n'.repeat(21_500)}"last" ?]`);
    await settled(page);
    // A debug build on a busy machine may need this.
    if (await page.isVisible("#wait")) await page.click("#wait");
    await settled(page);
    await page.click("#input-problems button");
    await page.waitForSelector("#input-pane .box.error");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    assert.match((await page.textContent(CHOSEN)) ?? "", /last/);
    assert.ok((await page.locator("*").count()) < 1000);
  }));

/** @type {Record<string, import("playwright-core").BrowserContextOptions>} */
const LOOKS = {
  light: { deviceScaleFactor: 1.5 }, // docs/charts/playground.png is a copy of this one
  dark: { colorScheme: "dark" },
  narrow: { viewport: { width: 380, height: 760 } },
};

for (const [name, options] of Object.entries(LOOKS)) {
  test(`the ${name} page fits its window`, () =>
    withPage(async (page) => {
      await page.fill("#input", (await page.inputValue("#input")).replace("- 1;", "- 1"));
      await settled(page);
      await page.click("#input", { position: { x: 85, y: 38 } });
      await page.waitForSelector('#completions .token:text-is("number")');
      await page.hover('.row:has-text("comparison")');
      if (name === "dark") await openTab(page, "Diagrams");
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      const path = fileURLToPath(new URL(`screenshots/${name}.png`, import.meta.url));
      await page.screenshot({ path, fullPage: true });
    }, options));
}
