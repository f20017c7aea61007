// The controls under the stage: play, scrub, speed and run.

import { byId, element, setText } from "#dom";
import { pickAcross } from "#gestures";

/** @import { Clock } from "#clock" */
/** @import { Flight, Run } from "#flight" */

const speeds = [0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, 300];

/**
 * @param {Flight} flight @param {Clock} clock @param {(run: Run) => void} follow
 * @returns {(followed: Run | undefined) => void} Brings the controls up to the clock.
 */
export function createTransport(flight, clock, follow) {
  const [play, scrub, time] = [
    byId("play", HTMLButtonElement),
    byId("scrub", HTMLInputElement),
    byId("time", HTMLElement),
  ];
  byId("transport", HTMLElement).hidden = flight.track.length === 0;
  play.onclick = () => clock.play(!clock.playing);
  connectScrubber(scrub, clock);
  const end = clock.duration.toFixed(1);
  time.style.minWidth = `${2 * end.length + 3}ch`;
  offerSpeeds(clock);
  offerRuns(flight, follow);
  markEvents(flight);
  return (run) => {
    const menu = byId("run", HTMLSelectElement);
    if (run && flight.runs[menu.selectedIndex] !== run) menu.selectedIndex = flight.runs.indexOf(run);
    play.setAttribute("aria-label", clock.playing ? "Pause" : "Play");
    scrub.valueAsNumber = clock.time;
    setText(time, `${clock.time.toFixed(1)} / ${end} s`);
  };
}

/**
 * A slider jumps to a finger as it lands, though that may begin a scroll, so fingers are read as on a chart.
 * @param {HTMLInputElement} scrub @param {Clock} clock
 */
function connectScrubber(scrub, clock) {
  const thumb = 16; // pixels
  let touched = false;
  for (const type of /** @type {const} */ (["touchstart", "touchend", "touchcancel"])) {
    scrub.addEventListener(
      type,
      () => {
        touched = type === "touchstart";
      },
      { passive: true },
    );
  }
  scrub.max = String(clock.duration);
  scrub.oninput = () => (touched ? clock.redraw() : clock.seek(scrub.valueAsNumber));
  /** @param {number} x */
  const seek = (x) => {
    const { left, width } = scrub.getBoundingClientRect();
    clock.seek((clock.duration * (x - left - thumb / 2)) / (width - thumb));
  };
  pickAcross(scrub, seek, ["touch"]);
}

/** Starts at the least speed that shows the flight in a minute. @param {Clock} clock */
function offerSpeeds(clock) {
  const select = byId("speed", HTMLSelectElement);
  clock.speed = speeds.find((speed) => speed >= 1 && clock.duration / speed <= 60) ?? Math.max(...speeds);
  select.append(...speeds.map((speed) => new Option(`${speed}×`, String(speed), false, speed === clock.speed)));
  select.onchange = () => {
    clock.speed = Number(select.value);
  };
}

/** @param {Flight} flight @param {(run: Run) => void} follow */
function offerRuns({ runs }, follow) {
  const select = byId("run", HTMLSelectElement);
  select.hidden = runs.length < 2;
  select.append(...runs.map((run) => new Option(`run ${run.number}: ${outcomeOf(run)}`)));
  select.onchange = () => follow(runs[select.selectedIndex]);
}

/** @param {Run} run */
function outcomeOf({ violations, peakV }) {
  if (violations.some(({ contact }) => contact)) return "contact";
  return violations.length > 0 ? "not safe" : `peak V ${peakV.toFixed(2)}`;
}

/** Marks each sighting of obstacles, and each violation, above the scrubber. @param {Flight} flight */
function markEvents({ scene, runs, duration }) {
  /** @param {string} className @param {number[]} times */
  const marks = (className, times) =>
    Array.from(new Set(times.map((time) => Math.round((500 * time) / duration) / 5)), (percent) => {
      const mark = element("i", className);
      mark.style.left = `${percent}%`;
      return mark;
    });
  byId("events", HTMLElement).append(
    ...marks(
      "",
      scene.obstacles.flatMap(({ seen }) => (seen ? [seen] : [])),
    ),
    ...marks(
      "bad",
      runs.flatMap((run) => run.violations.map(({ time }) => time)),
    ),
  );
}
