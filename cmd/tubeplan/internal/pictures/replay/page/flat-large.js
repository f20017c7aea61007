// Voxel grids, meshes and terrain in a flat view: an image, which is faint where it has not been seen.

import { rectangle, through } from "#flat-pen";
import { bytesOf } from "#flight";
import { palette } from "#palette";

/** @import { Pen } from "#flat-pen" */
/** @import { LargeShapes, Sampled } from "#flight" */

export class FlatLarge {
  #shapes;
  #layers;

  /** @param {LargeShapes} shapes @param {ImageBitmap[]} images One for each layer. */
  constructor(shapes, images) {
    this.#shapes = shapes;
    this.#layers = shapes.layers.map((layer, i) => ({ ...layer, image: images[i], outline: linesOf(layer.outline) }));
  }

  /** @param {LargeShapes} shapes */
  static async load(shapes) {
    const images = shapes.layers.map(({ image }) => createImageBitmap(new Blob([bytesOf(image)])));
    return new FlatLarge(shapes, await Promise.all(images));
  }

  /** @param {Pen} pen @param {number} time @param {number} height The vehicle's. */
  draw(pen, time, height) {
    const { seen, terrains } = this.#shapes;
    const [{ image, grid, outline }] = this.#layers.toSorted(
      (a, b) => Math.abs(a.level - height) - Math.abs(b.level - height),
    );
    const { origin, step, columns, rows } = grid;
    const far = [origin[0] + columns * step[0], origin[1] + rows * step[1]];
    const smooth = terrains.length > 0 || step[0] < pen.pixel;
    const draw = () => {
      pen.paste(image, origin, far, smooth);
      pen.stroke(outline, palette.wall, 1.5);
    };
    if (!seen) return draw();
    pen.within(rectangle(pen.min, pen.max), 0.22, draw);
    pen.within(seenBy(seen, time), 1, draw);
  }
}

/** @param {Float32Array} ends Rows of two ends' x and y. */
function linesOf(ends) {
  const path = new Path2D();
  for (let i = 0; i < ends.length; i += 4) through([ends.subarray(i), ends.subarray(i + 2)], false, path);
  return path;
}

/** The columns that have been seen by a time. @param {Sampled} seen @param {number} time */
function seenBy({ origin, step, columns, rows, values }, time) {
  const path = new Path2D();
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const first = i;
      while (i < columns && values[j * columns + i] <= time) i++;
      if (i > first) path.rect(origin[0] + first * step[0], origin[1] + j * step[1], (i - first) * step[0], step[1]);
    }
  }
  return path;
}
