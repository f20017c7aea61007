// The words around the replay: verdict, facts, legend and report.

import { byId, element } from "#dom";
import { palette } from "#palette";

/** @import { Flight } from "#flight" */

/** @param {Flight} flight */
export function showSummary(flight) {
  const verdict = byId("verdict", HTMLElement);
  verdict.textContent = verdictOf(flight);
  verdict.classList.toggle("bad", flight.fault !== "");
  Object.assign(byId("fault", HTMLElement), { textContent: flight.fault, hidden: flight.fault === "" });
  byId("facts", HTMLElement).append(
    ...factsOf(flight).map(([name, value]) => element("div", "", element("dt", "", name), element("dd", "", value))),
  );
  byId("legend", HTMLElement).append(...legendOf(flight));
  byId("caption", HTMLElement).textContent = captionOf(flight);
  byId("report", HTMLElement).append(...flight.report.split("\n").map((line) => element("div", "", line)));
}

/** @param {Flight} flight */
function verdictOf({ runs, fault }) {
  if (runs.length === 0) return fault ? "No plan" : "Planned, not flown";
  if (runs[0].violations.length > 0) return "Not safe";
  return fault ? "Safe, but short of the goal" : "Reached the goal inside the bound";
}

/** @param {Flight} flight */
function factsOf({ flown, length, duration, peakV, leastDistance }) {
  if (flown === 0) return [];
  const facts = [
    ["length", `${length.toFixed(2)} m`],
    ["time", `${duration.toFixed(1)} s`],
    ["peak V", peakV < 1000 ? peakV.toFixed(3) : peakV.toExponential(1)],
  ];
  if (leastDistance !== null) facts.push(["least distance", `${leastDistance.toFixed(2)} m`]);
  if (flown > 1) facts.push(["runs", String(flown)]);
  return facts;
}

/** @param {Flight} flight */
function legendOf({ flown, senseRange, map, scene }) {
  /** @type {[shown: boolean, label: string, shape: string, paint: string][]} */
  const entries = [
    [flown > 0, "flown", "", palette.flown],
    [flown > 0, senseRange ? "committed plan" : "plan", "", palette.plan],
    [
      senseRange > 0,
      "nominal plan",
      "",
      `repeating-linear-gradient(90deg, ${palette.plan} 0 4px, transparent 4px 7px)`,
    ],
    [true, "error bound", "area", `${palette.centre}90`],
    [true, "tube kept clear", "area", `${palette.clear}50`],
    [senseRange > 0, "sensing range", "", palette.sensed],
    [map !== null, "seen free", "area", `${palette.sensed}50`],
    [map !== null, "lidar returns", "area", palette.returns],
    [scene.large?.hasUnknown ?? false, "unknown, so solid", "area", palette.unknown],
    [true, "goal", "area", `${palette.goal}90`],
  ];
  return entries
    .filter(([shown]) => shown)
    .map(([, label, shape, paint]) => {
      const swatch = element("i", shape);
      swatch.style.background = paint;
      return element("li", "", swatch, label);
    });
}

/** @param {Flight} flight */
function captionOf({ flown, runs }) {
  if (flown === 0) return "Nothing was flown. The vehicle is shown at its start.";
  const some =
    flown > runs.length
      ? ` The worst ${runs.length} of ${flown} runs are drawn, and the grey band holds them all.`
      : "";
  return `The charts show V, each relative state and each control over the flight, in SI units and radians. The proof keeps each between its dashed lines.${some}`;
}
