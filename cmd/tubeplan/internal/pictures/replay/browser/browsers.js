// Starts the Chromium or the Firefox that is on PATH, headless.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** The first program on PATH with one of some names. @param {string[]} names */
function find(...names) {
  const places = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => places.map((place) => join(place, name))).find((path) => existsSync(path));
  assert.ok(found, `there is no ${names[0]} on PATH`);
  return found;
}

export function launchChromium() {
  return chromium.launch({
    executablePath: find("chromium", "chromium-browser", "google-chrome"),
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-quic", "--enable-unsafe-swiftshader"],
  });
}

/** Playwright drives only its own build of Firefox, so Puppeteer drives this one, in a new profile with no network. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({
    browser: "firefox",
    executablePath: find("firefox-esr", "firefox"),
    timeout: 300_000,
    extraPrefsFirefox: {
      "app.normandy.enabled": false,
      "datareporting.policy.dataSubmissionEnabled": false,
      "dom.push.connection.enabled": false,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "network.dns.disabled": true,
      "network.proxy.type": 0,
      "network.trr.mode": 5,
      "webgl.force-enabled": true,
    },
  });
}
