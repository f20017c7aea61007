// Makes pages with the program that $TUBEPLAN names, and opens them in headless Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./browsers.js";

/** @import { TestContext } from "node:test" */
/** @import { Browser, Page } from "playwright-core" */
/** @import { Flight } from "#flight" */

const folder = mkdtempSync(join(tmpdir(), "tubeplan-replay-"));
/** @type {Browser | undefined} */
let browser;
let files = 0;

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** A new file's path. @param {string} extension @param {string} [text] */
export function scratch(extension, text) {
  const path = join(folder, `${++files}${extension}`);
  if (text !== undefined) writeFileSync(path, text);
  return path;
}

/** Runs the program, checks its exit code, and returns what it printed. @param {number} code @param {string[]} args */
export function tubeplan(code, ...args) {
  assert.ok(process.env.TUBEPLAN, "TUBEPLAN must name the program");
  const { status, stdout, stderr, error } = spawnSync(process.env.TUBEPLAN, args, { encoding: "utf8" });
  assert.equal(status, code, error?.message ?? stderr);
  return stdout;
}

/**
 * Flies a built-in, a file or a scene, and returns the page's path.
 * @param {number} code @param {string | object} scene @param {string[]} flags
 */
export function fly(code, scene, ...flags) {
  const page = scratch(".html");
  tubeplan(
    code,
    "fly",
    typeof scene === "string" ? scene : scratch(".json", JSON.stringify(scene)),
    "--html",
    page,
    ...flags,
  );
  return page;
}

/**
 * Copies a page with a change to its flight's data.
 * @param {string} path @param {(flight: Flight) => void} change Packed numbers are still {f32}.
 */
export function edited(path, change) {
  const json = /(?<=id="flight">).*(?=<\/script>)/;
  const text = readFileSync(path, "utf8");
  const flight = JSON.parse(text.match(json)?.[0] ?? "");
  change(flight);
  return scratch(".html", text.split(json).join(JSON.stringify(flight)));
}

/**
 * Opens a page, paused. The test fails if the page logs an error, opens a dialogue or asks for anything.
 * @param {TestContext} t @param {string} path
 * @param {{hash?: string, width?: number, height?: number, phone?: boolean, before?: () => void}} options
 */
export async function open(t, path, { hash = "t=0", width = 960, height = 700, phone = false, before } = {}) {
  browser ??= await launchChromium();
  const page = await browser.newPage({ viewport: { width, height }, isMobile: phone, hasTouch: phone, offline: true });
  page.setDefaultTimeout(120_000);
  const address = pathToFileURL(path).href;
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a dialogue: ${dialog.message()}`) && dialog.dismiss());
  page.on(
    "console",
    (line) =>
      (line.type() === "error" || (line.type() === "warning" && line.text().startsWith("THREE."))) &&
      faults.push(line.text().slice(0, 500)),
  );
  page.on(
    "request",
    (request) => request.url().startsWith(address) || request.url().startsWith("data:") || faults.push(request.url()),
  );
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  if (before) await page.addInitScript(before);
  await page.goto(`${address}#${hash}`);
  while (faults.length === 0 && !(await page.textContent("#place"))) await settle(page);
  assert.deepEqual(faults, []);
  await settle(page);
  return page;
}

/** Waits until what has been asked for is drawn. @param {Page} page */
export const settle = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** Moves the scrubber. @param {Page} page @param {number} time */
export async function scrubTo(page, time) {
  await page.$eval(
    "input#scrub",
    (/** @type {HTMLInputElement} */ scrub, to) => {
      scrub.valueAsNumber = to;
      scrub.dispatchEvent(new Event("input"));
    },
    time,
  );
  await settle(page);
}

/** @param {Page} page @param {string} name */
export async function choose(page, name) {
  await page.getByRole("button", { name }).click();
  await settle(page);
}

/** Edits the end of the address, as a user would. @param {Page} page @param {string} hash */
export async function goTo(page, hash) {
  await page.evaluate(
    (to) =>
      new Promise((done) => {
        addEventListener("hashchange", () => done(0), { once: true });
        location.hash = to;
      }),
    hash,
  );
  await settle(page);
}
