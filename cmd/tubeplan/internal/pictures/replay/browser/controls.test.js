// Keys, touch, the address and the layout.

import assert from "node:assert/strict";
import { test } from "node:test";
import { palette } from "#palette";
import { choose, fly, goTo, open, settle } from "./harness.js";
import { findColours, findHiddenParts, timeOf, viewOf } from "./probes.js";
import { post } from "./scenes.js";

/** @import { Page } from "playwright-core" */

const runs = fly(0, post(), "--runs", "3");
const small = { width: 640, height: 520 };

/** @param {Page} page @param {string} key */
async function press(page, key) {
  await page.keyboard.press(key);
  await settle(page);
}

/** @param {Page} page */
const playing = async (page) => (await page.getAttribute("#play", "aria-label")) === "Pause";
/** @param {Page} page */
const trailOf = async (page) => (await findColours(page, { flown: palette.flown })).flown;

test("Tab reaches every control, and its own keys work it", async (t) => {
  const page = await open(t, runs, { hash: "t=1&view=top", ...small });
  const reached = [];
  for (let i = 0; i < 10; i++) {
    await page.keyboard.press("Tab");
    reached.push(await page.$eval(":focus", (one) => one.id || one.className || one.textContent));
  }
  assert.equal(reached.join(" "), "Orbit Top Chase cutaway show-keys view play scrub speed run");

  for (const menu of ["#run", "#speed"]) {
    const before = await page.inputValue(menu);
    await page.focus(menu);
    await press(page, "ArrowUp");
    await press(page, "ArrowDown");
    await press(page, "ArrowDown");
    assert.notEqual(await page.inputValue(menu), before);
  }
  await page.focus("#cutaway");
  await press(page, "Space");
  assert.ok((await page.isChecked("#cutaway")) && !(await playing(page)));
  assert.equal(await timeOf(page), 1);
  await page.selectOption("#speed", "0.1");
  await page.focus("#play");
  for (const want of [true, false]) {
    await press(page, "Space");
    assert.equal(await playing(page), want);
  }
  await page.getByRole("button", { name: "Chase" }).focus();
  await press(page, "Space");
  assert.ok((await viewOf(page)) === "Chase" && !(await playing(page)));
});

test("after a view is chosen, each key that the page lists works", async (t) => {
  const page = await open(t, runs, { hash: "t=12&view=top", ...small });
  const listed = await page.locator("#keys dt").allTextContents();
  assert.deepEqual(listed, ["Space", "← →", "1 2 3", "W A S D", "+ −", "0", "C", "Tab"]);
  await choose(page, "Top");
  const first = await trailOf(page);
  for (const key of ["w", "a"]) await press(page, key);
  const panned = await trailOf(page);
  assert.deepEqual([panned.x - first.x, panned.y - first.y].map(Math.round), [30, 30]);
  await press(page, "-");
  assert.ok((await trailOf(page)).width < 0.85 * first.width);
  await press(page, "0");
  assert.deepEqual(await trailOf(page), first);
  await press(page, "c");
  assert.ok(await page.isChecked("#cutaway"));
  await press(page, "ArrowLeft");
  assert.equal(await timeOf(page), 11);
  await page.selectOption("#speed", "0.1");
  for (const want of [true, false]) {
    await press(page, "Space");
    assert.equal(await playing(page), want);
  }
  await page.focus("#speed");
  await press(page, "1");
  assert.deepEqual([await viewOf(page), await page.inputValue("#speed")], ["Orbit", "0.1"]);
  const orbit = await trailOf(page);
  await press(page, "w");
  assert.notDeepEqual(await trailOf(page), orbit);
});

test("a swipe up only scrolls, and a tap or a level drag on a chart moves the time", async (t) => {
  const page = await open(t, runs, { hash: "t=1&view=top", width: 390, height: 700, phone: true });
  const touch = await page.context().newCDPSession(page);
  /** @param {string} selector @param {number} across @param {number} down In each step. @param {number} steps */
  async function swipe(selector, across, down, steps) {
    const box = await page.locator(selector).first().boundingBox();
    assert.ok(box);
    for (let i = 0; i <= steps; i++) {
      const point = { x: box.x + box.width / 2 + i * across, y: box.y + box.height / 2 + i * down };
      await touch.send("Input.dispatchTouchEvent", { type: i ? "touchMove" : "touchStart", touchPoints: [point] });
    }
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await settle(page);
  }

  await swipe(".plot", 0, 0, 0);
  const tapped = await timeOf(page);
  await swipe(".plot", -6, 1, 6);
  const dragged = await timeOf(page);
  assert.ok(tapped > dragged && dragged > 1, `a tap went to ${tapped} s, and a drag back to ${dragged} s`);
  await swipe(".plot", 1, -6, 10);
  await page.waitForFunction(() => scrollY > 0);
  assert.equal(await timeOf(page), dragged);
  await swipe("#scrub", 1, -6, 10);
  assert.equal(await timeOf(page), dragged);
});

test("nothing is hidden, in a window of any size", async (t) => {
  const crashed = fly(1, { ...post(), name: "a long name ".repeat(6) }, "--wind", "9", "--rate", "5", "--runs", "2");
  for (const path of [crashed, fly(0, post(), "--sense", "5")]) {
    const page = await open(t, path, { hash: "t=0&view=top", width: 320, height: 480 });
    for (const [width, height] of [
      [320, 480],
      [320, 568],
      [390, 844],
      [480, 320],
      [568, 320],
      [844, 340],
      [620, 490],
      [1280, 720],
    ]) {
      await page.setViewportSize({ width, height });
      await settle(page);
      assert.deepEqual(await page.evaluate(findHiddenParts), [], `at ${width} by ${height}`);
    }
    assert.equal((await page.innerText("#legend")).includes("not yet seen"), path !== crashed);
  }
});

test("the picture follows the address, as if the page were opened there", async (t) => {
  const page = await open(t, runs, { hash: "t=1&view=top&zoom=3", ...small });
  for (const hash of ["t=9&view=chase&turn=40&tilt=10&zoom=0.5&cutaway=1&run=2", "t=12&view=top"]) {
    await goTo(page, hash);
    const opened = await open(t, runs, { hash, ...small });
    const [edited, fresh] = await Promise.all(
      [page, opened].map(async (one) => ({
        trail: await trailOf(one),
        state: [await timeOf(one), await viewOf(one), await one.isChecked("#cutaway"), await one.inputValue("#run")],
      })),
    );
    assert.deepEqual(edited, fresh);
    if (hash.includes("run")) assert.match(edited.state.join(), /^9,Chase,true,run 2:/);
  }
});
