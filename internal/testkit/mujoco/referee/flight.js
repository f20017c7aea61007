// Flies one plan of `tubeplan serve` on the plant, in simulated time.

import { x500 } from "../plant/airframe.js";
import { Plant } from "../plant/plant.js";
import { signedDelay, timetable } from "./conditions.js";
import { nearby } from "./nearby.js";
import { adversary } from "./patterns.js";
import { Vehicle } from "./vehicle.js";

/** @import { Limits, Trial } from "./conditions.js" */
/** @import { Scene } from "./scenes.js" */
/** @import { Loaded, Server, Stepped } from "./serve.js" */

/**
 * One step of the controller: what was true, what it was told, and what it answered.
 * @typedef {{ t: number, measuredAt: number, truth: Record<string, number>, state: number[], reply: Stepped }} Row
 * @typedef {{ level: number, vertical: number }} Forces
 * @typedef {{ rows: Row[], contacts: string[], clearance: number, rotorsSaturated: number, forceError?: Forces }} Flight
 */

/** A flight is given up this many metres from its reference. */
const lost = 5;

/** @type {(truth: Record<string, number>, names: string[], from: number[]) => number[]} */
const offset = (truth, names, from) => names.map((name, i) => truth[name] - from[i]);

/** @type {(row: Row) => number[]} */
export const errorOf = ({ truth, reply }) => offset(truth, ["x", "y", "z"], reply.reference.position);

/**
 * Flies until serve says that the plan has ended, or to the first contact.
 * @type {(server: Server, loaded: Loaded, scene: Scene, duration: number, trial: Trial, limits: Limits) => Promise<Flight>}
 */
export async function fly(server, { states, controls }, scene, duration, trial, limits) {
  if (scene.start.velocity?.some((v) => v !== 0)) {
    throw new Error("the plant starts at rest, and the scene does not");
  }
  const { attitudeLaw, mass } = trial;
  const { samples } = await server.ask("sample", { every: 0.1 });
  // The rest is for the body, and the gaps between samples.
  const obstacles = nearby(scene.obstacles ?? [], samples, lost + 3);
  const plant = new Plant({
    position: scene.start.position,
    scene: { ...scene, obstacles },
    mass: mass * x500.mass,
    attitudeLaw,
    timestep: 0.001,
  });
  const vehicle = new Vehicle(plant, trial);
  const disturb = adversary(trial, limits);
  const order = ["roll_c", "pitch_c", "thrust_c"].map((name) => controls.indexOf(name));
  /** @type {Row[]} */
  const rows = [];
  let clearance = lost;
  let known = { error: [0, 0, 0], drift: [0, 0, 0], travel: [0, 0, 0] };
  try {
    for (const { measured, asked, acts } of timetable(trial)) {
      vehicle.runTo(asked);
      if (vehicle.touched) {
        break;
      }
      const reading = vehicle.readings[measured];
      const [t, measuredAt] = [asked / 1000, measured / 1000];
      const { wind, noise } = disturb({ t, ...known });
      const state = states.map((name) => reading[name] + noise[name]);
      const reply = await server.ask("step", { t, state, measured_at: trial.stamped ? measuredAt : undefined });
      if (t > duration && reply.warning) {
        break;
      }
      const row = { t, measuredAt, truth: plant.state(), state, reply };
      const { velocity } = reply.reference;
      rows.push(row);
      known = { error: errorOf(row), drift: offset(row.truth, ["vx", "vy", "vz"], velocity), travel: velocity };
      clearance = plant.clearance(clearance);
      if (!(Math.hypot(...known.error) < lost)) {
        break;
      }
      plant.wind = wind;
      vehicle.pending.push({
        acts: trial.jitter === "signed" ? signedDelay(trial, asked, noise) : acts,
        command: order.map((i) => reply.control[i]),
        force: reply.force,
      });
    }
    const contacts = vehicle.touched ? plant.contacts() : [];
    return {
      rows,
      contacts,
      forceError: vehicle.forceError?.peak,
      clearance: vehicle.touched ? 0 : clearance,
      rotorsSaturated: plant.saturatedSteps / plant.steps,
    };
  } finally {
    plant.close();
  }
}
