// The messages in which PX4 reports its estimate. The scene's x is east, and its y north.

import { fromEuler, inverse, multiply, toEuler } from "../plant/rotation.js";
import { common, make } from "./codec.js";

/** @import { MavLinkData } from "node-mavlink" */
/** @import { Quaternion, Vector } from "../plant/rotation.js" */

/**
 * In the plant's frames, at a time since boot.
 * @typedef {{ time: number, position: Vector, velocity: Vector, attitude: Quaternion, rates: Vector, resets: number }} Estimate
 */

/**
 * From the scene's axes to NED, or back.
 * @type {(v: number[]) => Vector}
 */
export const swap = ([x, y, z]) => [y, x, -z];

/**
 * From the plant's roll, pitch and yaw to PX4's, or back.
 * @type {(angles: Vector) => Vector}
 */
const swapAngles = ([roll, pitch, yaw]) => [roll, pitch, Math.PI / 2 - yaw];

/** @type {(attitude: Quaternion) => Quaternion} */
export function toNED(attitude) {
  const [roll, pitch, yaw] = swapAngles(toEuler(attitude));
  return fromEuler(roll, -pitch, yaw);
}

/** @type {(q: number[]) => Vector} */
export function anglesFromNED([w, x, y, z]) {
  const [roll, pitch, yaw] = toEuler([w, x, y, z]);
  return swapAngles([roll, -pitch, yaw]);
}

/** @type {(e: Estimate) => Record<"rollspeed" | "pitchspeed" | "yawspeed", number>} */
const speeds = ({ rates }) => ({ rollspeed: rates[0], pitchspeed: -rates[1], yawspeed: -rates[2] });

/** @type {(e: Estimate) => number} */
export const milliseconds = ({ time }) => Math.floor(time * 1e3 + 1e-6);

/** @type {(e: Estimate, inBody: boolean) => MavLinkData} */
function odometry(e, inBody) {
  const q = toNED(e.attitude);
  const [x, y, z] = swap(e.position);
  const velocity = swap(e.velocity);
  const [vx, vy, vz] = inBody ? multiply(multiply(inverse(q), [0, ...velocity]), q).slice(1) : velocity;
  return make(common.Odometry, {
    ...{ timeUsec: BigInt(Math.round(e.time * 1e6)), x, y, z, q, vx, vy, vz, ...speeds(e) },
    poseCovariance: Array(21).fill(Number.NaN),
    velocityCovariance: Array(21).fill(Number.NaN),
    frameId: common.MavFrame.LOCAL_NED,
    childFrameId: inBody ? common.MavFrame.BODY_FRD : common.MavFrame.LOCAL_NED,
    resetCounter: e.resets,
    estimatorType: common.MavEstimatorType.AUTOPILOT,
  });
}

/**
 * Each has the rate of PX4's link to an onboard computer, in Hz. Older releases give the velocity of their odometry in the body's frame.
 * @satisfies {Record<string, { id: number, rate: number, write: (e: Estimate) => MavLinkData }>}
 */
export const reports = {
  odometry: { id: common.Odometry.MSG_ID, rate: 30, write: (e) => odometry(e, false) },
  bodyOdometry: { id: common.Odometry.MSG_ID, rate: 30, write: (e) => odometry(e, true) },
  position: {
    id: common.LocalPositionNed.MSG_ID,
    rate: 30,
    write: (e) => {
      const [[x, y, z], [vx, vy, vz]] = [swap(e.position), swap(e.velocity)];
      return make(common.LocalPositionNed, { timeBootMs: milliseconds(e), x, y, z, vx, vy, vz });
    },
  },
  angles: {
    id: common.Attitude.MSG_ID,
    rate: 100,
    write: (e) => {
      const [roll, pitch, yaw] = swapAngles(toEuler(e.attitude));
      return make(common.Attitude, { timeBootMs: milliseconds(e), roll, pitch, yaw, ...speeds(e) });
    },
  },
  quaternion: {
    id: common.AttitudeQuaternion.MSG_ID,
    rate: 50,
    write: (e) => {
      const [q1, q2, q3, q4] = toNED(e.attitude);
      return make(common.AttitudeQuaternion, { timeBootMs: milliseconds(e), q1, q2, q3, q4, ...speeds(e) });
    },
  },
};
