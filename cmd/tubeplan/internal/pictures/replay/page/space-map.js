// A lidar's map in space: the returns where they were, and on the ground the space that was shown free.

import { countBy } from "#motion";
import { palette } from "#palette";
import { geometryOf, hairlines } from "#space-lines";
import { DoubleSide, Group, Mesh, MeshBasicMaterial } from "#three";

/** @import { LidarMap, Marks } from "#flight" */

/** The corners of a square's two triangles, and the ends of a cross, each with six vertices. */
const square = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0];
const cross = [-1, 0, 0, 1, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, -1, 0, 0, 1];

export class SpaceMap extends Group {
  #parts;

  /** @param {LidarMap} map @param {number} level The ground's height. */
  constructor({ free, returns }, level) {
    super();
    const veil = { color: palette.sensed, transparent: true, opacity: 0.2, depthWrite: false };
    const over = { side: DoubleSide, forceSinglePass: true, polygonOffset: true, polygonOffsetFactor: -2 };
    const position = copies(square, free, 0.5).map((value, i) => (i % 3 === 2 ? level : value));
    this.#parts = [
      { marks: free, drawn: new Mesh(geometryOf({ position }), new MeshBasicMaterial({ ...veil, ...over })) },
      { marks: returns, drawn: hairlines(copies(cross, returns, 0.2), palette.returns, 0.9) },
    ];
    this.add(...this.#parts.map(({ drawn }) => drawn));
  }

  /** @param {number} time */
  show(time) {
    for (const { marks, drawn } of this.#parts)
      drawn.geometry.setDrawRange(0, 6 * countBy(marks.length / 5, (i) => marks[5 * i], time));
  }
}

/**
 * A shape at each mark.
 * @param {number[]} shape @param {Marks} marks @param {number} scale As a share of a mark's side.
 */
function copies(shape, marks, scale) {
  const numbers = [];
  for (let i = 0; i < marks.length; i += 5)
    for (let k = 0; k < shape.length; k++) numbers.push(marks[i + 2 + (k % 3)] + shape[k] * scale * marks[i + 1]);
  return numbers;
}
