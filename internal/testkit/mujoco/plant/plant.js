// The x500 in MuJoCo: a rigid body with four rotors, commanded through its attitude loop.
// MuJoCo turns the rotors' thrusts into motion, and finds the contacts.

import loadMujoco from "@mujoco/mujoco";
import { gravity, rotors, x500 } from "./airframe.js";
import { mix, torque } from "./inner-loops.js";
import { describe } from "./mjcf.js";
import { clamp, fromEuler, toEuler } from "./rotation.js";

/** @import { AttitudeLaw } from "./inner-loops.js" */
/** @import { Solids } from "./mjcf.js" */
/** @import { Quaternion, Vector } from "./rotation.js" */

const mujoco = await loadMujoco();

/**
 * @typedef {object} Options
 * @property {number[]} position Where it starts, at rest and level.
 * @property {Solids} [scene]
 * @property {number} [mass] The true mass, which no loop knows.
 * @property {number} [thrust] The total at the start, and its command. By default the nominal weight.
 * @property {number} [yaw] The yaw at the start, and its command.
 * @property {number} [timestep] In seconds, for the physics and the inner loops.
 * @property {AttitudeLaw} [attitudeLaw]
 */

/**
 * The true state. The rates are those of the angles roll and pitch, and the thrust is the rotors' total.
 * @typedef {Record<"x" | "y" | "z" | "vx" | "vy" | "vz" | "roll" | "pitch" | "yaw" | "roll_rate" | "pitch_rate" | "thrust", number>} State
 */

export class Plant {
  /** The air's velocity, which may be set at any time. */
  wind = [0, 0, 0];
  /** The steps so far, and those in which a rotor was asked for more or less than it has. */
  steps = 0;
  saturatedSteps = 0;
  #model;
  #data;
  #views;
  #names;
  #law;
  #setpoint;
  #thrust;

  /** @param {Options} options */
  constructor(options) {
    const { position, scene = {}, mass = x500.mass, thrust = x500.mass * gravity, yaw = 0, timestep = 0.001 } = options;
    const { xml, names } = describe(scene, mass, timestep);
    this.timestep = timestep;
    this.#names = names;
    this.#law = options.attitudeLaw ?? "tilt-first";
    this.#setpoint = fromEuler(0, 0, yaw);
    this.#thrust = thrust;
    this.#model = mujoco.MjModel.from_xml_string(xml);
    this.#data = new mujoco.MjData(this.#model);
    this.#views = this.#look();
    this.#views.qpos.set([...position, ...this.#setpoint]);
    this.#views.ctrl.fill(thrust / rotors.length);
    mujoco.mj_forward(this.#model, this.#data);
  }

  /** @returns {Record<"qpos" | "qvel" | "ctrl" | "xfrc_applied", Float64Array>} */
  #look() {
    const { qpos, qvel, ctrl, xfrc_applied } = this.#data;
    return { qpos, qvel, ctrl, xfrc_applied };
  }

