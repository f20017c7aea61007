// Ties the parts of the page to one clock. An address that ends in #t=12&view=chase opens paused at that moment.

import { createCharts } from "#charts";
import { Clock } from "#clock";
import { byId } from "#dom";
import { parseFlight } from "#flight";
import { createStage } from "#stage";
import { showSummary } from "#summary";
import { createTransport } from "#transport";

const flight = parseFlight(byId("flight", HTMLScriptElement).text);
const wanted = new URLSearchParams(location.hash.slice(1));
let followed = flight.runs.at(0);
let draw = () => {};

showSummary(flight);
const clock = new Clock(flight.duration, () => draw());
const drawCharts = createCharts(flight, clock);
const drawTransport = createTransport(flight, clock, (run) => {
  followed = run;
  clock.redraw();
});
const drawStage = await createStage(flight, wanted.get("view"), () => clock.redraw());
draw = () => {
  drawCharts(followed);
  drawStage(clock.time, followed);
  drawTransport();
};

clock.seek(Number(wanted.get("t")) || 0);
clock.play(!wanted.has("t") && !matchMedia("(prefers-reduced-motion: reduce)").matches);
