// The page as a user meets it. Expected values come from the flight log, or from the scene.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { obstacleColour, palette } from "#palette";
import { choose, edited, fly, open, scratch, scrubTo, settle } from "./harness.js";
import { countDrawCalls, findColours, numbersIn, readings, timeOf, withoutWebGL } from "./probes.js";
import { city, post } from "./scenes.js";

/** @import { Page } from "playwright-core" */

const colours = { flown: palette.flown, others: palette.others, block: obstacleColour(1) };
const log = scratch(".csv");
const forest = fly(0, "forest", "--csv", log);

/** @param {number} got @param {number} want @param {number} tolerance @param {string} what */
const near = (got, want, tolerance, what) =>
  assert.ok(Math.abs(got - want) <= tolerance, `${what} is ${got}, want ${want}`);
/** @param {Page} page */
const views = (page) => page.locator("#views button").allTextContents();

test("the position and the charts agree with the flight log", async (t) => {
  const [header, ...rows] = readFileSync(log, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const page = await open(t, forest, { hash: "t=0&view=top" });
  for (const row of [rows[37], rows[801], rows[rows.length - 1]]) {
    const want = Object.fromEntries(header.map((name, i) => [name, Number(row[i])]));
    await scrubTo(page, want.t);
    const [place, read] = [await numbersIn(page, "#place"), await readings(page)];
    for (const [i, axis] of ["x", "y", "z"].entries()) near(place[i], want[axis], 0.01, axis);
    for (const name of ["V", "v", "gamma", "phi", "alpha"]) near(read[name], want[name], 0.001, name);
    for (const name of ["u_a", "u_phi", "u_alpha"]) near(read[name], want[name], 0.006, name);
    near(read.z_r, want.z - want.plan_z, 0.001, "z_r");
  }
});

test("play, keys and charts move the one clock", async (t) => {
  const page = await open(t, forest, { hash: "t=5&view=top" });
  const [, duration] = await numbersIn(page, "#time");
  await page.keyboard.press("ArrowRight");
  await settle(page);
  assert.equal(await timeOf(page), 6);
  await page
    .locator(".plot")
    .nth(2)
    .click({ position: { x: 0.5, y: 20 } });
  await settle(page);
  near(await timeOf(page), 0, 0.5, "the time at a chart's left edge");
  await page.selectOption("#speed", "30");
  await page.getByRole("button", { name: "Play" }).click();
  await page.locator("#time", { hasText: `${duration.toFixed(1)} /` }).waitFor();
  assert.equal(await page.getAttribute("#play", "aria-label"), "Play");
});

test("each view draws the flight, and the orbit turns and comes back", async (t) => {
  const page = await open(t, forest, { hash: "t=20" });
  assert.deepEqual(await views(page), ["Orbit", "Top", "Chase"]);
  const first = await findColours(page, colours);
  assert.ok(first.flown.width > 200);
  await page.mouse.move(400, 250);
  await page.mouse.down();
  await page.mouse.move(650, 250);
  await page.mouse.up();
  await settle(page);
  assert.ok((await findColours(page, colours)).flown.width < 0.8 * first.flown.width);
  await page.mouse.dblclick(400, 250);
  await settle(page);
  assert.deepEqual(await findColours(page, colours), first);
  for (const name of ["Top", "Chase"]) {
    await choose(page, name);
    const { flown } = await findColours(page, colours);
    assert.ok(flown.count > 100 && flown.count !== first.flown.count, name);
  }
});

test("seen from behind, the plane banks into its turns", async (t) => {
  const page = await open(t, forest, { hash: "t=2&view=chase&turn=-17&tilt=-20&zoom=2" });
  assert.ok((await readings(page)).phi < -0.1, "the forest starts with a left turn");
  const [leftTip, rightTip] = await wingTips(page);
  assert.ok(leftTip > rightTip + 10, `the left wing is at y = ${leftTip}, and the right at ${rightTip}`);
});

/** How far down the screen the vehicle is, well to the left and to the right of the middle. @param {Page} page */
async function wingTips(page) {
  const tips = [];
  for (const clipPath of ["inset(0 58% 0 0)", "inset(0 0 0 58%)"]) {
    await page.$eval(".view", (view, to) => Object.assign(view.style, { clipPath: to }) && 0, clipPath);
    tips.push((await findColours(page, colours, 45)).flown.y);
  }
  return tips;
}

test("without WebGL, and when it is lost, the view is from above", async (t) => {
  const lost = await open(t, forest, { hash: "t=20" });
  await lost.$eval("canvas", (canvas) =>
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext(),
  );
  for (const page of [lost, await open(t, forest, { hash: "t=20", before: withoutWebGL })]) {
    await page.getByText("No WebGL").waitFor();
    assert.deepEqual(await views(page), ["Top", "Chase"]);
    await settle(page);
    const { flown, block } = await findColours(page, colours);
    assert.ok(flown.count > 100 && block.count > 1000);
  }
});

test("it fits a phone, and a pinch zooms", async (t) => {
  const page = await open(t, fly(0, post(), "--runs", "2"), {
    hash: "t=10&view=top",
    width: 360,
    height: 700,
    phone: true,
  });
  const spilled = await page.$$eval("body *", (all) =>
    all
      .filter((one) => !one.matches(".cursor") && one.getBoundingClientRect().right > 360)
      .map((one) => one.id || one.tagName),
  );
  assert.deepEqual(spilled, []);
  const before = (await findColours(page, colours, 2)).block.width;
  const stage = await page.locator("#stage").boundingBox();
  assert.ok(stage);
  const touch = await page.context().newCDPSession(page);
  for (const [type, apart] of /** @type {const} */ ([
    ["touchStart", 40],
    ["touchMove", 80],
  ])) {
    await touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: [-apart, apart].map((x) => ({ x: 180 + x, y: stage.y + stage.height / 2 })),
    });
  }
  await settle(page);
  near((await findColours(page, colours, 2)).block.width / before, 2, 0.15, "the zoom");
});

