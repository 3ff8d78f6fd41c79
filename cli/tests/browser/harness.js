// Starts the playground and Chromium, and opens pages that must log no error and ask no other server.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const PROGRAM = process.env.PEGSMITH ?? fileURLToPath(new URL("../../../target/debug/pegsmith", import.meta.url));

export async function launch() {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  const server = spawn(PROGRAM, ["play"], { stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  return {
    /** @param {(page: Page) => Promise<void>} use @param {BrowserContextOptions} [options] */
    async withPage(use, options) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const page = await browser.newPage({ viewport: { width: 1200, height: 720 }, permissions, ...options });
      /** @type {string[]} */
      const faults = [];
      page.setDefaultTimeout(30_000);
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
      try {
        await page.goto(address);
        await settled(page);
        await use(page);
      } finally {
        await page.close();
        assert.deepEqual(faults, []);
      }
    },
    async close() {
      server.kill();
      await browser.close();
    },
  };
}

/** Waits until the results are those of the texts, and are drawn. @param {Page} page */
export async function settled(page) {
  await page.waitForSelector('#input-pane[aria-busy="false"]');
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/**
 * Replaces a field's text at once, where `fill` would type it line by line.
 * @param {Page} page @param {string} field @param {string} text
 */
export async function paste(page, field, text) {
  await page.locator(field).evaluate((/** @type {HTMLTextAreaElement} */ element, value) => {
    element.value = value;
    element.dispatchEvent(new Event("input"));
  }, text);
}

/** @param {Page} page @param {string} grammar @param {string} input */
export async function enter(page, grammar, input) {
  await page.fill("#grammar", grammar);
  await page.fill("#input", input);
  await settled(page);
}

/** @param {Page} page @param {string} name */
export async function openTab(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

/** @param {Page} page @param {string} label */
export async function startFrom(page, label) {
  const before = await page.inputValue("#grammar");
  await page.selectOption("#starter", { label });
  while ((await page.inputValue("#grammar")) === before) await page.waitForTimeout(20);
  await settled(page);
}

/** Presses a button that copies, and gives what it copied. @param {Page} page @param {"link" | "call"} what */
export async function copied(page, what) {
  await page.click(`#copy-${what}`);
  await page.getByText(`The ${what} is copied`).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The line, the column and the length of a mark, in text of even width. @param {Page} page @param {string} selector */
export async function placeOf(page, selector) {
  await page.waitForSelector(selector);
  return page.evaluate((selector) => {
    const box = /** @type {HTMLElement} */ (document.querySelector(selector));
    const context = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    const { fontSize, fontFamily } = getComputedStyle(box);
    context.font = `${fontSize} ${fontFamily}`;
    const { width } = context.measureText("0");
    return [box.offsetTop / box.offsetHeight + 1, box.offsetLeft / width + 1, box.offsetWidth / width].map(Math.round);
  }, selector);
}
