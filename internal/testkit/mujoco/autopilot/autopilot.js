// A stand-in for PX4 on the plant, written from PX4's documentation and source. It has two modes, Hold and Offboard.

import { gravity, rotors, x500 } from "../plant/airframe.js";
import { clamp, fromEuler, multiply } from "../plant/rotation.js";
import { common, make, minimal } from "./codec.js";
import { anglesFromNED, milliseconds, reports, swap } from "./reports.js";

/** @import { MavLinkData } from "node-mavlink" */
/** @import { Plant } from "../plant/plant.js" */
/** @import { Vector } from "../plant/rotation.js" */
/** @import { Estimate } from "./reports.js" */

export const system = 1;
const customModes = { hold: (4 << 16) | (3 << 24), offboard: 6 << 16 };
const fullThrust = rotors.length * x500.rotor.maxThrust;
/** The seconds of setpoints that offboard mode needs first, and COM_OF_LOSS_T. */
const proofOfLife = 1;
const lossTimeout = 1;
const uptime = 321;

/**
 * @typedef {object} Settings
 * @property {(keyof typeof reports)[]} reports
 * @property {boolean} answers Whether it answers TIMESYNC and requests for rates.
 * @property {Record<"position" | "velocity" | "tilt" | "rate", number>} noise The most on each axis.
 */

export class Autopilot {
  /** @type {keyof typeof customModes} */
  mode = "hold";
  /** Whether the loss of setpoints ended offboard mode. */
  failsafe = false;
  /** What the estimator adds to the position, and how often it has been reset. */
  shift = [0, 0, 0];
  resets = 0;
  /** Whether the estimator still reports. */
  estimating = true;
  /** @type {MavLinkData[]} */
  outbox = [];
  #plant;
  #settings;
  #random;
  #streams;
  #streamBegan = 0;
  #lastSetpoint = -Infinity;
  /** Its own loop holds a place, follows a velocity, or stands aside. @type {{ place?: Vector, velocity?: Vector }} */
  #target;
  #integral = [0, 0, 0];
  #yaw;
  #thrust = x500.mass * gravity;

