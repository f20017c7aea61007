// What the autopilot does between an attitude setpoint and the rotors.

import { rotors, x500 } from "./airframe.js";
import { clamp, inverse, multiply, up } from "./rotation.js";

/** @import { Quaternion, Vector } from "./rotation.js" */

/**
 * How the attitude error is taken. "tilt-first" is PX4's: the shortest turn of the thrust axis, and then a part of the
 * yaw. "whole" is the one turn from the attitude to its setpoint.
 * @typedef {"tilt-first" | "whole"} AttitudeLaw
 */

/** PX4's MC_YAW_WEIGHT. */
const yawWeight = 0.4;

/** @type {(q: Quaternion) => Quaternion} */
const shortWay = (q) => (q[0] < 0 ? [-q[0], -q[1], -q[2], -q[3]] : q);

/** @type {(error: Quaternion) => Vector} */
function tiltFirst(error) {
  const axis = up(error);
  const w = Math.sqrt(Math.max(1 + axis[2], 0) / 2);
  if (w < 1e-6) {
    return whole(error);
  }
  /** @type {Quaternion} */
  const tilt = [w, -axis[1] / (2 * w), axis[0] / (2 * w), 0];
  const half = yawWeight * Math.asin(clamp(shortWay(multiply(inverse(tilt), error))[3], -1, 1));
  const turn = whole(multiply(tilt, [Math.cos(half), 0, 0, Math.sin(half)]));
  return [turn[0], turn[1], turn[2] / yawWeight];
}

/** @type {(error: Quaternion) => Vector} */
function whole(error) {
  const q = shortWay(error);
  return [2 * q[1], 2 * q[2], 2 * q[3]];
}

/**
 * The torque that the attitude loop and the rate loop ask for, in the body's frame.
 * @type {(law: AttitudeLaw, attitude: Quaternion, setpoint: Quaternion, rates: Vector) => Vector}
 */
export function torque(law, attitude, setpoint, rates) {
  const error = (law === "whole" ? whole : tiltFirst)(multiply(inverse(attitude), setpoint));
  for (let i = 0; i < 3; i++) {
    const rate = clamp(x500.attitudeGain[i] * error[i], -x500.maxRate, x500.maxRate);
    error[i] = x500.inertia[i] * x500.rateGain[i] * (rate - rates[i]);
  }
  return error;
}

/**
 * The thrust that rotor i must give, before its limits.
 * @type {(i: number, thrust: number, torque: Vector) => number}
 */
export function mix(i, thrust, torque) {
  const { x, y, spin } = rotors[i];
  const { arm, torquePerNewton } = x500.rotor;
  return (thrust + (y * torque[0] - x * torque[1]) / arm + (spin * torque[2]) / torquePerNewton) / 4;
}
