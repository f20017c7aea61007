// Signals that say which way to drive the vehicle, and the wind and noise that do so at their limits.

import { Random } from "./random.js";

/** @import { Limits, Trial } from "./conditions.js" */

/**
 * What an adversary knows: the time, the true errors of position and velocity, and the reference's velocity.
 * @typedef {{ t: number, error: number[], drift: number[], travel: number[] }} Situation
 * @typedef {(now: Situation) => number[]} Signal
 * @typedef {keyof typeof patterns} Pattern
 */

/** @type {(random: Random) => number[]} */
function direction(random) {
  // The reach is stated by axis, so half of the directions lie near one.
  const angle = random.pick([random.between(0, 4), random.pick([0, 1, 2, 3]) + 0.01]) * (Math.PI / 2);
  return [Math.cos(angle), Math.sin(angle), random.sign()];
}

/** @type {(random: Random, period: number) => Signal} */
function square(random, period) {
  const way = direction(random);
  return ({ t }) => way.map((x) => (Math.floor((2 * t) / period + 1e-9) % 2 ? -x : x));
}

/**
 * From 0.3 to 10 s, evenly in the logarithm, which spans the resonances of the attitude and position loops.
 * @type {(random: Random) => number}
 */
const resonant = (random) => 0.3 * (10 / 0.3) ** random.between();

/** @satisfies {Record<string, (random: Random) => Signal>} */
export const patterns = {
  steady: (random) => square(random, Infinity),
  square: (random) => square(random, resonant(random)),
  chatter: (random) => square(random, random.pick([0.04, 0.08, 0.12, 0.2])),
  circling(random) {
    const rate = (random.sign() * 2 * Math.PI) / resonant(random);
    return ({ t }) => [Math.cos(rate * t), Math.sin(rate * t), Math.cos(rate * t)];
  },
  gusts(random) {
    let [until, way] = [0, direction(random)];
    return ({ t }) => {
      if (t >= until) {
        [until, way] = [t + resonant(random) / 2, direction(random)];
      }
      return way;
    };
  },
  /** Against the travel, where drag is steepest, but for a second in every few. */
  headwind(random) {
    const every = random.between(2, 6);
    return ({ t, travel }) => travel.map((v) => (t % every < 1 ? v : -v));
  },
  /** Along the error as it will be a moment later. */
  outward(random) {
    const lead = random.between(0, 0.5);
    return ({ error, drift }) => error.map((e, i) => e + lead * drift[i]);
  },
  /** Along the error's rate, which feeds whatever swing there is. */
  pumping: () => (now) => now.drift,
};

/**
 * Returns the wind, and the error of each measured state, for each step of a trial.
 * @type {(trial: Trial, limits: Limits) => (now: Situation) => { wind: number[], noise: Record<string, number> }}
 */
export function adversary(trial, limits) {
  const random = new Random(`noise ${trial.seed}`);
  const blow = patterns[trial.wind](new Random(`wind ${trial.seed}`));
  const mislead = trial.noise === "white" ? undefined : patterns[trial.noise](random);
  return (now) => {
    const way = blow(now);
    const push = trial.together ? way : mislead?.(now);
    /** @type {(axis: number) => number} */
    const sign = (axis) => (push ? Math.sign(push[axis]) || 1 : random.sign());
    const angle = Math.atan2(way[1], way[0]);
    return {
      wind: [limits.wind * Math.cos(angle), limits.wind * Math.sin(angle), 0],
      // The controller drives the vehicle one way if it seems to be, move and lean the other way.
      noise: {
        x: -sign(0) * limits.position,
        y: -sign(1) * limits.position,
        z: -sign(2) * limits.position,
        vx: -sign(0) * limits.velocity,
        vy: -sign(1) * limits.velocity,
        vz: -sign(2) * limits.velocity,
        pitch: sign(0) * limits.tilt,
        roll: sign(1) * limits.tilt,
        pitch_rate: sign(0) * limits.rate,
        roll_rate: sign(1) * limits.rate,
        thrust: 0,
      },
    };
  };
}
