// Ties the parts of the page to one clock.

import { parseAddress } from "#address";
import { createCharts } from "#charts";
import { Clock } from "#clock";
import { byId } from "#dom";
import { parseFlight } from "#flight";
import { obeyKeys } from "#keys";
import { Stage } from "#stage";
import { showSummary } from "#summary";
import { createTransport } from "#transport";

/** @import { Run } from "#flight" */

const flight = parseFlight(byId("flight", HTMLScriptElement).text);
let followed = flight.runs.at(0);
let draw = () => {};
const clock = new Clock(flight.duration, () => draw());

/** @param {Run | undefined} run */
function follow(run) {
  followed = run;
  clock.redraw();
}

/** Shows what the address asks for. A time pauses the flight there. */
function obeyAddress() {
  const address = parseAddress(location.hash);
  stage.open(address);
  follow(flight.runs.find(({ number }) => number === address.run) ?? flight.runs.at(0));
  clock.seek(address.time ?? 0);
  clock.play(address.time === null && !matchMedia("(prefers-reduced-motion: reduce)").matches);
}

showSummary(flight, (run, time) => {
  follow(run);
  clock.play(false);
  clock.seek(time);
});
const drawCharts = createCharts(flight, clock);
const drawTransport = createTransport(flight, clock, follow);
const stage = await Stage.create(flight, () => clock.redraw());
draw = () => {
  drawCharts(followed);
  stage.draw(clock.time, followed);
  drawTransport(followed);
};
obeyKeys(clock, stage);
addEventListener("hashchange", obeyAddress);
obeyAddress();
