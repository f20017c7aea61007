// What part of the plane a flat view shows.

import { clamp } from "#numbers";

/** @import { Changes } from "#gestures" */
/** @import { Box } from "#flight" */
/** @import { Moment } from "#stage" */
/**
 * @typedef {{x: number, y: number, scale: number, width: number, height: number}} Window Its middle, pixels a metre, and size.
 */

const untouched = () => ({ x: 0, y: 0, zoom: 1 });

export class FlatCamera {
  /** The user's changes to the whole view and to the chase view. */
  #changes = [untouched(), untouched()];
  #change = this.#changes[0];
  #scale = 1;
  #frame;
  #reach;

  /** @param {Box} frame @param {number} reach The chase view shows this far about the vehicle, in metres. */
  constructor(frame, reach) {
    this.#frame = frame;
    this.#reach = reach;
  }

  /** The whole view widens to hold a vehicle that strays from the frame. @param {Moment} moment @returns {Window} */
  window({ width, height, focus, chase }) {
    const min = [0, 1].map((k) => Math.min(this.#frame.min[k], focus[k]));
    const max = [0, 1].map((k) => Math.max(this.#frame.max[k], focus[k]));
    const [x, y] = chase ? focus : [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
    const fit = chase
      ? Math.min(width, height) / (2 * this.#reach)
      : 0.92 * Math.min(width / (max[0] - min[0]), height / (max[1] - min[1]));
    this.#change = this.#changes[chase ? 1 : 0];
    this.#scale = fit * this.#change.zoom;
    return { x: x + this.#change.x, y: y + this.#change.y, scale: this.#scale, width, height };
  }

  /** @param {number} across @param {number} down */
  drag(across, down) {
    this.#change.x -= across / this.#scale;
    this.#change.y += down / this.#scale;
  }

  /** @param {number} factor @param {number} x @param {number} y */
  zoom(factor, x, y) {
    const zoom = clamp(this.#change.zoom * factor, 0.02, 2000);
    const [aboutX, aboutY] = this.#change === this.#changes[0] ? [x, y] : [0, 0];
    this.drag(-aboutX, -aboutY);
    this.#scale *= zoom / this.#change.zoom;
    this.#change.zoom = zoom;
    this.drag(aboutX, aboutY);
  }

  reset() {
    Object.assign(this.#change, untouched());
  }

  /** @param {Changes} changes @param {boolean} chase */
  open({ zoom }, chase) {
    for (const change of this.#changes) Object.assign(change, untouched());
    this.#changes[chase ? 1 : 0].zoom = zoom;
  }
}
