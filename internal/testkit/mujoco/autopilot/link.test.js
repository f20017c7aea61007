// Flies `tubeplan link` on the stand-in autopilot. TUBEPLAN is the path of the program, and
// SCENES those of further scenes to fly, as JSON and parted as in PATH. SEED draws other noise and losses.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { Plant } from "../plant/plant.js";
import { Random } from "../referee/random.js";
import { Bench } from "./bench.js";
import { advised, defaults } from "./parameters.js";

/** @import { TestContext } from "node:test" */
/** @import { Settings } from "./autopilot.js" */
/** @import { Quality } from "./radio.js" */

const program = process.env.TUBEPLAN ?? "tubeplan";
const degree = Math.PI / 180;

const goal = [24, 3, 4];
const yard = {
  version: 1,
  model: "x500",
  region: { min: [-4, -8, 2], max: [28, 8, 6] },
  floor: 0,
  body: [0.7, 0.7, 0.3],
  start: { position: [0, 0, 3] },
  goal: { min: goal, max: goal },
  obstacles: [
    { box: { min: [8, -12, 0], max: [8.3, 2, 9] } },
    { cylinder: { center: [14, 3.5], radius: 0.4, z: [0, 9] } },
    { cylinder: { center: [19, 1], radius: 0.4, z: [0, 9] } },
  ],
};

const outdoors = { position: 0.03, velocity: 0.08, tilt: 0.7 * degree, rate: 2 * degree };
const indoors = { position: 0.01, velocity: 0.03, tilt: 0.35 * degree, rate: 2 * degree };
const good = { loss: 0, latency: 0.003, jitter: 0 };
const bad = { loss: 0.1, latency: 0.001, jitter: 0.016 };

/** @typedef {Partial<Settings> & { scene?: typeof yard, quality?: Quality, yaw?: number, mass?: number, wind?: number[], args?: string[], lockstep?: boolean }} Options */

/**
 * Starts the program, with the vehicle in a hover that is not quite at the scene's start.
 * @param {TestContext} t
 * @param {Options} options
 */
async function connect(
  t,
  { scene = yard, quality = good, yaw = 0.6, mass, wind = [0, 0, 0], args = [], lockstep = true, ...settings } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), "tubeplan-"));
  const [file, log, replay] = ["scene.json", "flight.csv", "flight.html"].map((name) => join(folder, name));
  writeFileSync(file, JSON.stringify(scene));
  const plant = new Plant({ position: scene.start.position.map((x, i) => x + [0.2, 0.1, 0.1][i]), scene, yaw, mass });
  const random = new Random(`${t.name} ${process.env.SEED ?? 0}`);
  const all = {
    reports: ["odometry", "position", "angles", "quaternion"],
    answers: true,
    parameters: advised,
    noise: outdoors,
    ...settings,
  };
  const bench = new Bench(plant, /** @type {Settings} */ (all), quality, () => random.between(), lockstep);
  t.after(async () => {
    await bench.close();
    rmSync(folder, { recursive: true });
  });
  plant.wind = wind;
  /** @param {string[]} more */
  const start = (...more) =>
    bench.start(program, [file, "--time-limit", "60", "--json", "--csv", log, "--html", replay, ...args, ...more]);
  await start();
  return { bench, log, replay, folder, start };
}

/** The pilot switches to offboard, as soon after two seconds as PX4 allows. @param {Bench} bench */
async function handOver(bench) {
  await bench.run(2);
  await bench.until(() => bench.autopilot.select("offboard"), 5);
}

/** @param {TestContext} t @param {Options} [options] */
async function engage(t, options) {
  const connected = await connect(t, options);
  await handOver(connected.bench);
  return connected;
}

/** @type {(bench: Bench) => number} */
const speed = ({ plant }) => Math.hypot(plant.state().vx, plant.state().vy, plant.state().vz);

