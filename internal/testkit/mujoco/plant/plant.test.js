// Holds the plant to figures worked out from its data sheet, and shows that contacts are found.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Plant } from "./plant.js";

/** @import { Options } from "./plant.js" */
/** @import { TestContext } from "node:test" */

const weight = 2.064 * 9.81;

/** @type {(t: TestContext, options?: Partial<Options>) => Plant} */
function start(t, options) {
  const plant = new Plant({ position: [0, 0, 0], ...options });
  t.after(() => plant.close());
  return plant;
}

/** @param {Plant} plant @param {number} seconds */
function run(plant, seconds) {
  for (let n = Math.round(seconds / plant.timestep); n > 0; n--) {
    plant.step();
  }
  return plant.state();
}

/** @type {(got: number, want: number, within: number) => void} */
const near = (got, want, within) => assert.ok(Math.abs(got - want) <= within, `${got} is not ${want} ± ${within}`);

test("it hovers on its weight, and a heavy one sinks", (t) => {
  near(run(start(t), 2).z, 0, 1e-9);
  near(run(start(t, { mass: 2.064 * 1.05 }), 0.1).vz, -0.981 * (1 - 1 / 1.05), 5e-4);
});

test("the rotors lag by 12.5 ms up and 25 ms down, and stop at 8.55 N", (t) => {
  const plant = start(t, { thrust: 0, timestep: 0.0005 });
  plant.command(0, 0, 100);
  near(run(plant, 0.0125).thrust, 34.2 * (1 - 1 / Math.E), 1e-9);
  near(run(plant, 1).thrust, 34.2, 1e-9);
  assert.equal(plant.saturatedSteps, plant.steps);
  plant.command(0, 0, -5);
  near(run(plant, 0.025).thrust, 34.2 / Math.E, 1e-9);
});

for (const attitudeLaw of /** @type {const} */ (["tilt-first", "whole"])) {
  test(`${attitudeLaw}: a tilt is reached with yaw held, and drag balances it`, (t) => {
    const plant = start(t, { attitudeLaw, timestep: 0.004 });
    const [roll, pitch] = [0.2, 0.3];
    const thrust = weight / Math.cos(roll) / Math.cos(pitch);
    plant.wind = [3, -1, 0];
    plant.command(roll, pitch, thrust);
    const s = run(plant, 60);
    near(s.roll, roll, 1e-9);
    near(s.pitch, pitch, 1e-9);
    near(s.yaw, 0, 1e-9);
    const drag = 0.25 + 0.02 * Math.hypot(s.vx - 3, s.vy + 1);
    near(drag * (s.vx - 3), -thrust * Math.cos(roll) * Math.sin(pitch), 1e-4);
    near(drag * (s.vy + 1), -thrust * Math.sin(roll), 1e-4);
  });

  test(`${attitudeLaw}: each angle trails a step by one over its gain, on average`, (t) => {
    for (const [angle, gain] of /** @type {const} */ ([
      ["roll", 6.5],
      ["pitch", 6.5],
      ["yaw", 2.8],
    ])) {
      const plant = start(t, { attitudeLaw });
      const step = { roll: 0, pitch: 0, yaw: 0, [angle]: 0.02 };
      plant.command(step.roll, step.pitch, weight, step.yaw);
      let area = 0;
      while (plant.time < 5) {
        area += (1 - run(plant, 0.001)[angle] / 0.02) * 0.001;
      }
      near(area, 1 / gain, 0.003);
    }
  });
}

test("the rates are those of the angles", (t) => {
  const plant = start(t);
  plant.command(0.6, -0.7, 28);
  const [before, after] = [run(plant, 0.25), run(plant, 0.001)];
  near((after.roll - before.roll) / 0.001, after.roll_rate, 0.003);
  near((after.pitch - before.pitch) / 0.001, after.pitch_rate, 0.003);
});

test("each kind of solid is touched a millimetre inside the body, and not a millimetre outside", (t) => {
  /** @type {(r: number) => number[][]} */
  const square = (r) => [
    [-r, -r],
    [r, -r],
    [r, r],
    [-r, r],
  ];
  for (const gap of [0.001, -0.001]) {
    const [side, top] = [0.35 + gap, 0.15 + gap];
    for (const scene of [
      { floor: -top },
      { ceiling: top },
      { obstacles: [{ name: "sheet", box: { min: [side, -1, -1], max: [side, 1, 1] } }] },
      { obstacles: [{ name: "pole", cylinder: { center: [0.1, side + 0.2], radius: 0.2, z: [-5, 9] } }] },
      {
        obstacles: [
          {
            name: "fence",
            prism: {
              outline: [
                [-50, side],
                [50, side],
                [9, side + 1e-9],
              ],
              z: [-1, 1],
            },
          },
        ],
      },
      { obstacles: [{ name: "ball", sphere: { center: [0.2, 0, top + 2], radius: 2 } }] },
      { obstacles: [{ name: "court", prism: { outline: square(9), holes: [square(side)], z: [-1, 30] } }] },
    ]) {
      const plant = start(t, { scene });
      const name = scene.obstacles?.[0].name ?? Object.keys(scene)[0];
      assert.equal(plant.step(), gap < 0, `${name} at ${gap}`);
      assert.deepEqual(plant.contacts(), gap < 0 ? [name] : []);
      near(Math.max(plant.clearance(10), 0), Math.max(gap, 0), 1.5e-4);
    }
  }
});

test("a wall is hit in flight, by the edge of the tilted body", (t) => {
  const plant = start(t, { scene: { obstacles: [{ box: { min: [5, -9, -9], max: [5, 9, 9] } }] } });
  plant.command(0, -0.4, 22);
  while (!plant.step()) {
    assert.ok(plant.time < 5);
  }
  assert.deepEqual(plant.contacts(), ["obstacles[0]"]);
  near(plant.state().x, 5 - 0.35 * Math.cos(0.4) - 0.15 * Math.sin(0.4), 0.015);
});

test("a shape that it does not know is refused", () => {
  const scene = JSON.parse(`{"obstacles": [{"voxels": {}}]}`);
  assert.throws(() => new Plant({ position: [0, 0, 0], scene }), /voxels/);
});
