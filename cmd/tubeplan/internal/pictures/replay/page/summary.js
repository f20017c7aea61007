// The words around the replay: verdict, facts, warnings, legend and report.

import { byId, element } from "#dom";
import { contactsOf } from "#motion";
import { obstacleColour, palette } from "#palette";

/** @import { Flight, Run } from "#flight" */

/** @param {Flight} flight @param {(run: Run, time: number) => void} goTo */
export function showSummary(flight, goTo) {
  const verdict = byId("verdict", HTMLElement);
  verdict.textContent = verdictOf(flight);
  verdict.classList.toggle("bad", flight.fault !== "");
  Object.assign(byId("fault", HTMLElement), { textContent: flight.fault, hidden: flight.fault === "" });
  showContact(flight, goTo);
  byId("warnings", HTMLElement).append(
    ...flight.warnings.map((warning) => element("li", "", element("b", "", "Warning: "), warning)),
  );
  byId("facts", HTMLElement).append(
    ...factsOf(flight).map(([name, value]) => element("div", "", element("dt", "", name), element("dd", "", value))),
  );
  byId("legend", HTMLElement).append(...legendOf(flight));
  byId("caption", HTMLElement).textContent = captionOf(flight);
  byId("report", HTMLElement).append(...flight.report.split("\n").map((line) => element("div", "", line)));

  const header = byId("header", HTMLElement);
  const measure = () => document.body.style.setProperty("--header", `${header.getBoundingClientRect().height}px`);
  measure();
  new ResizeObserver(measure).observe(header);
}

/**
 * The fault is only the first violation, and a contact matters more.
 * @param {Flight} flight @param {(run: Run, time: number) => void} goTo
 */
function showContact(flight, goTo) {
  const first = contactsOf(flight).at(0);
  if (!first) return;
  const { run, time, detail } = first;
  const note = byId("contact", HTMLElement);
  const button = Object.assign(element("button", "", "Show"), { onclick: () => goTo(run, time) });
  note.append(`Contact${flight.flown > 1 ? ` in run ${run.number}` : ""} at ${time.toFixed(2)} s: ${detail} `, button);
  note.hidden = false;
}

/** @param {Flight} flight */
function verdictOf({ runs, fault }) {
  if (runs.length === 0) return fault ? "No plan" : "Planned, not flown";
  if (runs[0].violations.length > 0) return "Not safe";
  return fault ? "Safe, but short of the goal" : "Reached the goal inside the bound";
}

/** @param {Flight} flight */
function factsOf({ flown, track, length, duration, peakV, leastDistance }) {
  if (track.length === 0) return [];
  const facts = [
    ["length", `${length.toFixed(2)} m`],
    ["time", `${duration.toFixed(1)} s`],
  ];
  if (flown > 0) facts.push(["peak V", peakV < 1000 ? peakV.toFixed(3) : peakV.toExponential(1)]);
  if (leastDistance !== null) facts.push(["least distance", `${leastDistance.toFixed(2)} m`]);
  if (flown > 1) facts.push(["runs", String(flown)]);
  return facts;
}

/** @param {Flight} flight */
function legendOf(flight) {
  const { flown, track, gap, senseRange, map, scene } = flight;
  const solids = scene.obstacles.length > 0 || scene.large !== null;
  /** @type {[shown: boolean, label: string, shape: string, paint: string][]} */
  const entries = [
    [flown > 0, "flown", "", palette.flown],
    [flown > 1, "other runs", "", palette.others],
    [track.length > 0, senseRange ? "committed plan" : "plan", "", palette.plan],
    [
      senseRange > 0 || gap !== null,
      gap ? "best way" : "nominal plan",
      "",
      `repeating-linear-gradient(90deg, ${palette.plan} 0 4px, transparent 4px 7px)`,
    ],
    [gap !== null, "tightest place", "ring", palette.limit],
    [gap !== null, "its width", "", palette.limit],
    [gap !== null, "width needed", "area", palette.clear],
    [true, "error bound", "area", `${palette.centre}90`],
    [true, "tube kept clear", "area", `${palette.clear}50`],
    [senseRange > 0, "sensing range", "", palette.sensed],
    [map !== null, "seen free", "area", `${palette.sensed}50`],
    [map !== null, "lidar returns", "area", palette.returns],
    [solids, "solid", "area", `linear-gradient(90deg, ${solidColours(scene)})`],
    [scene.cutaway.enclosed, "cut solid", "area", palette.wall],
    [solids && senseRange > 0, "solid, not yet seen", "area", `${palette.muted}28`],
    [scene.large?.hasUnknown ?? false, "unknown, so solid", "area", palette.unknown],
    [true, "goal", "area", `${palette.goal}90`],
    [contactsOf(flight).length > 0, "contact", "ring", palette.limit],
  ];
  return entries
    .filter(([shown]) => shown)
    .map(([, label, shape, paint]) => {
      const swatch = element("i", shape);
      swatch.style.background = paint;
      return element("li", "", swatch, label);
    });
}

/** The two ends of the colours that solids have. @param {Flight["scene"]} scene */
function solidColours({ planar, large, obstacles }) {
  if (!planar) return [obstacleColour(0), obstacleColour(1)];
  return [obstacles.length > 0 ? obstacleColour(1) : palette.wall, large ? palette.wall : obstacleColour(1)];
}

/** @param {Flight} flight */
function captionOf({ flown, runs, track, warnings }) {
  if (flown === 0)
    return `Nothing was flown. The vehicle is shown ${track.length > 0 ? "on the plan" : "at its start"}.`;
  const sentences = ["The charts show V, each relative state and each control, in SI units and radians."];
  if (runs[0].violations.length > 0)
    sentences.push(
      "The dashed lines are limits, which hold only under the bound's conditions. This flight was not safe.",
    );
  else if (warnings.length > 0)
    sentences.push("The dashed lines are limits. The proof may not cover this flight: see the warnings.");
  else sentences.push("The proof keeps each between its dashed lines.");
  if (flown > runs.length) {
    const failed = runs[0].violations.length > 0 ? "the first to fail in each way, and " : "";
    sentences.push(`${runs.length} of ${flown} runs are drawn: ${failed}the worst. The grey band holds them all.`);
  }
  return sentences.join(" ");
}
