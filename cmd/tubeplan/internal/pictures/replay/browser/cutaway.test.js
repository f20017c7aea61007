// The vehicle can be seen, whatever solids are about it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { palette } from "#palette";
import { choose, edited, fly, open, scrubTo } from "./harness.js";
import { countVehiclePixels, findColours, numbersIn, withoutAntialiasing } from "./probes.js";
import { canopy, storeys } from "./scenes.js";

/** @import { TestContext } from "node:test" */

const small = { width: 480, height: 480, before: withoutAntialiasing };

/**
 * Checks that as much of the vehicle shows as on the same page with no solids, at times spread over the flight.
 * @param {TestContext} t @param {string} path @param {number} count
 */
async function assertSeenThroughout(t, path, count) {
  const page = await open(t, path, small);
  const bare = await open(
    t,
    edited(path, ({ scene }) => scene.obstacles.splice(0)),
    small,
  );
  const [, duration] = await numbersIn(page, "#time");
  const times = Array.from({ length: count }, (_, i) => (duration * i) / (count - 1));
  for (const [view, colour, least] of /** @type {const} */ ([
    ["Orbit", "black", 0.5],
    ["Top", "orange", 0.8],
    ["Chase", "black", 0.9],
  ])) {
    for (const one of [page, bare]) await choose(one, view);
    const [seen, whole] = [
      await page.evaluate(countVehiclePixels, times),
      await bare.evaluate(countVehiclePixels, times),
    ];
    const hidden = times.filter((_, i) => !(whole[i][colour] > 0 && seen[i][colour] >= least * whole[i][colour]));
    assert.deepEqual(hidden, [], `${view} hides it at these times: ${JSON.stringify({ seen, whole })}`);
  }
}

test("the vehicle shows throughout the office, in each view", (t) => assertSeenThroughout(t, fly(0, "office"), 13));

test("a box, a prism, a cylinder and a sphere are each cut away", (t) => assertSeenThroughout(t, fly(0, canopy()), 5));

test("with the solids put back, the vehicle still shows through them", async (t) => {
  const page = await open(t, fly(0, canopy()), { hash: "t=0&cutaway=0&zoom=1.2", ...small });
  const [hidden] = await page.evaluate(countVehiclePixels, [6]);
  assert.equal(hidden.black, 0);
  assert.ok((await findColours(page, { flown: palette.flown }, 70)).flown.count > 10);
  await choose(page, "Chase");
  assert.ok((await page.evaluate(countVehiclePixels, [6]))[0].black > 30);
});

for (const kind of /** @type {const} */ (["box", "voxels"])) {
  test(`Top shows only the vehicle's storey, of ${kind}`, async (t) => {
    const page = await open(t, fly(0, storeys(kind)), { hash: "t=0&view=top", ...small });
    for (const [time, north] of [
      [0, 1],
      [1000, -1],
    ]) {
      await scrubTo(page, time);
      const { wall, flown } = await findColours(page, { wall: palette.wall, flown: palette.flown }, 2);
      const metre = Math.sqrt(wall.count / 8);
      assert.ok(metre > 20 && north * (flown.y - wall.y) > metre, `at ${time} s: ${JSON.stringify({ wall, flown })}`);
    }
  });
}

test("a vehicle that is blown out of the scene stays in each view", async (t) => {
  const page = await open(t, fly(1, "forest", "--wind", "30"), { hash: "t=1000&view=top", ...small });
  assert.ok((await numbersIn(page, "#place"))[1] > 400);
  for (const view of ["Top", "Orbit"]) {
    await choose(page, view);
    const stage = await page.locator("#stage").boundingBox();
    const { flown } = await findColours(page, { flown: palette.flown }, 2);
    // The trail ends at the vehicle, so it would reach an edge if that were beyond one.
    assert.ok(stage && flown.count > 50 && Math.min(flown.left, flown.top) > 0, `${view}: ${JSON.stringify(flown)}`);
    assert.ok(flown.left + flown.width < stage.width - 1 && flown.top + flown.height < stage.height - 1, view);
  }
});