/** @type {(bench: Bench) => number} */
const toGoal = ({ plant }) =>
  Math.hypot(plant.state().x - goal[0], plant.state().y - goal[1], plant.state().z - goal[2]);

/** The plant's time runs on while the search does, so the limits of this and of arrive are wide. @param {Bench} bench */
const underWay = (bench) => bench.until(() => bench.plant.state().x > 16, 600);

/** @param {Bench} bench */
async function arrive(bench) {
  await bench.until(() => bench.stderr.includes("arrived") || bench.code !== undefined, 600);
  assert.equal(bench.code, undefined, bench.stderr);
}

/** Waits for the program to end, and returns its answer. @param {Bench} bench @param {number} code */
async function answer(bench, code) {
  await bench.until(() => bench.code !== undefined, 5);
  assert.equal(bench.code, code, bench.stderr);
  assert.deepEqual([...bench.contacts], []);
  assert.doesNotMatch(bench.stderr, /^.{101}/m);
  return JSON.parse(bench.stdout);
}

/** Demands that the vehicle is stopped, and that the failsafe takes over. @param {Bench} bench */
async function rescued(bench) {
  assert.match(bench.stderr, /handing back/);
  const before = speed(bench);
  await bench.until(() => bench.autopilot.commander.failsafe, 1.5);
  assert.ok(speed(bench) < Math.max(before / 2, 0.5), `from ${before} to ${speed(bench)} m/s`);
}

/** @type {(log: string, bound?: string) => { status: string, findings: { kind: string }[] }} */
const audit = (log, bound = "x500") =>
  JSON.parse(spawnSync(program, ["audit", log, "--bound", bound, "--json"]).stdout.toString());

test("it flies in a wind, holds until the pilot takes over, and leaves a log that passes its audit", async (t) => {
  const { bench, log, replay } = await engage(t, { wind: [2.4, -3.2, 0], mass: 2.064 * 1.04 });
  await arrive(bench);
  await bench.run(3);
  const miss = toGoal(bench);
  bench.autopilot.select("hold");
  const flight = await answer(bench, 0);
  t.diagnostic(JSON.stringify(flight));
  assert.deepEqual([flight.status, flight.cause, flight.covered], ["arrived", "mode_changed", true]);
  assert.equal(flight.advice, undefined);
  assert.ok(miss < Math.max(...flight.plan.reach), `${miss} m from the goal`);
  assert.ok(Math.abs(bench.plant.state().yaw - 0.6) < 2 * degree);
  assert.ok(flight.timing.rate >= 50 && flight.timing.synced && flight.timing.mean_delay >= 2 * good.latency);
  assert.deepEqual(audit(log).findings, []);
  assert.match(readFileSync(replay, "utf8"), /^<!doctype html>/i);
});

for (const path of process.env.SCENES?.split(delimiter) ?? []) {
  /** @type {typeof yard & { name: string }} */
  const scene = JSON.parse(readFileSync(path, "utf8"));
  const [noise, wind, mass] = scene.model === "x500" ? [outdoors, 4, 0.952] : [indoors, 0.5, 1.05];
  test(`it flies ${scene.name} askew, in the full wind and at the limit of the mass`, async (t) => {
    const { bench, log } = await engage(t, {
      scene,
      noise,
      wind: [-wind, 0, 0],
      mass: mass * 2.064,
      yaw: Math.PI / 4,
      args: ["--hold", "1"],
    });
    await arrive(bench);
    const flight = await answer(bench, 0);
    t.diagnostic(JSON.stringify(flight));
    assert.deepEqual([flight.status, flight.covered, audit(log, scene.model).findings], ["arrived", true, []]);
  });
}

