// A chart of each channel against its range. Lines are drawn once, and only the cursor and the reading move.

import { blank, byId, element, setText } from "#dom";
import { pickAcross } from "#gestures";
import { between } from "#motion";
import { atScale, clamp } from "#numbers";
import { palette } from "#palette";

/** @import { Clock } from "#clock" */
/** @import { Flight, Run, Series } from "#flight" */

/** The room for labels on the right of a chart, in pixels. */
const gutter = 40;

/**
 * @param {Flight} flight @param {Clock} clock
 * @returns {(run: Run | undefined) => void} Brings the charts up to the clock.
 */
export function createCharts(flight, clock) {
  const grid = byId("charts", HTMLElement);
  grid.hidden = flight.runs.length === 0;
  const cells = flight.channels.length + (flight.channels.length % 2);
  grid.style.setProperty("--columns", String(Math.ceil(cells / Math.ceil(cells / 8))));
  const charts = flight.channels.map((_, index) => new Chart(flight, index, clock));
  charts[0].figure.classList.toggle("wide", cells > charts.length);
  grid.append(...charts.map((chart) => chart.figure));
  /** @type {Run | undefined} */
  let drawn;
  new ResizeObserver(() => {
    drawn = undefined;
    clock.redraw();
  }).observe(grid);
  return (run) => {
    if (!run) return;
    if (run !== drawn) for (const chart of charts) chart.draw(run);
    drawn = run;
    for (const chart of charts) chart.point(run, clock.time);
  };
}

class Chart {
  #canvas = element("canvas", "");
  #cursor = element("div", "cursor");
  #reading = element("span", "");
  #flight;
  #index;

  /** @param {Flight} flight @param {number} index @param {Clock} clock */
  constructor(flight, index, clock) {
    this.#flight = flight;
    this.#index = index;
    const { name, low, high } = flight.channels[index];
    const plot = element("div", "plot", this.#canvas, this.#cursor);
    plot.role = "img";
    plot.ariaLabel = `${name} over time, against its range of ${atScale(low, high - low)} to ${atScale(high, high - low)}`;
    pickAcross(plot, (x) => {
      const { left, width } = plot.getBoundingClientRect();
      clock.seek((clock.duration * (x - left)) / (width - gutter));
    });
    this.figure = element("figure", "", element("figcaption", "", element("b", "", name), this.#reading), plot);
  }

  /** @param {Run} followed */
  draw(followed) {
    const { runs, least, most, duration, channels } = this.#flight;
    const { low, high, kind } = channels[this.#index];
    const [width, height] = [this.#canvas.clientWidth - gutter, this.#canvas.clientHeight];
    const [bottom, top] = this.#range();
    const context = blank(this.#canvas, width + gutter, height);
    /** @param {number} value */
    const y = (value) => 3 + ((height - 6) * (top - value)) / (top - bottom);
    /** @param {Series} series */
    const points = ({ times, values }) =>
      Array.from(times, (t, i) => [(width * t) / (duration || 1), y(values[this.#index][i])]);
    /** @param {number[][]} corners */
    const trace = (corners) => {
      context.beginPath();
      for (const [across, down] of corners) context.lineTo(across, down);
    };

    context.fillStyle = "#f3f7fc";
    context.fillRect(0, y(high), width, y(low) - y(high));
    context.fillStyle = "#d5dbe2";
    trace([...points(most), ...points(least).reverse()]);
    context.fill();
    for (const run of [...runs.filter((other) => other !== followed), followed]) {
      context.strokeStyle = run === followed ? palette.flown : palette.others;
      context.lineWidth = run === followed ? 1.5 : 0.7;
      trace(points(run.series));
      context.stroke();
    }
    Object.assign(context, {
      lineWidth: 1,
      strokeStyle: palette.centre,
      fillStyle: palette.muted,
      textBaseline: "middle",
    });
    context.setLineDash([4, 3]);
    const limits = kind === "level" || kind === "usage" ? [high] : [high, low];
    const line = 11; // pixels: the labels keep this far apart, and inside the canvas
    let above = -line / 2;
    limits.forEach((limit, i) => {
      trace([0, width].map((across) => [across, Math.floor(y(limit)) + 0.5]));
      context.stroke();
      above = clamp(y(limit), above + line, height - line * (limits.length - i - 0.5));
      context.fillText(atScale(limit, high - low), width + 3, above + 1, gutter - 3);
    });
    context.setLineDash([]);
  }

  /** The channel's own range, widened to hold every run. */
  #range() {
    const { runs, least, most, channels } = this.#flight;
    let { low, high } = channels[this.#index];
    for (const { values } of [least, most, ...runs.map((run) => run.series)]) {
      for (const value of values[this.#index] ?? []) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return [low, high];
  }

  /** @param {Run} run @param {number} time */
  point({ series }, time) {
    this.#cursor.style.transform = `translateX(calc(${time / (this.#flight.duration || 1)} * (100% - ${gutter}px)))`;
    const column = series.values[this.#index];
    if (!column) return;
    const { low, high } = this.#flight.channels[this.#index];
    const { before, after, share } = between(series.times, 1, time);
    const value = (1 - share) * column[before] + share * column[after];
    const rounding = 1e-6 * Math.max(Math.abs(low), Math.abs(high)); // of a float32
    setText(this.#reading, atScale(value, (high - low) / 2));
    this.#reading.classList.toggle("bad", value < low - rounding || value > high + rounding);
  }
}
