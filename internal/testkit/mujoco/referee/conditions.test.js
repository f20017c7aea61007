// The referee must reach the stated conditions, and never pass them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawTrial, limitsOf, timetable } from "./conditions.js";
import { adversary } from "./patterns.js";
import { Random } from "./random.js";

const trials = Array.from({ length: 200 }, (_, seed) => drawTrial(seed));

test("steps come at 50 Hz, and the delay reaches 40 ms with nothing out of order", () => {
  for (const trial of trials) {
    const times = timetable(trial);
    let [last, longest] = [times.next().value, 0];
    for (let k = 1; k < 500; k++) {
      const now = times.next().value;
      assert.equal(now.asked, 20 * k);
      assert.ok(last.measured <= now.measured && now.measured <= now.asked);
      assert.ok(last.acts <= now.acts && now.asked <= now.acts);
      assert.ok(trial.stamped || now.measured === now.asked);
      [last, longest] = [now, Math.max(longest, now.acts - now.measured)];
    }
    assert.ok(longest <= 40 && longest >= (trial.jitter === "random" ? 36 : 40), `seed ${trial.seed}: ${longest} ms`);
  }
});

test("mass, wind and noise are always at their limits", () => {
  const random = new Random("errors");
  const vector = () => [0, 1, 2].map(() => random.pick([0, random.between(-1, 1)]));
  const degree = Math.PI / 180;
  for (const trial of trials) {
    assert.ok([0.95, 1.05].includes(trial.mass));
    const disturb = adversary(trial, limitsOf.x500);
    for (let k = 0; k < 50; k++) {
      const { wind, noise } = disturb({ t: k / 5, error: vector(), drift: vector(), travel: vector() });
      assert.ok(Math.abs(Math.hypot(...wind) - 4) < 1e-12 && wind[2] === 0);
      const sizes = [0.03, 0.03, 0.03, 0.08, 0.08, 0.08, degree, degree, 3 * degree, 3 * degree, 0];
      assert.deepEqual(Object.values(noise).map(Math.abs), sizes);
    }
  }
});

test("an outward adversary blows along the error, and hides it", () => {
  const disturb = adversary({ ...drawTrial(0), wind: "outward", noise: "outward", together: true }, limitsOf.x500);
  const { wind, noise } = disturb({ t: 0, error: [0.1, -0.1, 0.1], drift: [0, 0, 0], travel: [0, 0, 0] });
  const signs = [wind[0], wind[1], noise.x, noise.y, noise.z, noise.pitch, noise.roll].map(Math.sign);
  assert.deepEqual(signs, [1, -1, -1, 1, -1, 1, -1]);
});