for (const [name, options] of /** @type {[string, Options][]} */ ([
  ["every report", { yaw: -2.2 }],
  ["odometry in the body's frame", { reports: ["bodyOdometry"], yaw: Math.PI }],
  ["position and a quaternion", { reports: ["position", "quaternion"], yaw: Math.PI / 2 }],
  ["position and angles, from an autopilot that answers nothing", { reports: ["position", "angles"], answers: false }],
])) {
  test(`it arrives with packets lost, late, reordered and damaged, on ${name}`, async (t) => {
    const { bench, log } = await engage(t, { ...options, quality: bad, wind: [0, 3, 0], args: ["--hold", "2"] });
    bench.damage = 0.05;
    await arrive(bench);
    const flight = await answer(bench, 0);
    t.diagnostic(JSON.stringify(flight));
    assert.deepEqual([flight.status, flight.cause], ["arrived", "held"]);
    assert.ok(toGoal(bench) < Math.max(...flight.plan.reach));
    for (const radio of [bench.up, bench.down]) {
      assert.ok(radio.lost > 0 && radio.overtaken > 0);
    }
    const late = audit(log).findings.some(({ kind }) => kind === "late");
    assert.equal(late, flight.timing.late > 0);
    assert.ok(!((late || !flight.timing.synced) && flight.covered));
    assert.equal(flight.timing.synced, options.answers ?? true);
    await rescued(bench);
  });
}

for (const [name, cause, fault, options] of /** @type {[string, string, (bench: Bench) => void, Options?][]} */ ([
  ["the state stops", "stale", ({ autopilot }) => Object.assign(autopilot, { estimating: false })],
  ["the link slows", "slow", ({ down }) => Object.assign(down.quality, { latency: 0.06 })],
  ["the GPS is lost", "invalid_estimate", ({ autopilot }) => Object.assign(autopilot, { gps: false })],
  [
    "a reset moves the estimate",
    "reset",
    ({ autopilot }) => Object.assign(autopilot, { resets: 1, shift: [0.14, 0, 0] }),
  ],
  ["the estimate jumps", "reset", ({ autopilot }) => autopilot.shift.fill(0.3), { reports: ["position", "angles"] }],
])) {
  test(`it hands back when ${name}`, async (t) => {
    const { bench, log } = await engage(t, options);
    await underWay(bench);
    fault(bench);
    const flight = await answer(bench, 1);
    assert.deepEqual([flight.status, flight.cause, flight.covered], ["handed_back", cause, false]);
    assert.ok(audit(log).status);
    await rescued(bench);
  });
}

test("it hands back when a gale takes V past 1", async (t) => {
  const { bench } = await engage(t);
  await underWay(bench);
  bench.plant.wind = [0, 24, 0];
  const flight = await answer(bench, 1);
  assert.deepEqual([flight.status, flight.cause, flight.peak_v > 1], ["handed_back", "outside_bound", true]);
  assert.match(flight.reason, /^V passed 1: it is 1\./);
  await bench.until(() => bench.autopilot.commander.failsafe, 1.5);
});

test("it hands back when it is interrupted, and keeps its log", async (t) => {
  const { bench, log } = await engage(t);
  await underWay(bench);
  await bench.interrupt();
  assert.equal((await answer(bench, 130)).cause, "interrupted");
  assert.ok(audit(log).status);
  await rescued(bench);
});

test("it lets go when the pilot changes the mode", async (t) => {
  const { bench } = await engage(t);
  await underWay(bench);
  bench.autopilot.select("hold");
  const flight = await answer(bench, 1);
  assert.deepEqual([flight.status, flight.reason], ["handed_back", "the mode changed to Hold"]);
});

test("it does not start from a place that the scene forbids", async (t) => {
  const { bench } = await engage(t, { args: ["--origin", "7,0,0"] });
  await bench.until(() => bench.code !== undefined, 600);
  const flight = await answer(bench, 1);
  assert.deepEqual([flight.status, flight.plan.status], ["not_started", "start_blocked"]);
  await rescued(bench);
});

