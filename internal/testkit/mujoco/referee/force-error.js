// A multirotor's proof takes the rotors' force to be the demanded one, lagged by the attitude loop, to within a
// stated error. This runs that lag beside the plant, which it does not act on, and measures the error.

import { x500 } from "../plant/airframe.js";
import { up } from "../plant/rotation.js";

/** @import { Quaternion } from "../plant/rotation.js" */

export class ForceError {
  /** The largest so far, in newtons. */
  peak = { level: 0, vertical: 0 };
  #force;
  #rate = [0, 0, 0];

  /** @param {number} thrust That of the level hover which it starts from. */
  constructor(thrust) {
    this.#force = [0, 0, thrust];
    this.demand = [0, 0, thrust];
  }

  /**
   * Takes a step of the plant, in which the rotors gave that thrust at that attitude.
   * @param {number} dt
   * @param {Quaternion} attitude
   * @param {number} thrust
   */
  step(dt, attitude, thrust) {
    const [force, rate, error] = [this.#force, this.#rate, up(attitude)];
    for (let i = 0; i < 3; i++) {
      error[i] = thrust * error[i] - force[i];
      rate[i] += dt * x500.rateGain[0] * (x500.attitudeGain[0] * (this.demand[i] - force[i]) - rate[i]);
      force[i] += dt * rate[i];
    }
    this.peak.level = Math.max(this.peak.level, Math.sqrt(error[0] ** 2 + error[1] ** 2));
    this.peak.vertical = Math.max(this.peak.vertical, Math.abs(error[2]));
  }
}
