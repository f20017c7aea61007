// How a view from above becomes a floor plan.

import { clamp } from "#numbers";

/** @import { Cutaway, Point } from "#flight" */

export class FlatCutaway {
  #cutaway;
  #on;

  /** @param {Cutaway} cutaway @param {boolean} on @param {Point} focus */
  constructor(cutaway, on, focus) {
    const step = (cutaway.tube[1] - cutaway.tube[0]) / 8; // so that the plan is drawn again only now and then
    this.#cutaway = cutaway;
    this.#on = on;
    /** The height of the storey that is shown. Null unless the flight passes over itself, and is cut. */
    this.storey = on && !cutaway.levels ? step * Math.round(focus[2] / step || 0) : null;
  }

  /**
   * Where a solid lies against the tube, if solids are cut.
   * @param {{min: number[], max: number[], z: Float32Array}} solid
   */
  sideOf({ min, max, z }) {
    if (!this.#on) return "whole";
    const level = this.storey ?? this.#levelAt((min[0] + max[0]) / 2, (min[1] + max[1]) / 2);
    const [low, high] = this.#cutaway.tube;
    if (z[0] > level + high) return "over";
    return z[1] > level + low ? "cut" : "under";
  }

  /** @param {number} x @param {number} y */
  #levelAt(x, y) {
    if (!this.#cutaway.levels) return 0;
    const { origin, step, columns, rows, values } = this.#cutaway.levels;
    const i = clamp(Math.floor((x - origin[0]) / step[0]), 0, columns - 1);
    const j = clamp(Math.floor((y - origin[1]) / step[1]), 0, rows - 1);
    return values[j * columns + i];
  }

  /** Whether a point of the flight is on the storey that is shown. @param {Point} point */
  holds(point) {
    const [low, high] = this.#cutaway.tube;
    return this.storey === null || Math.abs(point[2] - this.storey) < high - low;
  }

  /** The parts of a line that are on that storey. @param {Point[]} points */
  trace(points) {
    const path = new Path2D();
    let joined = false;
    for (const point of points) {
      const held = this.holds(point);
      if (held && joined) path.lineTo(point[0], point[1]);
      else if (held) path.moveTo(point[0], point[1]);
      joined = held;
    }
    return path;
  }
}
