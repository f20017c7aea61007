// What the page says of a flight that went wrong. Expected values come from what the command printed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { palette } from "#palette";
import { choose, open, scratch, settle, tubeplan } from "./harness.js";
import { findColours, numbersIn, timeOf } from "./probes.js";
import { doorway, post } from "./scenes.js";

const small = { width: 640, height: 520 };

/** Runs a command with --html and --json. @param {number} code @param {string[]} args */
function report(code, ...args) {
  const path = scratch(".html");
  const stdout = tubeplan(code, ...args, "--html", path, "--json");
  return { path, said: JSON.parse(stdout) };
}

test("the warnings and the contact are on the first screen, and the contact is marked where it was", async (t) => {
  const log = scratch(".csv");
  const { path, said } = report(1, "fly", "forest", "--wind", "8", "--csv", log);
  const page = await open(t, path, { hash: "t=20&view=top", ...small });
  const contact = said.violations.find((/** @type {{kind: string}} */ { kind }) => kind === "contact");
  assert.match(said.warnings[0], /wind/);
  for (const text of [...said.warnings, contact.detail]) {
    const box = await page.locator("header").getByText(text).last().boundingBox();
    assert.ok(box && box.y + box.height < small.height / 2, text);
  }
  assert.doesNotMatch(await page.innerText("#caption"), /proof keeps/);

  await page.getByRole("button", { name: "Show" }).click();
  await settle(page);
  assert.equal(await timeOf(page), Number(contact.time.toFixed(1)));
  const [header, ...rows] = readFileSync(log, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  const row = rows.find(([time]) => Number(time) >= contact.time - 1e-9) ?? [];
  const [, y] = await numbersIn(page, "#place");
  assert.ok(Math.abs(y - Number(row[header.indexOf("y")])) < 0.3);
  for (const view of ["Top", "Orbit", "Chase"]) {
    await choose(page, view);
    assert.match(await page.locator(".label").innerText(), /^contact at/);
    const { mark, flown } = await findColours(page, { mark: palette.limit, flown: palette.flown }, 4);
    // The ring is 32 pixels across, about the vehicle at the end of its trail.
    const x = mark.left + mark.width / 2;
    assert.ok(
      Math.abs(mark.width - 33) < 4 && x > flown.left && x < flown.left + flown.width,
      `${view}: ${JSON.stringify({ mark, flown })}`,
    );
  }
});

test("the run that the header blames is in the menu, and is followed", async (t) => {
  const page = await open(t, report(1, "fly", "forest", "--runs", "20", "--wind", "0.3").path, {
    hash: "t=0&view=top",
    ...small,
  });
  const blamed = (await page.innerText("#fault")).match(/run \d+/)?.[0];
  assert.equal((await page.inputValue("#run")).split(":")[0], blamed);
});

test("a smoothed flight has one length, which is the report's", async (t) => {
  const scene = scratch(".json", JSON.stringify({ ...post(), model: "x500-indoor" }));
  for (const command of ["fly", "plan"]) {
    const { path, said } = report(0, command, scene);
    const page = await open(t, path, { hash: "t=1000&view=top", ...small });
    const length = `${said.length.toFixed(2)} m`;
    for (const part of ["#facts", "#report"]) assert.ok((await page.innerText(part)).includes(length), part);
    assert.ok((await numbersIn(page, "#place"))[0] > 12.5, "it ends at the goal");
    assert.equal((await page.innerText("#verdict")) === "Planned, not flown", command === "plan");
  }
});

test("with no way, the tightest place is marked with its width and the width needed", async (t) => {
  const { path, said } = report(1, "fly", scratch(".json", JSON.stringify(doorway(1))));
  const page = await open(t, path, { hash: "view=top", ...small });
  const { needed } = said.tightest;
  assert.match(await page.innerText("#fault"), /1.00 m wide at its tightest/);
  const colours = { wall: palette.wall, needed: palette.clear, ring: palette.limit, vehicle: palette.flown };
  const seen = await findColours(page, colours, 2);
  // From the vehicle, the door is 6 m east and 2 m north. The roof is cut away, so the wall is all that is dark.
  const metre = (seen.wall.left - seen.vehicle.x) / 6;
  const found = [seen.needed.x - seen.vehicle.x, seen.vehicle.y - seen.needed.y, seen.needed.height].map(
    (pixels) => pixels / metre,
  );
  assert.ok(
    [6.2, 2, needed].every((want, i) => Math.abs(found[i] - want) < 0.3),
    `${found}: ${JSON.stringify(seen)}`,
  );
  for (const view of ["Top", "Orbit", "Close-up"]) {
    await choose(page, view);
    assert.equal(await page.locator(".label:visible").innerText(), `1.00 m wide, ${needed.toFixed(2)} m needed`);
    assert.ok((await findColours(page, colours, 2)).ring.count > 50, view);
  }
});
