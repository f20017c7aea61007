// The referee: flies tubeplan's plans in MuJoCo, and exits with 1 if a flight breaks the promise.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { drawTrial, limitsOf, withSignedDelay } from "./conditions.js";
import { fly } from "./flight.js";
import { drawScene, emptyScene } from "./scenes.js";
import { Server } from "./serve.js";
import { describe, judge, summarise } from "./verdict.js";

/** @import { Row } from "./flight.js" */
/** @import { Scene } from "./scenes.js" */
/** @import { Loaded } from "./serve.js" */

const usage = `usage: node referee/main.js [flags]
  --tubeplan PROGRAM  the program to judge (tubeplan)
  --vehicle NAME      whose conditions to fly in: ${Object.keys(limitsOf).join(" or ")} (x500)
  --bound BOUND       the bound, if not the vehicle's own
  --model NAME        that bound's model, if not the vehicle
  --scene FILE        a scene in JSON to fly each time, in place of seeded ones
  --flights N         how many (5)
  --seed N            the first seed (0)
  --mass FACTOR       the true mass over the nominal one, in place of 0.95 or 1.05
  --signed-delay      switch the delay in step with a chattering noise
  --unstamped         never send measured_at, which is outside the guarantee
  --out FOLDER        write each flight's log as SEED.csv, and all verdicts as verdicts.json`;

/** @type {(flag: string, text: string, valid: (x: number) => boolean) => number} */
function number(flag, text, valid) {
  if (text.trim() === "" || !valid(Number(text))) {
    throw new Error(`--${flag} cannot be "${text}"\n${usage}`);
  }
  return Number(text);
}

function readFlags() {
  const { values } = parseArgs({
    options: {
      tubeplan: { type: "string", default: "tubeplan" },
      vehicle: { type: "string", default: "x500" },
      bound: { type: "string" },
      model: { type: "string" },
      scene: { type: "string" },
      flights: { type: "string", default: "5" },
      seed: { type: "string", default: "0" },
      mass: { type: "string" },
      "signed-delay": { type: "boolean" },
      unstamped: { type: "boolean" },
      out: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (!Object.hasOwn(limitsOf, values.vehicle)) {
    throw new Error(`there is no vehicle "${values.vehicle}"\n${usage}`);
  }
  return {
    ...values,
    model: values.model ?? values.vehicle,
    flights: number("flights", values.flights, (n) => Number.isInteger(n) && n > 0),
    seed: number("seed", values.seed, (n) => Number.isSafeInteger(n) && n >= 0),
    mass: values.mass === undefined ? undefined : number("mass", values.mass, (x) => x > 0 && x < Infinity),
  };
}

/**
 * The log as `tubeplan audit` reads it: what the controller was told, and what it sent.
 * @type {(loaded: Loaded, rows: Row[]) => string}
 */
function table({ states, controls }, rows) {
  const lines = rows.map(({ t, measuredAt, state, reply }) => [t, measuredAt, ...state, ...reply.control]);
  return `${[["t", "measured_at", ...states, ...controls], ...lines].join("\n")}\n`;
}

/** @type {(server: Server, flags: ReturnType<typeof readFlags>) => Promise<boolean>} */
async function run(server, flags) {
  const { bound, model, out } = flags;
  /** @type {Scene | undefined} */
  const given =
    flags.scene === undefined
      ? undefined
      : { name: basename(flags.scene), ...JSON.parse(readFileSync(flags.scene, "utf8")), model };
  const loaded = await server.ask("load", { scene: given ?? emptyScene(model), bound });
  const verdicts = [];
  let unplanned = 0;
  for (let seed = flags.seed; verdicts.length < flags.flights; seed++) {
    const scene = given ?? drawScene(seed, model, loaded);
    if (!given) {
      await server.ask("load", { scene, bound });
    }
    const plan = await server.ask("plan");
    if (plan.status !== "solved") {
      console.log(`seed ${seed}, ${scene.name}: ${plan.status}: ${plan.reason}`);
      if (given || ++unplanned > 5 + verdicts.length) {
        throw new Error("there are too few plans to fly");
      }
      continue;
    }
    const trial = flags["signed-delay"] ? withSignedDelay(drawTrial(seed)) : drawTrial(seed);
    trial.mass = flags.mass ?? trial.mass;
    trial.stamped &&= !flags.unstamped;
    const flight = await fly(server, loaded, scene, plan.duration, trial, limitsOf[flags.vehicle]);
    const verdict = await judge(server, loaded, scene.name, trial, flight);
    verdicts.push(verdict);
    console.log(describe(verdict));
    if (out) {
      mkdirSync(out, { recursive: true });
      writeFileSync(join(out, `${seed}.csv`), table(loaded, flight.rows));
    }
  }
  console.log(summarise(verdicts, unplanned, loaded));
  if (out) {
    writeFileSync(join(out, "verdicts.json"), JSON.stringify(verdicts));
  }
  return verdicts.every(({ faults }) => faults.length === 0);
}

try {
  const flags = readFlags();
  if (flags.help) {
    console.log(usage);
  } else {
    const server = new Server(flags.tubeplan);
    process.exitCode = (await run(server, flags).finally(() => server.close())) ? 0 : 1;
  }
} catch (error) {
  console.error(`referee: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
}