  /** @param {Plant} plant @param {Settings} settings @param {() => number} random */
  constructor(plant, settings, random) {
    const { x, y, z, yaw } = plant.state();
    this.#plant = plant;
    this.#settings = settings;
    this.#random = random;
    this.#target = { place: [x, y, z] };
    this.#yaw = yaw;
    /** @type {{ id: number, rate: number, write: (e: Estimate) => MavLinkData, estimated?: boolean }[]} */
    const streams = [
      { id: minimal.Heartbeat.MSG_ID, rate: 1, write: () => this.heartbeat() },
      {
        id: common.SystemTime.MSG_ID,
        rate: 5,
        write: (e) => make(common.SystemTime, { timeUnixUsec: 0n, timeBootMs: milliseconds(e) }),
      },
      {
        id: common.ExtendedSysState.MSG_ID,
        rate: 5,
        write: () => make(common.ExtendedSysState, { landedState: common.MavLandedState.IN_AIR }),
      },
      {
        id: common.AttitudeTarget.MSG_ID,
        rate: 10,
        write: () => make(common.AttitudeTarget, { thrust: this.#thrust / fullThrust }),
      },
      {
        id: common.CurrentMode.MSG_ID,
        rate: 0,
        write: () => make(common.CurrentMode, { customMode: customModes[this.mode] }),
      },
      ...settings.reports.map((name) => ({ ...reports[name], estimated: true })),
    ];
    this.#streams = streams.map((stream) => ({ ...stream, due: 0 }));
  }

  get time() {
    return uptime + this.#plant.time;
  }

  heartbeat() {
    const { MavAutopilot, MavModeFlag, MavType } = minimal;
    const baseMode = MavModeFlag.SAFETY_ARMED | MavModeFlag.CUSTOM_MODE_ENABLED;
    return make(minimal.Heartbeat, {
      type: MavType.QUADROTOR,
      autopilot: MavAutopilot.PX4,
      baseMode,
      customMode: customModes[this.mode],
    });
  }

  /**
   * The pilot's switch. Offboard mode is denied unless setpoints are coming.
   * @param {keyof typeof customModes} mode
   */
  select(mode) {
    if (mode === "hold") {
      [this.mode, this.#target] = [mode, { velocity: [0, 0, 0] }];
    } else if (this.time - this.#lastSetpoint < 0.5 && this.time - this.#streamBegan > proofOfLife) {
      this.mode = mode;
    }
    return this.mode === mode;
  }

  /**
   * Throws for a message that could arm the vehicle or change its mode, or that PX4 would misread.
   * @param {MavLinkData} m
   */
  receive(m) {
    if (m instanceof common.SetAttitudeTarget) {
      if (Number(m.typeMask) !== 7 || Math.abs(Math.hypot(...m.q) - 1) > 1e-6 || !(m.thrust >= 0 && m.thrust <= 1)) {
        throw new Error(`a bad setpoint: ${JSON.stringify(m)}`);
      }
      if (this.#obeys(m)) {
        const [roll, pitch, yaw] = anglesFromNED(m.q);
        [this.#target, this.#yaw, this.#thrust] = [{}, yaw, m.thrust * fullThrust];
        this.#plant.command(roll, pitch, this.#thrust, yaw);
      }
    } else if (
      m instanceof common.SetPositionTargetLocalNed &&
      Number(m.typeMask) === 0xdc7 &&
      m.coordinateFrame === common.MavFrame.LOCAL_NED
    ) {
      if (this.#obeys(m)) {
        this.#target = { velocity: swap([m.vx, m.vy, m.vz]) };
      }
    } else if (m instanceof common.CommandLong && m.command === common.MavCmd.SET_MESSAGE_INTERVAL) {
      const stream = this.#streams.find(({ id }) => id === m._param1);
      if (stream && this.#settings.answers) {
        stream.rate = 1e6 / m._param2;
      }
    } else if (m instanceof common.TimeSync) {
      if (this.#settings.answers) {
        this.outbox.push(make(common.TimeSync, { tc1: BigInt(Math.round(this.time * 1e9)), ts1: m.ts1 }));
      }
    } else if (!(m instanceof minimal.Heartbeat)) {
      throw new Error(`it was sent ${m.constructor.name}`);
    }
  }

  /** @param {{ targetSystem: number, targetComponent: number }} setpoint */
  #obeys({ targetSystem, targetComponent }) {
    if (targetSystem !== system || targetComponent !== 1) {
      return false;
    }
    if (this.time - this.#lastSetpoint > 0.5) {
      this.#streamBegan = this.time;
    }
    this.#lastSetpoint = this.time;
    return this.mode === "offboard";
  }

  /** Runs the failsafe, its own loop and the streams. @param {number} dt */
  update(dt) {
    if (this.mode === "offboard" && this.time - this.#lastSetpoint > lossTimeout) {
      this.failsafe = this.select("hold");
    }
    this.#steer(dt);
    const estimate = this.#estimate();
    for (const stream of this.#streams) {
      if (stream.rate > 0 && this.time >= stream.due && (this.estimating || !stream.estimated)) {
        stream.due = Math.max(stream.due + 1 / stream.rate, this.time + 0.5 / stream.rate);
        this.outbox.push(stream.write(estimate));
      }
    }
  }

  /** @param {number} dt */
  #steer(dt) {
    const { x, y, z, vx, vy, vz } = this.#plant.state();
    const { place, velocity } = this.#target;
    const wanted = velocity ?? place?.map((p, i) => p - [x, y, z][i]);
    if (!wanted) {
      return;
    }
    const errors = [vx, vy, vz].map((v, i) => wanted[i] - v);
    this.#integral = this.#integral.map((sum, i) => clamp(sum + errors[i] * dt, -1, 1));
    const [east, north, lift] = errors.map(
      (e, i) => clamp(2.5 * e + this.#integral[i], -6, 6) + (i === 2 ? gravity : 0),
    );
    const [sin, cos] = [Math.sin(this.#yaw), Math.cos(this.#yaw)];
    const [forward, left] = [cos * east + sin * north, cos * north - sin * east];
    this.#thrust = x500.mass * Math.hypot(east, north, lift);
    this.#plant.command(
      Math.atan2(-left, Math.hypot(forward, lift)),
      Math.atan2(-forward, lift),
      this.#thrust,
      this.#yaw,
    );
  }

  /** @returns {Estimate} */
  #estimate() {
    const { x, y, z, vx, vy, vz } = this.#plant.state();
    const { noise } = this.#settings;
    /** @type {(v: number[], most: number) => Vector} */
    const blur = ([a, b, c], most) => [
      a + most * (2 * this.#random() - 1),
      b + most * (2 * this.#random() - 1),
      c + most * (2 * this.#random() - 1),
    ];
    return {
      time: this.time,
      position: blur([x + this.shift[0], y + this.shift[1], z + this.shift[2]], noise.position),
      velocity: blur([vx, vy, vz], noise.velocity),
      attitude: multiply(fromEuler(...blur([0, 0, 0], noise.tilt)), this.#plant.attitude),
      rates: blur(this.#plant.bodyRates, noise.rate),
      resets: this.resets,
    };
  }
}
