// The plant between its sensor and its actuator, run a millisecond at a time.

import { timetable } from "./conditions.js";
import { ForceError } from "./force-error.js";

/** @import { Plant } from "../plant/plant.js" */
/** @import { Trial } from "./conditions.js" */

export class Vehicle {
  /** @type {{ acts: number, command: number[], force?: number[] }[]} Controls on their way. None overtakes. */
  pending = [];
  /** @type {Record<number, Record<string, number>>} By the millisecond at which each was true. */
  readings = {};
  touched = false;
  /** @type {ForceError | undefined} From the first control that names a force. */
  forceError;
  #plant;
  #gyro;
  #sensor;
  #nextReading;

  /** @param {Plant} plant @param {Trial} trial */
  constructor(plant, trial) {
    this.#plant = plant;
    this.#gyro = trial.rates === "gyro";
    this.#sensor = timetable(trial);
    this.#nextReading = this.#sensor.next().value.measured;
  }

  /** @param {number} end The millisecond to stop at, unless a contact comes first. */
  runTo(end) {
    const plant = this.#plant;
    for (this.#sense(); plant.steps < end && !this.touched; this.#sense()) {
      this.#actuate();
      const { attitude } = plant;
      this.touched = plant.step();
      this.forceError?.step(plant.timestep, attitude, plant.thrust);
    }
  }

  #sense() {
    const plant = this.#plant;
    while (this.#nextReading === plant.steps) {
      const [forward, left] = plant.bodyRates;
      this.readings[plant.steps] = { ...plant.state(), ...(this.#gyro && { roll_rate: forward, pitch_rate: -left }) };
      this.#nextReading = this.#sensor.next().value.measured;
    }
  }

  #actuate() {
    for (; this.pending[0]?.acts <= this.#plant.steps; this.pending.shift()) {
      const { command, force } = this.pending[0];
      this.#plant.command(command[0], command[1], command[2]);
      if (force) {
        this.forceError ??= new ForceError(this.#plant.thrust);
        this.forceError.demand = force;
      }
    }
  }
}
