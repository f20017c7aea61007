// The scene in a flat view: ground, grid, obstacles, goals and a scale.

import { disc, rectangle, through } from "#flat-pen";
import { clamp, gridLines, roundStep } from "#numbers";
import { extentOf, pointsOf } from "#outline";
import { obstacleColour, palette } from "#palette";

/** @import { FlatCutaway } from "#flat-cutaway" */
/** @import { FlatLarge } from "#flat-large" */
/** @import { Pen } from "#flat-pen" */
/** @import { Scene } from "#flight" */

export class FlatScenery {
  #scene;
  #blocks;
  #large;

  /** @param {Scene} scene @param {FlatLarge | null} large */
  constructor(scene, large) {
    this.#large = large;
    this.#scene = scene;
    this.#blocks = scene.obstacles
      .toSorted((a, b) => a.z[1] - b.z[1])
      .map(({ name, rings, z, tint, seen }) => ({
        name,
        z,
        seen: seen ?? Infinity,
        colour: obstacleColour(tint),
        path: rings.reduce((path, ring) => through(pointsOf(ring), true, path), new Path2D()),
        ...extentOf(rings[0]),
      }));
  }

  /** @param {Pen} pen @param {number} time @param {FlatCutaway} cutaway */
  draw(pen, time, cutaway) {
    this.#drawGround(pen);
    this.#large?.draw(pen, time, cutaway.storey ?? 0);
    const visible = this.#blocks.filter(
      (block) =>
        [0, 1].every((k) => block.max[k] >= pen.min[k] && block.min[k] <= pen.max[k]) &&
        cutaway.sideOf(block) !== "over",
    );
    for (const block of visible) {
      const seen = block.seen <= time;
      const colour = { whole: block.colour, under: palette.floor, cut: palette.wall, over: "" }[cutaway.sideOf(block)];
      pen.fill(block.path, seen ? colour : `${palette.muted}14`);
      pen.stroke(block.path, seen ? palette.edge : palette.region, visible.length > 500 ? 0.4 : 0.8);
    }
    this.#drawLevels(pen);
    visible.forEach((block, i) => {
      // The name of what lies under another block would seem to be that one's.
      if (!fits(pen, block) || visible.slice(i + 1).some((over) => covers(over, block))) return;
      const onDark = block.seen <= time && cutaway.sideOf(block) === "cut";
      const { name, min, max } = block;
      pen.write(name, (min[0] + max[0]) / 2, (min[1] + max[1]) / 2, onDark ? palette.ground : palette.ink);
    });
    this.#drawGoals(pen, cutaway);
    drawScale(pen);
  }

  /** @param {Pen} pen */
  #drawGround(pen) {
    const { region, origin } = this.#scene;
    const margin = 4 * pen.pixel;
    const [min, max] = [region.min, region.max].map((p) =>
      [0, 1].map((k) => clamp(p[k], pen.min[k] - margin, pen.max[k] + margin)),
    );
    const [step, grid] = [roundStep(110 * pen.pixel), new Path2D()];
    for (const x of gridLines(min[0], max[0], step, origin[0]))
      through(
        [
          [x, min[1]],
          [x, max[1]],
        ],
        false,
        grid,
      );
    for (const y of gridLines(min[1], max[1], step, origin[1]))
      through(
        [
          [min[0], y],
          [max[0], y],
        ],
        false,
        grid,
      );
    pen.fill(rectangle(min, max), palette.ground);
    pen.stroke(grid, palette.grid, 1);
    pen.stroke(rectangle(min, max), palette.region, 1);
  }

  /** From the side, the floor and the ceiling are solid. @param {Pen} pen */
  #drawLevels(pen) {
    const { upright, floor, ceiling } = this.#scene;
    if (!upright) return;
    const margin = 4 * pen.pixel;
    /** @param {number} level @param {number} beyond */
    const slab = (level, beyond) => {
      const path = rectangle([pen.min[0] - margin, level], [pen.max[0] + margin, beyond]);
      pen.fill(path, obstacleColour(1));
      pen.stroke(path, palette.edge, 0.8);
    };
    if (floor !== null && floor > pen.min[1]) slab(floor, pen.min[1] - margin);
    if (ceiling !== null && ceiling < pen.max[1]) slab(ceiling, pen.max[1] + margin);
  }

  /** A goal on another storey is only a dashed outline. @param {Pen} pen @param {FlatCutaway} cutaway */
  #drawGoals(pen, cutaway) {
    const { goals } = this.#scene;
    goals.forEach(({ min, max }, i) => {
      const middle = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
      const small = Math.max(max[0] - min[0], max[1] - min[1]) < 14 * pen.pixel;
      const path = small ? disc(middle, 8 * pen.pixel) : rectangle(min, max);
      const here = cutaway.holds([0, 0, clamp(cutaway.storey ?? 0, min[2], max[2])]);
      if (here) pen.fill(path, `${palette.goal}48`);
      pen.stroke(path, palette.goal, 1.5, here ? [] : [3, 3]);
      if (goals.length > 1) pen.write(String(i + 1), middle[0], middle[1], palette.ink);
    });
    if (cutaway.holds([0, 0, 0])) pen.fill(disc([0, 0], 3 * pen.pixel), palette.plan);
  }
}

/** @typedef {{name: string, min: number[], max: number[]}} Named */

/** Whether a block has a name that fits on it. @param {Pen} pen @param {Named} block */
function fits(pen, { name, min, max }) {
  return name !== "" && max[1] - min[1] > 14 * pen.pixel && max[0] - min[0] > 1.1 * pen.measure(name);
}

/** Whether one block's extent holds the middle of another's. @param {Named} over @param {Named} under */
function covers(over, under) {
  return [0, 1].every((k) => {
    const middle = (under.min[k] + under.max[k]) / 2;
    return over.min[k] <= middle && middle <= over.max[k];
  });
}

/** @param {Pen} pen */
function drawScale(pen) {
  const length = roundStep(110 * pen.pixel);
  const [right, y, tick] = [pen.max[0] - 18 * pen.pixel, pen.min[1] + 12 * pen.pixel, 4 * pen.pixel];
  pen.stroke(
    through(
      [
        [right - length, y + tick],
        [right - length, y],
        [right, y],
        [right, y + tick],
      ],
      false,
    ),
    palette.ink,
    1.2,
  );
  pen.write(`${Number(length.toPrecision(1))} m`, right - length / 2, y + 9 * pen.pixel, palette.ink);
}
