// Marks the places where something went wrong, over any view and through any solid.

import { blank, byId, element } from "#dom";
import { through } from "#flat-pen";
import { contactsOf, poseAt } from "#motion";
import { clamp } from "#numbers";
import { palette } from "#palette";
import { sizeOf } from "#solid";

/** @import { Flight, Point, Run } from "#flight" */
/** @import { Moment, View } from "#stage" */
/** @typedef {{x: number, y: number, radius: number}} Circle In pixels. */
/** @typedef {{position: Point, label: HTMLElement, run?: Run}} Mark A run's has its label while that is followed. */

/** In pixels: a ring's radius, and the least length of the line from it to its label. */
const [radius, lead] = [16, 10];

export class Marks {
  #canvas = byId("marks", HTMLCanvasElement);
  /** @type {Mark[]} */
  #marks;
  #flight;

  /** @param {Flight} flight */
  constructor(flight) {
    this.#flight = flight;
    this.#marks = contactsOf(flight).map(({ run, time }) => ({
      run,
      position: poseAt(flight, run, time).position,
      label: element("p", "label", `contact at ${time.toFixed(2)} s`),
    }));
    const { gap } = flight;
    if (gap) this.#marks.push({ position: gap.place, label: element("p", "label", gap.label) });
    this.#canvas.hidden = this.#marks.length === 0;
    this.#canvas.after(...this.#marks.map(({ label }) => label));
  }

  /** @param {View} view @param {Moment} moment */
  draw(view, { run: followed, time, width, height }) {
    if (this.#canvas.hidden) return;
    const context = blank(this.#canvas, width, height);
    const vehicle = this.#vehicleOn(view, poseAt(this.#flight, followed, time).position);
    const widest = this.#drawGap(context, view);
    context.strokeStyle = palette.limit;
    for (const { position, label, run } of this.#marks) {
      const [x, y] = view.project(position) ?? [Number.NaN, Number.NaN];
      const shows = x >= 0 && x <= width && y >= 0 && y <= height;
      label.hidden = !shows || (run !== undefined && run !== followed);
      if (!shows) continue;
      context.beginPath();
      const ring = { x, y, radius: run ? radius : Math.max(radius, widest / 2 + 6) };
      context.arc(x, y, ring.radius, 0, 2 * Math.PI);
      if (!label.hidden) {
        const top = placeLabel(label, ring, vehicle, width, height);
        context.moveTo(x, top < y ? y - ring.radius : y + ring.radius);
        context.lineTo(x, top + label.offsetHeight / 2);
      }
      context.lineWidth = label.hidden ? 1 : 2.5;
      context.stroke();
    }
  }

  /**
   * Draws the width over the width needed, and returns that one's length in pixels.
   * @param {CanvasRenderingContext2D} context @param {View} view
   */
  #drawGap(context, view) {
    /** @param {Point[]} ends @param {string} strokeStyle @param {number} lineWidth */
    const bar = (ends, strokeStyle, lineWidth) => {
      const [from, to] = ends.map((end) => view.project(end));
      if (!from || !to) return 0;
      Object.assign(context, { strokeStyle, lineWidth });
      context.stroke(through([from, to], false));
      return Math.hypot(to[0] - from[0], to[1] - from[1]);
    };
    const needed = bar(this.#flight.gap?.needed ?? [], palette.clear, 9);
    bar(this.#flight.gap?.sides ?? [], palette.limit, 3);
    return needed;
  }

  /** A circle that holds the vehicle or its ring, in pixels. @param {View} view @param {Point} position */
  #vehicleOn(view, position) {
    const [x, y] = view.project(position) ?? [Infinity, Infinity];
    const half = Math.max(...sizeOf(this.#flight.vehicle)) / 2;
    const spans = [0, 1, 2].map((axis) => {
      const tip = view.project(/** @type {Point} */ (position.with(axis, position[axis] + half))) ?? [x, y];
      return Math.hypot(tip[0] - x, tip[1] - y) || 0;
    });
    return { x, y, radius: Math.max(...spans, radius) };
  }
}

/**
 * Puts a label over or under a ring, inside the stage and off the vehicle, and returns its top.
 * @param {HTMLElement} label @param {Circle} ring @param {Circle} vehicle
 * @param {number} width @param {number} height
 */
function placeLabel(label, { x, y, radius }, vehicle, width, height) {
  const { offsetWidth: across, offsetHeight: down } = label;
  const left = clamp(x - across / 2, 0, width - across);
  const level = Math.abs(left + across / 2 - vehicle.x) < across / 2 + vehicle.radius;
  /** @param {number} top */
  const free = (top) => !level || Math.abs(top + down / 2 - vehicle.y) >= down / 2 + vehicle.radius;
  const tops = [
    y - radius - lead - down,
    y + radius + lead,
    vehicle.y - vehicle.radius - lead - down,
    vehicle.y + vehicle.radius + lead,
  ];
  const top = tops.find((one) => one >= 0 && one + down <= height && free(one)) ?? 0;
  label.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
  return top;
}
