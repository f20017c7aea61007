// What solids sweep along a track, seen from above.

import { through } from "#flat-pen";
import { furthest } from "#solid";

/** @import { Solid } from "#flight" */
/** @import { Knot } from "#motion" */

const stepsInHalfTurn = 16;

/**
 * Each step is the back of a solid at one knot joined to its front at the next.
 * @param {Solid[]} solids @param {Knot[]} knots
 */
export function stepsOfTube(solids, knots) {
  return knots.slice(0, Math.max(knots.length - 1, 1)).flatMap((from, i) => {
    const to = knots[i + 1] ?? from;
    const course = Math.atan2(to.position[1] - from.position[1], to.position[0] - from.position[0]);
    return solids.map((solid) => ({
      ends: [from.position, to.position],
      outline: through([...half(solid, to, course), ...half(solid, from, course + Math.PI)], true),
    }));
  });
}

/** The steps all wind the same way, so one fill paints their union. @param {{outline: Path2D}[]} steps */
export function joined(steps) {
  const path = new Path2D();
  for (const { outline } of steps) path.addPath(outline);
  return path;
}

/** @param {Solid} solid @param {Knot} knot @param {number} facing */
function half(solid, knot, facing) {
  return Array.from({ length: stepsInHalfTurn + 1 }, (_, step) => {
    const angle = facing + Math.PI * (step / stepsInHalfTurn - 0.5);
    return furthest(solid, knot, [Math.cos(angle), Math.sin(angle), 0]);
  });
}