test("planar models get a flat view, and no three.js", async (t) => {
  for (const [scene, first] of [
    ["town", "Top"],
    ["cave", "Side"],
  ]) {
    const path = fly(0, scene);
    const page = await open(t, path, { hash: "t=5" });
    assert.deepEqual(await views(page), [first, "Chase"]);
    assert.ok(await page.isHidden("#notice"));
    assert.ok((await findColours(page, colours)).flown.count > 50);
    assert.ok(!readFileSync(path, "utf8").includes("WebGLRenderer"));
  }
});

test("several runs show at once, and any can be followed", async (t) => {
  const page = await open(t, fly(0, post(), "--runs", "30"), { hash: "t=0&view=chase", before: withoutWebGL });
  assert.equal(await page.locator("#run option").count(), 12);
  assert.match(await page.innerText("#caption"), /12 of 30 runs/);
  const { flown, others } = await findColours(page, colours);
  assert.ok(
    others.width > flown.width && others.height > flown.height && others.count > 4 * flown.count,
    JSON.stringify({ flown, others }),
  );
  const before = await readings(page);
  await page.selectOption("#run", { index: 5 });
  await settle(page);
  assert.notEqual((await readings(page)).x_r, before.x_r);
});

test("an obstacle appears when it is seen, and the plan changes", async (t) => {
  /** Rows of time, x, y, z and heading. @param {number[]} rows */
  const track = (...rows) => ({ f32: Buffer.from(Float32Array.from(rows).buffer).toString("base64") });
  const plans = [
    { time: 0, committed: track(0, 0, 0, 0, 0, 2, 1, 0, 0, 0), hoped: track() },
    { time: 3, committed: track(3, 1, -3, 0, 0, 25, 12, -3, 0, 0), hoped: track() },
  ];
  const path = edited(fly(0, post()), (flight) => {
    Object.assign(flight, { senseRange: 2, plans });
    flight.scene.obstacles[0].seen = 6;
  });
  for (const view of ["top", "orbit"]) {
    const page = await open(t, path, { hash: `t=1&view=${view}` });
    const seen = [];
    for (const time of [1, 4, 7, 1]) {
      await scrubTo(page, time);
      const { block } = await findColours(page, { block: view === "top" ? colours.block : "#929eaf" }, 14); // a wall is shaded
      const { plan, sensed } = await findColours(page, { plan: palette.plan, sensed: palette.sensed }, 45);
      assert.ok(sensed.count > 50, `the ${view} view shows the sensing range`);
      seen.push({ block: block.count, plan: plan.width });
    }
    const [first, replanned, sighted, rewound] = seen;
    assert.ok(replanned.plan > first.plan + 100 && sighted.block > 2 * replanned.block + 1000, JSON.stringify(seen));
    assert.deepEqual(rewound, first);
  }
});

