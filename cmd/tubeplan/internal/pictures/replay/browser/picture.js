// Makes the README's picture: a screenshot of the forest's replay.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./browsers.js";

const moment = "t=4.2&view=chase&zoom=0.52&turn=-18&tilt=-5";
const folder = mkdtempSync(join(tmpdir(), "tubeplan-picture-"));
const browser = await launchChromium();
try {
  const path = join(folder, "forest.html");
  execFileSync("go", ["run", "../../..", "fly", "forest", "--html", path]);
  const page = await browser.newPage({ viewport: { width: 1200, height: 812 }, offline: true });
  await page.goto(`${pathToFileURL(path)}#${moment}`);
  await page.locator("#place", { hasText: "x" }).waitFor();
  await page.screenshot({
    path: "../../../../../docs/images/forest.png",
    clip: { x: 0, y: 0, width: 1200, height: 800 },
  });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
