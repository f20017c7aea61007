// A lidar's map from above: the space that was shown free, and the returns.

import { countBy } from "#motion";
import { palette } from "#palette";

/** @import { Pen } from "#flat-pen" */
/** @import { LidarMap, Marks } from "#flight" */

/** Squares that come with time. Playing on only adds to the path. */
class Squares {
  #path = new Path2D();
  #count = 0;
  #marks;
  #scale;

  /** @param {Marks} marks @param {number} scale The share of its side that each is drawn with. */
  constructor(marks, scale) {
    this.#marks = marks;
    this.#scale = scale;
  }

  /** @param {number} time */
  countBy(time) {
    return countBy(this.#marks.length / 5, (i) => this.#marks[5 * i], time);
  }

  /** @param {number} time */
  at(time) {
    const count = this.countBy(time);
    if (count < this.#count) [this.#path, this.#count] = [new Path2D(), 0];
    for (; this.#count < count; this.#count++) {
      const [, whole, x, y] = this.#marks.subarray(5 * this.#count);
      const side = whole * this.#scale;
      this.#path.rect(x - side / 2, y - side / 2, side, side);
    }
    return this.#path;
  }
}

export class FlatMap {
  #free;
  #returns;

  /** @param {LidarMap} map */
  constructor({ free, returns }) {
    this.#free = new Squares(free, 1);
    this.#returns = new Squares(returns, 0.4);
  }

  /** How many marks there are by a time. @param {number} time */
  countBy(time) {
    return this.#free.countBy(time) + this.#returns.countBy(time);
  }

  /** @param {Pen} pen @param {number} time */
  draw(pen, time) {
    pen.fill(this.#free.at(time), `${palette.sensed}30`);
    pen.fill(this.#returns.at(time), palette.returns);
  }
}
