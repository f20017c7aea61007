// The page in Firefox, from a file. Headless Firefox has WebGL only if there is an X display, as under xvfb-run.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchFirefox } from "./browsers.js";
import { fly } from "./harness.js";
import { countVehiclePixels, findHiddenParts } from "./probes.js";
import { canopy } from "./scenes.js";

test("Firefox shows the vehicle in each view, obeys the keys and hides nothing", async (t) => {
  const path = fly(0, canopy());
  const browser = await launchFirefox();
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
  await page.setViewport({ width: 844, height: 340 });
  await page.goto(`${pathToFileURL(path)}#t=6`);
  await page.waitForFunction(() => document.getElementById("place")?.textContent);
  assert.deepEqual(await page.evaluate(findHiddenParts), []);
  for (const [i, view] of ["Orbit", "Top", "Chase"].entries()) {
    await page.keyboard.type(String(i + 1));
    assert.equal(await page.$eval("[aria-pressed=true]", (button) => button.textContent), view);
    const [seen] = await page.evaluate(countVehiclePixels, [6]);
    assert.ok(seen.orange > 20 && (view === "Top" || seen.black > 5), `${view}: ${JSON.stringify(seen)}`);
  }
  assert.deepEqual(faults, []);
});
