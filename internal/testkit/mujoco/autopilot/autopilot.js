// A stand-in for PX4 on the plant, written from PX4's documentation and source. It has two modes, Hold and Offboard.

import { gravity, rotors, x500 } from "../plant/airframe.js";
import { clamp, fromEuler, multiply } from "../plant/rotation.js";
import { common, make, minimal } from "./codec.js";
import { Commander } from "./commander.js";
import { paramValue } from "./parameters.js";
import { anglesFromNED, milliseconds, reports, swap } from "./reports.js";

/** @import { MavLinkData } from "node-mavlink" */
/** @import { Plant } from "../plant/plant.js" */
/** @import { Vector } from "../plant/rotation.js" */
/** @import { Estimate } from "./reports.js" */

export const system = 1;
const fullThrust = rotors.length * x500.rotor.maxThrust;
/** ESTIMATOR_STATUS's flags with a GPS, and once that has been lost. */
const [withGPS, noPosition] = [895, 869];
/** The height at which the estimator aligns its heading anew, once in a flight. */
const clearOfGround = 1.5;
const uptime = 321;

/**
 * @typedef {object} Settings
 * @property {(keyof typeof reports)[]} reports
 * @property {boolean} answers Whether it answers TIMESYNC, and requests for rates and parameters.
 * @property {Record<string, number>} parameters
 * @property {boolean} [lacksCurrentMode] As a board does that is built without the development dialect.
 * @property {number} [headingError] What its heading is off by, until it has climbed clear of the ground.
 * @property {Buffer} [key] With one it signs, and drops all that is not signed.
 * @property {Record<"position" | "velocity" | "tilt" | "rate", number>} noise The most on each axis.
 */

export class Autopilot {
  commander;
  /** How many setpoints have come. */
  setpoints = 0;
  /** Without a GPS the estimator says that its position is invalid, and goes on reporting it. */
  gps = true;
  /** The share of its thrust that the rotors give. */
  power = 1;
  /** The seconds of spooling up that are left. Until then the vehicle is still, and the thrust that it reports rises. */
  spooling = 0;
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
  #headingError;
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
    this.#headingError = settings.headingError;
    this.commander = new Commander(settings.parameters.COM_OF_LOSS_T);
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
        write: () => make(common.AttitudeTarget, { thrust: this.#thrust / fullThrust / (1 + this.spooling) }),
      },
      {
        id: common.EstimatorStatus.MSG_ID,
        rate: 1,
        write: (e) =>
          make(common.EstimatorStatus, {
            timeUsec: BigInt(Math.round(e.time * 1e6)),
            flags: this.gps ? withGPS : noPosition,
          }),
      },
      {
        id: common.CurrentMode.MSG_ID,
        rate: 0.5,
        write: () => make(common.CurrentMode, this.commander.customModes),
      },
      ...settings.reports.map((name) => ({ ...reports[name], estimated: true })),
    ];
    this.#streams = streams
      .filter(({ id }) => !(settings.lacksCurrentMode && id === common.CurrentMode.MSG_ID))
      .map((stream) => ({ ...stream, due: 0 }));
  }

  get time() {
    return uptime + this.#plant.time;
  }

  heartbeat() {
    const { MavAutopilot, MavModeFlag, MavState, MavType } = minimal;
    const baseMode = MavModeFlag.SAFETY_ARMED | MavModeFlag.CUSTOM_MODE_ENABLED;
    return make(minimal.Heartbeat, {
      type: MavType.QUADROTOR,
      autopilot: MavAutopilot.PX4,
      baseMode,
      customMode: this.commander.customModes.customMode,
      systemStatus: this.commander.failsafe ? MavState.CRITICAL : MavState.ACTIVE,
    });
  }

  /** The pilot's switch. @param {import("./commander.js").Mode} mode */
  select(mode) {
    return this.commander.select(mode, this.time);
  }

  /**
   * Throws for a message that could arm the vehicle, change its mode or write a parameter, or that PX4 would misread.
   * @param {MavLinkData} m
   */
  receive(m) {
    if (m instanceof common.SetAttitudeTarget) {
      if (Number(m.typeMask) !== 7 || Math.abs(Math.hypot(...m.q) - 1) > 1e-6 || !(m.thrust >= 0 && m.thrust <= 1)) {
        throw new Error(`a bad setpoint: ${JSON.stringify(m)}`);
      }
      if (this.#obeys(m)) {
        const [roll, pitch, yaw] = anglesFromNED(m.q);
        [this.#target, this.#yaw, this.#thrust] = [{}, yaw - (this.#headingError ?? 0), m.thrust * fullThrust];
        this.#plant.command(roll, pitch, this.power * this.#thrust, this.#yaw);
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
        // PX4 leaves the target of a reply unset, so that it holds whatever was on the stack.
        const garbage = { targetSystem: 0xa5, targetComponent: Math.floor(256 * this.#random()) };
        this.outbox.push(make(common.TimeSync, { tc1: BigInt(Math.round(this.time * 1e9)), ts1: m.ts1, ...garbage }));
      }
    } else if (m instanceof common.ParamRequestRead) {
      const value = this.#settings.parameters[m.paramId];
      if (this.#settings.answers && m.paramIndex === -1 && m.targetSystem === system && value !== undefined) {
        this.outbox.push(paramValue(m.paramId, value));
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
    this.setpoints++;
    this.commander.heard(this.time);
    return this.commander.mode === "offboard";
  }

  /** Runs the failsafe, its own loop and the streams. @param {number} dt */
  update(dt) {
    this.commander.update(this.time);
    if (this.commander.mode === "hold" && !this.#target.place) {
      this.#target = { velocity: [0, 0, 0] };
    }
    if (this.#headingError !== undefined && this.#plant.state().z > clearOfGround) {
      [this.#headingError, this.resets] = [undefined, this.resets + 1];
    }
    this.spooling = Math.max(this.spooling - dt, 0);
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
      attitude: multiply(fromEuler(...blur([0, 0, this.#headingError ?? 0], noise.tilt)), this.#plant.attitude),
      rates: blur(this.#plant.bodyRates, noise.rate),
      resets: this.resets,
    };
  }
}