  /** A view of WebAssembly's memory is emptied when that grows. */
  get #arrays() {
    if (this.#views.qpos.length === 0) {
      this.#views = this.#look();
    }
    return this.#views;
  }

  get time() {
    return this.steps * this.timestep;
  }

  /** @returns {Quaternion} */
  get attitude() {
    const { qpos } = this.#arrays;
    return [qpos[3], qpos[4], qpos[5], qpos[6]];
  }

  /** @returns {Vector} What a gyroscope reads, about the body's forward, left and up. */
  get bodyRates() {
    const { qvel } = this.#arrays;
    return [qvel[3], qvel[4], qvel[5]];
  }

  /** The rotors' total. */
  get thrust() {
    const { ctrl } = this.#arrays;
    return ctrl[0] + ctrl[1] + ctrl[2] + ctrl[3];
  }

  /** @returns {State} */
  state() {
    const { qpos, qvel } = this.#arrays;
    const [roll, pitch, yaw] = toEuler(this.attitude);
    const [p, q, r] = this.bodyRates;
    const [sin, cos] = [Math.sin(roll), Math.cos(roll)];
    return {
      x: qpos[0],
      y: qpos[1],
      z: qpos[2],
      vx: qvel[0],
      vy: qvel[1],
      vz: qvel[2],
      roll,
      pitch,
      yaw,
      roll_rate: p - (q * sin + r * cos) * Math.tan(pitch),
      pitch_rate: r * sin - q * cos,
      thrust: this.thrust,
    };
  }

  /**
   * Sets the command that holds from now on, in radians and newtons.
   * @param {number} roll
   * @param {number} pitch
   * @param {number} thrust
   */
  command(roll, pitch, thrust, yaw = 0) {
    if (![roll, pitch, thrust, yaw].every(Number.isFinite)) {
      throw new Error(`the command ${[roll, pitch, thrust, yaw]} is not finite`);
    }
    const { maxTilt } = x500;
    this.#setpoint = fromEuler(clamp(roll, -maxTilt, maxTilt), clamp(pitch, -maxTilt, maxTilt), yaw);
    this.#thrust = thrust;
  }

  /** Advances by one timestep, and says whether the body touched a solid as that began. */
  step() {
    this.#driveRotors();
    this.#applyDrag();
    mujoco.mj_step(this.#model, this.#data);
    this.steps++;
    return this.#data.ncon > 0;
  }

  #driveRotors() {
    const { ctrl } = this.#arrays;
    const { maxThrust, lagUp, lagDown } = x500.rotor;
    const wanted = torque(this.#law, this.attitude, this.#setpoint, this.bodyRates);
    let saturated = false;
    for (let i = 0; i < rotors.length; i++) {
      const asked = mix(i, this.#thrust, wanted);
      const target = clamp(asked, 0, maxThrust);
      saturated ||= target !== asked;
      ctrl[i] = target + (ctrl[i] - target) * Math.exp(-this.timestep / (target > ctrl[i] ? lagUp : lagDown));
    }
    this.saturatedSteps += Number(saturated);
  }

  #applyDrag() {
    const { qvel, xfrc_applied } = this.#arrays;
    const x = qvel[0] - this.wind[0];
    const y = qvel[1] - this.wind[1];
    const z = qvel[2] - this.wind[2];
    const factor = -(x500.drag.linear + x500.drag.quadratic * Math.sqrt(x * x + y * y + z * z));
    // The first six numbers are the world's.
    xfrc_applied[6] = factor * x;
    xfrc_applied[7] = factor * y;
    xfrc_applied[8] = factor * z;
  }

  /** The names of the solids in MuJoCo's contacts of the last step. */
  contacts() {
    const list = this.#data.contact;
    /** @type {Set<string>} */
    const names = new Set();
    for (let i = 0; i < list.size(); i++) {
      const contact = list.get(i);
      if (contact) {
        names.add(this.#names[Math.min(contact.geom1, contact.geom2)]);
        contact.delete();
      }
    }
    list.delete();
    return [...names];
  }

  /**
   * MuJoCo's distance from the body to the nearest solid as the last step began, or the limit if that is less.
   * @param {number} limit
   */
  clearance(limit) {
    /** @type {Float64Array[]} */
    const [centers, radii] = [this.#data.geom_xpos, this.#model.geom_rbound];
    const body = this.#names.length;
    const [x, y, z] = centers.subarray(3 * body);
    let least = limit;
    for (let i = 0; i < body; i++) {
      const apart = Math.sqrt(
        (centers[3 * i] - x) ** 2 + (centers[3 * i + 1] - y) ** 2 + (centers[3 * i + 2] - z) ** 2,
      );
      // A plane has no bounding sphere, and its radius is zero.
      if (radii[i] === 0 || apart - radii[i] - radii[body] < least) {
        least = Math.min(least, mujoco.mj_geomDistance(this.#model, this.#data, i, body, least, null));
      }
    }
    return least;
  }

  /** Frees MuJoCo's memory, which is not collected. */
  close() {
    this.#data.delete();
    this.#model.delete();
  }
}
