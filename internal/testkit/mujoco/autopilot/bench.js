// Joins `tubeplan link` to the stand-in autopilot, over two ports of the loopback.
//
// In lockstep, each datagram ends with a TIMESYNC request that is never lost, and time stands still until it
// is answered. So no result depends on the speed of the machine, but for how long the vehicle waits for its plan.

import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Autopilot, system } from "./autopilot.js";
import { Codec, common, make } from "./codec.js";
import { Radio } from "./radio.js";

/** @import { Plant } from "../plant/plant.js" */
/** @import { Settings } from "./autopilot.js" */
/** @import { Quality } from "./radio.js" */

const loopback = "127.0.0.1";
const stepsPerTick = 2;
/** The milliseconds after which the program is taken to hang. */
const hung = 600_000;

export class Bench {
  stdout = "";
  stderr = "";
  /** The program's exit code, once it has one. @type {number | undefined} */
  code;
  /** The solids that MuJoCo saw touched. @type {Set<string>} */
  contacts = new Set();
  /** The share of frames that are followed by a damaged copy. */
  damage = 0;
  #codec;
  #socket = createSocket("udp4");
  #port = 0;
  #began = 0;
  #random;
  #lockstep;
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #child;
  /** @type {Buffer[]} */
  #heard = [];
  #wake = () => {};

  /** @param {Plant} plant @param {Settings} settings @param {Quality} quality @param {() => number} random @param {boolean} lockstep */
  constructor(plant, settings, quality, random, lockstep) {
    this.plant = plant;
    this.#codec = new Codec(system, settings.key);
    this.autopilot = new Autopilot(plant, settings, random);
    this.down = new Radio({ ...quality }, random);
    this.up = new Radio({ ...quality }, random);
    this.#random = random;
    this.#lockstep = lockstep;
  }

  /** Starts the program, which may be again once it has ended. @param {string} program @param {string[]} args */
  async start(program, args) {
    if (this.#child) {
      await this.#when(() => this.#gone);
    } else {
      await once(this.#socket.bind(0, loopback), "listening");
      this.#socket.on("message", (datagram) => {
        this.#heard.push(datagram);
        this.#wake();
      });
    }
    [this.stdout, this.stderr, this.code, this.#heard] = ["", "", undefined, []];
    const child = spawn(
      program,
      ["link", ...args, "--mavlink", `udp://${loopback}:0`, ...(this.#lockstep ? ["--lockstep"] : [])],
      { timeout: hung, killSignal: "SIGKILL" },
    );
    this.#child = child;
    child.stdout.on("data", (text) => {
      this.stdout += text;
    });
    child.stderr.on("data", (text) => {
      this.stderr += text;
      this.#wake();
    });
    child.on("close", (code) => {
      // An empty datagram to ourselves comes after all that the program sent.
      this.code = code ?? -1;
      this.#socket.send("", this.#socket.address().port, loopback);
    });
    const listening = /listening at udp:\S+:(\d+)\n/;
    await this.#when(() => listening.test(this.stderr) || this.#gone);
    this.#port = Number(listening.exec(this.stderr)?.[1]);
    if (!this.#port) {
      throw new Error(this.stderr);
    }
    this.#socket.send(this.#codec.encode(this.autopilot.heartbeat(), 1), this.#port, loopback);
    this.#began = performance.now() / 1e3 - this.plant.time;
  }

  get #gone() {
    return this.#heard.at(-1)?.length === 0;
  }

  /** @param {() => boolean} condition */
  async #when(condition) {
    while (!condition()) {
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
      });
    }
  }

  /**
   * Runs until a condition holds, which must be within some seconds of the plant's time.
   * @param {() => boolean} condition @param {number} seconds
   */
  async until(condition, seconds) {
    for (const end = this.plant.time + seconds; !condition(); await this.#tick()) {
      if (this.plant.time > end) {
        throw new Error(`${condition} did not come true in ${seconds} s:\n${this.stderr}`);
      }
    }
  }

  /** @param {number} seconds */
  async run(seconds) {
    const end = this.plant.time + seconds;
    await this.until(() => this.plant.time >= end, seconds + 1);
  }

  /** Presses Ctrl-C. */
  async interrupt() {
    this.#child?.kill("SIGINT");
    await this.#when(() => this.#gone);
  }

  async #tick() {
    const { plant, autopilot } = this;
    for (const datagram of this.up.arrivals(plant.time)) {
      if (this.#codec.accepts(datagram)) {
        autopilot.receive(this.#codec.decode(datagram));
      }
    }
    for (let n = 0; n < stepsPerTick; n++) {
      for (const name of plant.step() ? plant.contacts() : []) {
        this.contacts.add(name);
      }
    }
    autopilot.update(stepsPerTick * plant.timestep);
    for (const message of autopilot.outbox.splice(0)) {
      const frame = this.#codec.encode(message);
      this.down.post(plant.time, frame);
      if (this.#random() < this.damage) {
        this.down.post(plant.time, Buffer.from(frame.map((byte, i) => (i === 13 ? byte ^ 0x40 : byte))));
      }
    }
    await this.#exchange(this.down.arrivals(plant.time));
  }

  /** @param {Buffer[]} frames */
  async #exchange(frames) {
    /** @type {(datagram: Buffer) => boolean} */
    const isAnswer = (datagram) => {
      const m = datagram.length > 0 && this.#codec.decode(datagram);
      return m instanceof common.TimeSync && m.tc1 !== 0n;
    };
    if (this.#lockstep) {
      frames.push(
        this.#codec.encode(make(common.TimeSync, { tc1: 0n, ts1: BigInt(Math.round(this.autopilot.time * 1e9)) }), 1),
      );
    }
    if (this.code === undefined && frames.length > 0) {
      this.#socket.send(Buffer.concat(frames), this.#port, loopback);
    }
    if (this.#lockstep) {
      await this.#when(() => this.#gone || this.#heard.some(isAnswer));
    } else {
      await sleep(Math.max(1e3 * (this.#began + this.plant.time) - performance.now(), 0));
    }
    const gone = this.#gone;
    const datagrams = this.#heard
      .splice(0, this.#heard.length - Number(gone))
      .filter((datagram) => !isAnswer(datagram));
    for (const [k, datagram] of datagrams.entries()) {
      // The program sends its last setpoints 10 ms apart, by a clock that lockstep does not stop.
      this.up.post(this.plant.time + (gone && this.#lockstep ? 0.01 * k : 0), datagram);
    }
  }

  async close() {
    if (this.#child && this.code === undefined) {
      this.#child.kill("SIGKILL");
    }
    await this.#when(() => this.#gone || !this.#child);
    this.#socket.close();
    this.plant.close();
  }
}
