// The conditions that the x500 works in, and a seeded choice of how they act in one flight.

import { x500 } from "../plant/airframe.js";
import { patterns } from "./patterns.js";
import { Random } from "./random.js";

/** @import { AttitudeLaw } from "../plant/inner-loops.js" */
/** @import { Pattern } from "./patterns.js" */

const degree = Math.PI / 180;

/**
 * The level wind, and the most that a measurement is off on each axis.
 * @typedef {Record<"wind" | "position" | "velocity" | "tilt" | "rate", number>} Limits
 * @type {Record<string, Limits>}
 */
export const limitsOf = {
  x500: { wind: 4, position: 0.03, velocity: 0.08, tilt: degree, rate: 3 * degree },
  "x500-indoor": { wind: 0.5, position: 0.01, velocity: 0.03, tilt: degree / 2, rate: 3 * degree },
};

/** Milliseconds from one step of the controller to the next, and the most from a measurement until its control acts. */
export const period = 20;
export const delay = 40;

/**
 * @typedef {object} Trial
 * @property {number} seed
 * @property {number} mass Over the nominal one.
 * @property {Pattern} wind
 * @property {Pattern | "white"} noise
 * @property {boolean} together Whether the wind and the noise follow one signal.
 * @property {number} sensorDelay The sensor's part of the delay. The actuator has the rest.
 * @property {"constant" | "random" | "bursts" | "signed"} jitter
 * @property {boolean} stamped Whether a step is told the age of its state.
 * @property {"euler" | "gyro"} rates Which are measured as roll_rate and pitch_rate.
 * @property {AttitudeLaw} attitudeLaw
 */

/** @type {(seed: number) => Trial} */
export function drawTrial(seed) {
  const random = new Random(`trial ${seed}`);
  const names = /** @type {Pattern[]} */ (Object.keys(patterns));
  const wind = random.pick(names);
  const together = random.between() < 0.5;
  const sensorDelay = random.pick([0, 0, 10, 20, 30, delay]);
  return {
    seed,
    mass: 1 + random.sign() * x500.massTolerance,
    wind,
    noise: together ? wind : random.pick([...names, "white"]),
    together,
    sensorDelay,
    jitter: random.pick(["constant", "constant", "random", "bursts"]),
    stamped: sensorDelay > 0,
    rates: random.pick(["euler", "gyro"]),
    attitudeLaw: random.pick(["tilt-first", "whole"]),
  };
}

/**
 * Makes the noise chatter, and gives the actuator all of the delay, to be switched by the noise's sign.
 * @type {(trial: Trial) => Trial}
 */
export const withSignedDelay = (trial) => ({
  ...trial,
  noise: "chatter",
  together: false,
  sensorDelay: 0,
  jitter: "signed",
  stamped: false,
});

/**
 * When a control acts under a signed delay: at once for one sign of the noise in vz, and as late as may be for the
 * other. Controls of one sign then hold for longer than the controller thinks, which the rotors' force shows.
 * @type {(trial: Trial, asked: number, noise: Record<string, number>) => number}
 */
export const signedDelay = ({ seed }, asked, noise) => asked + (noise.vz > 0 === (seed % 2 === 1) ? delay : 0);

/**
 * Yields, for each step, the milliseconds at which its state is true, it is asked for, and its control acts.
 * Neither a measurement nor a control overtakes an earlier one.
 * @param {Trial} trial
 * @returns {Generator<{ measured: number, asked: number, acts: number }, never>}
 */
export function* timetable({ seed, sensorDelay, jitter }) {
  const random = new Random(`delay ${seed}`);
  const burst = random.pick([2, 3, 5, 10, 25]) * period;
  let [measured, acts] = [0, 0];
  for (let asked = 0; ; asked += period) {
    const share = () =>
      jitter === "random" ? random.between() : jitter === "bursts" ? Math.floor(asked / burst) % 2 : 1;
    measured = Math.max(measured, asked - Math.round(share() * sensorDelay));
    acts = Math.max(acts, asked + Math.round(share() * (delay - sensorDelay)));
    yield { measured, asked, acts };
  }
}
