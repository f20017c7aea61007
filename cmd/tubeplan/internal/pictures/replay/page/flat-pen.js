// Draws on a canvas in the scene's coordinates, with widths in pixels.

import { blank } from "#dom";

/** @import { Window } from "#flat-camera" */

/** @param {Iterable<ArrayLike<number>>} points @param {boolean} closed @param {Path2D} path Added to, and returned. */
export function through(points, closed, path = new Path2D()) {
  let first = true;
  for (const point of points) {
    if (first) path.moveTo(point[0], point[1]);
    else path.lineTo(point[0], point[1]);
    first = false;
  }
  if (closed) path.closePath();
  return path;
}

/** @param {ArrayLike<number>} centre @param {number} radius */
export function disc(centre, radius) {
  const path = new Path2D();
  path.arc(centre[0], centre[1], radius, 0, 2 * Math.PI);
  return path;
}

/** @param {ArrayLike<number>} min @param {ArrayLike<number>} max */
export function rectangle(min, max) {
  const path = new Path2D();
  path.rect(min[0], min[1], max[0] - min[0], max[1] - min[1]);
  return path;
}

export class Pen {
  #context;

  /** Clears the canvas. @param {HTMLCanvasElement} canvas @param {Window} window */
  constructor(canvas, { x, y, scale, width, height }) {
    this.#context = blank(canvas, width, height);
    this.#context.transform(scale, 0, 0, -scale, width / 2 - scale * x, height / 2 + scale * y);
    /** The length of a pixel, and the corners of what shows, in metres. */
    this.pixel = 1 / scale;
    this.min = [x - width / 2 / scale, y - height / 2 / scale];
    this.max = [x + width / 2 / scale, y + height / 2 / scale];
  }

  /** @param {Path2D} path @param {string} colour */
  fill(path, colour) {
    this.#context.fillStyle = colour;
    this.#context.fill(path);
  }

  /** @param {Path2D} path @param {string} colour @param {number} width @param {number[]} dashes */
  stroke(path, colour, width, dashes = []) {
    this.#context.strokeStyle = colour;
    this.#context.lineWidth = width * this.pixel;
    this.#context.setLineDash(dashes.map((length) => length * this.pixel));
    this.#context.stroke(path);
  }

  /**
   * Draws an image between two corners.
   * @param {ImageBitmap} image @param {number[]} min @param {number[]} max @param {boolean} smooth
   */
  paste(image, min, max, smooth) {
    const context = this.#context;
    context.save();
    context.transform(1, 0, 0, -1, min[0], max[1]);
    Object.assign(context, { imageSmoothingEnabled: smooth, imageSmoothingQuality: "high" });
    context.drawImage(image, 0, 0, max[0] - min[0], max[1] - min[1]);
    context.restore();
  }

  /** Confines what a function draws to a path. @param {Path2D} path @param {number} opacity @param {() => void} draw */
  within(path, opacity, draw) {
    this.#context.save();
    this.#context.clip(path);
    this.#context.globalAlpha = opacity;
    draw();
    this.#context.restore();
  }

  /**
   * Writes text, centred on a point.
   * @param {string} text @param {number} x @param {number} y @param {string} colour
   */
  write(text, x, y, colour) {
    const context = this.#context;
    context.save();
    context.transform(this.pixel, 0, 0, -this.pixel, x, y);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", fillStyle: colour });
    context.fillText(text, 0, 0);
    context.restore();
  }

  /** The width of a text, in metres. @param {string} text */
  measure(text) {
    return this.#context.measureText(text).width * this.pixel;
  }
}