for (const lacksCurrentMode of [false, true]) {
  test(`run again, it sends nothing until the pilot chooses another mode, ${lacksCurrentMode ? "without" : "with"} CURRENT_MODE`, async (t) => {
    const { bench, start } = await engage(t, { lacksCurrentMode });
    await bench.until(() => bench.stderr.includes("in offboard"), 10);
    await bench.interrupt();
    await rescued(bench);
    const { autopilot } = bench;
    const sent = autopilot.setpoints;
    await start();
    await bench.run(4);
    assert.deepEqual([autopilot.setpoints, autopilot.commander.mode], [sent, "hold"]);
    assert.match(bench.stderr, /waiting for the pilot to choose another mode/);
    autopilot.select("hold");
    await bench.until(() => bench.stderr.includes("ready for the pilot"), 3);
    assert.equal(autopilot.commander.mode, "hold");
  });
}

test("it offers nothing without a GPS, and says what is wrong with PX4's defaults", async (t) => {
  const { bench } = await connect(t, { parameters: defaults });
  bench.autopilot.gps = false;
  await bench.run(4);
  assert.equal(bench.autopilot.setpoints, 0);
  for (const words of ["no valid position", "COM_RC_OVERRIDE is 1", "COM_OBL_RC_ACT is 0"]) {
    assert.ok(bench.stderr.includes(words), bench.stderr);
  }
});

test("it measures 30 ms each way, and does not start", async (t) => {
  const { bench } = await engage(t, { quality: { ...good, latency: 0.03 } });
  await bench.until(() => bench.code !== undefined, 10);
  const { status, cause, timing } = await answer(bench, 1);
  assert.deepEqual([status, cause, timing.synced], ["not_started", "slow", true]);
  assert.ok(timing.mean_delay >= 0.06 && timing.mean_delay < 0.07, `${timing.mean_delay} s`);
});

test("it finds the thrust of the hover, and not of the spool-up", async (t) => {
  const { bench } = await connect(t, { args: ["--hover", "0.5"] });
  bench.autopilot.spooling = 3;
  await bench.until(() => bench.stderr.includes("hovers at"), 8);
  assert.ok(Math.abs(Number(/a thrust of ([\d.]+)/.exec(bench.stderr)?.[1]) - 0.592) < 0.006, bench.stderr);
});

test("it flies from 1 m through the routine reset of the heading", async (t) => {
  const region = { ...yard.region, min: [-4, -8, 1] };
  const scene = { ...yard, region, floor: -2, start: { position: [0, 0, 1] } };
  const { bench } = await engage(t, { scene, headingError: 2 * degree, args: ["--hold", "1"] });
  await arrive(bench);
  const flight = await answer(bench, 0);
  assert.deepEqual([bench.autopilot.resets, flight.covered], [1, true], bench.stderr);
});

test("it sees in flight that a tenth of the thrust is lost, as the audit does", async (t) => {
  const { bench, log } = await engage(t, { args: ["--hold", "1"] });
  await underWay(bench);
  bench.autopilot.power = 0.9;
  await arrive(bench);
  const flight = await answer(bench, 0);
  assert.deepEqual([flight.covered, flight.warnings], [false, ["vz fell by more than the bound's conditions allow"]]);
  assert.deepEqual(
    audit(log).findings.map(({ kind }) => kind),
    ["fell"],
  );
});

test("it asks for the key of an autopilot that signs, and flies with it", async (t) => {
  const key = Buffer.alloc(32, 7);
  const { bench, folder, start } = await connect(t, { key });
  assert.equal((await answer(bench, 1)).cause, "signing");
  writeFileSync(join(folder, "key"), key.toString("hex"));
  await start("--signing-key", join(folder, "key"), "--hold", "1");
  await handOver(bench);
  await arrive(bench);
  assert.equal((await answer(bench, 0)).covered, true);
});

test("in real time", { skip: !process.env.REAL_TIME && "it needs an idle machine, and REAL_TIME=1" }, async (t) => {
  const { bench } = await engage(t, { lockstep: false, wind: [0, 4, 0], args: ["--hold", "1"] });
  await arrive(bench);
  t.diagnostic(JSON.stringify(await answer(bench, 0)));
});
