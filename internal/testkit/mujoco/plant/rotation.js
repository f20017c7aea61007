// Attitudes as unit quaternions, scalar first, from the body's frame (forward, left, up) to the scene's.

/** @typedef {[number, number, number]} Vector */
/** @typedef {[number, number, number, number]} Quaternion */

/** @type {(a: Quaternion, b: Quaternion) => Quaternion} */
export const multiply = (a, b) => [
  a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
  a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
  a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
  a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
];

/** @type {(q: Quaternion) => Quaternion} */
export const inverse = (q) => [q[0], -q[1], -q[2], -q[3]];

/**
 * The body's z axis.
 * @type {(q: Quaternion) => Vector}
 */
export const up = (q) => [
  2 * (q[1] * q[3] + q[0] * q[2]),
  2 * (q[2] * q[3] - q[0] * q[1]),
  1 - 2 * (q[1] * q[1] + q[2] * q[2]),
];

/**
 * Rz(yaw) Ry(−pitch) Rx(roll): positive pitch lifts the nose, and positive roll the left side.
 * @type {(roll: number, pitch: number, yaw: number) => Quaternion}
 */
export const fromEuler = (roll, pitch, yaw) =>
  multiply(
    [Math.cos(yaw / 2), 0, 0, Math.sin(yaw / 2)],
    multiply([Math.cos(pitch / 2), 0, -Math.sin(pitch / 2), 0], [Math.cos(roll / 2), Math.sin(roll / 2), 0, 0]),
  );

/**
 * The roll, pitch and yaw of fromEuler.
 * @type {(q: Quaternion) => Vector}
 */
export const toEuler = ([w, x, y, z]) => [
  Math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y)),
  Math.asin(clamp(2 * (x * z - w * y), -1, 1)),
  Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)),
];

/** @type {(x: number, low: number, high: number) => number} */
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