test("a lidar's map grows", async (t) => {
  const path = fly(0, "warehouse", "--lidar", "--lidar-spacing", "1");
  for (const view of ["top", "orbit"]) {
    const page = await open(t, path, { hash: `t=0&view=${view}` });
    assert.match(await page.innerText("#legend"), /seen free/);
    const counts = [];
    for (const time of [0, 10, 30, 0]) {
      await scrubTo(page, time);
      counts.push((await findColours(page, { returns: palette.returns }, 45)).returns.count);
    }
    const [first, later, last, rewound] = counts;
    assert.ok(first > 10 && later >= first && last > 1.3 * first && rewound === first, `${view}: ${counts}`);
  }
});

test("a broken bound is shown as such", async (t) => {
  const page = await open(t, fly(1, "forest", "--rate", "10"), { hash: "t=3&view=top" });
  assert.equal(await page.innerText("#verdict"), "Not safe");
  assert.match(await page.innerText("#fault"), /V passed 1/);
  assert.ok((await readings(page)).V > 1);
  assert.ok((await page.locator("#events .bad").count()) > 0 && (await page.locator("figcaption .bad").count()) > 0);
});

test("with no plan, the scene and the reason are shown", async (t) => {
  const page = await open(t, fly(1, { ...post(), start: { position: [5.5, 0, 2] } }));
  assert.equal(await page.innerText("#verdict"), "No plan");
  assert.match(await page.innerText("#fault"), /start_blocked/);
  assert.ok((await page.isHidden("#transport")) && (await page.isHidden("#charts")));
  await choose(page, "Top");
  const { flown, block } = await findColours(page, colours, 2); // the region's edge is nearly a block's colour
  assert.ok(flown.count > 0 && flown.x < block.x - block.width / 2);
});

test("a flight of no length through an empty scene still shows", async (t) => {
  const page = await open(
    t,
    fly(0, { ...post(), floor: undefined, body: [0, 0, 0], obstacles: [], start: { position: [13.5, 0, 2] } }),
  );
  assert.deepEqual(await numbersIn(page, "#place"), [13.5, 0, 2]);
  await choose(page, "Chase");
  assert.ok((await findColours(page, colours, 45)).flown.count > 50);
});

test("names stay text", async (t) => {
  const name = `</script><b id="made">@policy@ & 100% 塔</b><!--scripts-->`;
  const scene = post();
  const page = await open(t, fly(0, { ...scene, name, obstacles: [{ ...scene.obstacles[0], name }] }), {
    hash: "t=0&view=top",
  });
  assert.equal(await page.textContent("h1"), `${name} · quad10`);
  assert.equal(await page.title(), `${name} · quad10 · tubeplan`);
  assert.match(await page.innerText("#report"), /<\/script><b id=/);
  assert.equal(await page.locator("#made").count(), 0);
});

test("a scene 4000 km from the origin looks the same", async (t) => {
  const seen = [];
  for (const [x, y] of [
    [0, 0],
    [5e5, 4e6],
  ]) {
    const page = await open(t, fly(0, post(x, y)), { hash: "t=1000" });
    const [across, along] = await numbersIn(page, "#place");
    seen.push({ across: across - x, along: along - y, ...(await findColours(page, colours)).flown });
  }
  for (const key of /** @type {const} */ (["across", "along"])) near(seen[1][key], seen[0][key], 0.02, key);
  for (const key of /** @type {const} */ (["x", "y", "width"])) near(seen[1][key], seen[0][key], 2, key);
});

test("a city takes no more draw calls than one block", async (t) => {
  const calls = [];
  for (const count of [1, 3000]) {
    const page = await open(t, fly(0, city(count)), { before: countDrawCalls, width: 480, height: 500 });
    await scrubTo(page, 1);
    const before = Number(await page.title());
    await scrubTo(page, 2);
    calls.push(Number(await page.title()) - before);
  }
  assert.equal(calls[1], calls[0]);
  assert.ok(calls[0] > 0 && calls[0] < 30, `${calls[0]} draw calls`);
});
