// Judges a flight, and sums up many.

import { errorOf } from "./flight.js";

/** @import { Trial } from "./conditions.js" */
/** @import { Flight, Forces, Row } from "./flight.js" */
/** @import { Loaded, Server } from "./serve.js" */

/**
 * @typedef {object} Verdict
 * @property {string} scene
 * @property {Trial} trial
 * @property {string[]} faults Empty if the flight kept the promise.
 * @property {string[]} contacts
 * @property {number} seconds
 * @property {number[]} error The largest on each axis.
 * @property {number[]} share That over the reach.
 * @property {number} V The largest, of the true state.
 * @property {Forces} [forceError] The largest, for a multirotor.
 * @property {number} clearance The least distance from the body to a solid.
 * @property {number} speed The greatest.
 * @property {number} tilt The greatest, in degrees.
 * @property {number} rotorsSaturated The share of the time.
 */

/**
 * NaN wins, and so passes no check.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} of
 */
const peak = (items, of) => items.reduce((most, item) => Math.max(most, of(item)), 0);

/**
 * A step's V is that of its noisy measurement, so the true states go through the controller afterwards.
 * @type {(server: Server, states: string[], rows: Row[]) => Promise<number>}
 */
async function trueV(server, states, rows) {
  const requests = rows.map(({ t, truth }) => ({ t, state: states.map((name) => truth[name]) }));
  const replies = await server.askAll("step", requests);
  if (
    replies.some(({ reference }, k) => reference.position.some((x, i) => x !== rows[k].reply.reference.position[i]))
  ) {
    throw new Error("the reference is not the same when a flight's steps are asked again");
  }
  return peak(replies, ({ V }) => V ?? Infinity);
}

/** @type {(loaded: Loaded) => { way: keyof Forces, stated: number }[]} */
function statedErrors({ disturbances = [] }) {
  /** @type {(name: string) => number} */
  const norm = (name) => disturbances.find(({ names }) => names.includes(name))?.norm ?? 0;
  return [
    { way: "level", stated: norm("error_x") },
    { way: "vertical", stated: norm("error_z") },
  ];
}

/** @type {(server: Server, loaded: Loaded, scene: string, trial: Trial, flight: Flight) => Promise<Verdict>} */
export async function judge(server, loaded, scene, trial, { rows, ...flight }) {
  const { states, reach } = loaded;
  const error = reach.map((_, i) => peak(rows, (row) => Math.abs(errorOf(row)[i])));
  const share = error.map((e, i) => e / reach[i]);
  const V = await trueV(server, states, rows);
  const alarm = rows.find(({ reply }) => reply.warning || !["inside", "uncertain"].includes(reply.status));
  const faults = [
    ...flight.contacts.map((name) => `touched ${name}`),
    ...share.flatMap((s, i) => (s <= 1 ? [] : [`used ${percent(s)} of the reach in ${"xyz"[i]}`])),
    ...(V <= 1 ? [] : [`V reached ${V.toFixed(2)}`]),
    ...statedErrors(loaded).flatMap(({ way, stated }) => {
      const found = flight.forceError?.[way] ?? 0;
      return found <= stated ? [] : [`the ${way} force error reached ${found.toFixed(3)} N, and ${stated} N is stated`];
    }),
    ...(alarm ? [`at ${alarm.t} s the controller said: ${alarm.reply.warning ?? alarm.reply.status}`] : []),
  ];
  const speed = peak(rows, ({ truth }) => Math.hypot(truth.vx, truth.vy, truth.vz));
  const tilt = (peak(rows, ({ truth }) => Math.acos(Math.cos(truth.roll) * Math.cos(truth.pitch))) * 180) / Math.PI;
  return { scene, trial, faults, ...flight, seconds: rows.at(-1)?.t ?? 0, error, share, V, speed, tilt };
}

/** @type {(share: number) => string} */
const percent = (share) => `${(100 * share).toFixed(0)}%`;

/** @type {(verdict: Verdict) => string} */
export function describe({ scene, trial, faults, share, V, seconds }) {
  const { seed, mass, wind, noise, sensorDelay, jitter, rates } = trial;
  const conditions = `mass ${percent(mass)}, wind ${wind}, noise ${noise}, sensor ${sensorDelay} ms ${jitter}, ${rates} rates`;
  const result = `${seconds.toFixed(1)} s, reach ${share.map(percent).join(" ")}, V ${V.toFixed(2)}`;
  return [`seed ${seed}, ${scene} (${conditions}): ${result}`, ...faults].join("\n  FAULT: ");
}

/** @type {(verdicts: Verdict[], unplanned: number, loaded: Loaded) => string} */
export function summarise(verdicts, unplanned, loaded) {
  /** @type {(of: (verdict: Verdict) => number) => number} */
  const sum = (of) => verdicts.reduce((total, verdict) => total + of(verdict), 0);
  /** @type {(of: (verdict: Verdict) => number) => number} */
  const median = (of) => verdicts.map(of).sort((a, b) => a - b)[verdicts.length >> 1] ?? Number.NaN;
  const axes = loaded.reach.map((metres, i) => {
    const [most, typical] = [peak(verdicts, (v) => v.share[i]), median((v) => v.share[i])];
    return `reach in ${"xyz"[i]}: ${metres.toFixed(3)} m, used ${percent(most)} at most and ${percent(typical)} in the median flight`;
  });
  const forces = (verdicts.some((v) => v.forceError) ? statedErrors(loaded) : []).map(
    ({ way, stated }) =>
      `${way} force error: ${peak(verdicts, (v) => v.forceError?.[way] ?? 0).toFixed(3)} N, of ${stated} N stated`,
  );
  return [
    `flights: ${verdicts.length}, of ${(sum((v) => v.seconds) / 60).toFixed(1)} minutes in all; scenes with no plan: ${unplanned}`,
    `with a fault: ${sum((v) => Math.sign(v.faults.length))}; with a contact: ${sum((v) => Math.sign(v.contacts.length))}; past the reach: ${sum((v) => Number(!v.share.every((s) => s <= 1)))}`,
    ...axes,
    ...forces,
    `peak V: ${peak(verdicts, (v) => v.V).toFixed(2)}, and ${median((v) => v.V).toFixed(2)} in the median flight`,
    `least distance to a solid: ${verdicts.reduce((least, v) => Math.min(least, v.clearance), Infinity).toFixed(3)} m`,
    `greatest speed: ${peak(verdicts, (v) => v.speed).toFixed(1)} m/s; tilt: ${peak(verdicts, (v) => v.tilt).toFixed(0)}°; time with a rotor saturated: ${percent(peak(verdicts, (v) => v.rotorsSaturated))}`,
  ].join("\n");
}
