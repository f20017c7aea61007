// Voxel grids, meshes and terrain. Expected values come from the scenes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { landColours, palette } from "#palette";
import { choose, fly, open, scrubTo, settle } from "./harness.js";
import { findColours } from "./probes.js";
import { corridor, floorPlan, valley } from "./scenes.js";

const small = { width: 640, height: 600 };
const colours = { flown: palette.flown, wall: palette.wall, unknown: palette.unknown };

for (const kind of /** @type {const} */ (["voxels", "mesh"])) {
  test(`a flight in a corridor of ${kind} shows, until the roof is put back`, async (t) => {
    const page = await open(t, fly(0, corridor(kind)), { hash: "t=20", ...small });
    const cutaway = page.getByLabel("Cut away");
    assert.ok(await cutaway.isChecked());
    const opened = await findColours(page, colours, 20);
    await cutaway.uncheck();
    await settle(page);
    const closed = await findColours(page, colours, 20);
    assert.ok(opened.flown.width > 150 && closed.flown.width < 50, JSON.stringify({ opened, closed }));
    await choose(page, "Chase"); // from over the roof, through which it has a window
    assert.ok((await findColours(page, colours, 45)).flown.count > 50);

    await choose(page, "Top");
    assert.ok(await cutaway.isHidden());
    await page.$eval(".view", (view) => Object.assign(view.style, { clipPath: "inset(0 0 40px 0)" }) && 0); // hides the scale
    const { wall, flown } = await findColours(page, colours, 35);
    assert.ok(Math.abs(wall.width / wall.height - 14 / 5) < 0.2, `the walls measure ${wall.width} by ${wall.height}`);
    assert.ok(wall.count < 0.3 * wall.width * wall.height && Math.abs(flown.y - wall.y) < 0.2 * wall.height);
  });
}

test("a map is revealed piece by piece, and hidden again on rewinding", async (t) => {
  const path = fly(0, corridor("voxels"), "--sense", "4", "--time-limit", "60");
  for (const view of ["top", "orbit"]) {
    const page = await open(t, path, { hash: `t=0&view=${view}`, ...small });
    const widths = [];
    for (const time of [0, 8, 20, 0]) {
      await scrubTo(page, time);
      widths.push((await findColours(page, colours, 1)).wall.width);
    }
    assert.ok(widths[0] > 30 && widths[1] > widths[0] + 40 && widths[2] > widths[1] + 40, `${view}: ${widths}`);
    assert.equal(widths[3], widths[0]);
  }
});

test("a planar map has its walls and its unknown space where the scene does", async (t) => {
  const page = await open(t, fly(0, floorPlan()), small);
  const { wall, unknown } = await findColours(page, colours, 0);
  const metre = wall.height / 3;
  assert.ok(Math.abs(wall.width / metre - 1) < 0.05, JSON.stringify(wall));
  assert.ok(Math.abs(unknown.x - wall.x - 2 * metre) < 6 && Math.abs(wall.y - unknown.y - 3 * metre) < 6);
  assert.match(await page.innerText("#legend"), /unknown/);
});

test("a valley is low along the flight and high to its sides, in every view", async (t) => {
  const page = await open(t, fly(0, valley()), { hash: "t=40&view=top", ...small });
  const land = { low: landColours[0], high: landColours[3], flown: palette.flown };
  const { low, flown } = await findColours(page, land, 8);
  assert.ok(low.count > 3000 && low.width > 3 * low.height && Math.abs(low.y - flown.y) < 10, JSON.stringify(low));
  for (const name of ["Orbit", "Chase"]) {
    await choose(page, name);
    const seen = await findColours(page, land, 16);
    assert.ok(seen.low.count > 3000 && seen.flown.count > 30, `${name}: ${JSON.stringify(seen)}`);
    assert.ok(await page.getByLabel("Cut away").isHidden());
  }
});
