// A step of MuJoCo takes time for every geom, so a flight is given only the solids that it could come to.

/** @import { Obstacle } from "../plant/mjcf.js" */

/**
 * Points whose box holds an obstacle as seen from above, or none for a shape that the plant refuses.
 * @type {(obstacle: Obstacle) => number[][] | undefined}
 */
function extremes({ box, cylinder, sphere, prism }) {
  const round = cylinder ?? sphere;
  if (round) {
    return [-1, 1].map((side) => round.center.map((x) => x + side * round.radius));
  }
  return box ? [box.min, box.max] : prism?.outline;
}

/**
 * Keeps every obstacle within a distance of the path, under the name that it has in the whole scene.
 * @type {(obstacles: Obstacle[], path: { position: number[] }[], distance: number) => Obstacle[]}
 */
export function nearby(obstacles, path, distance) {
  return obstacles
    .map((obstacle, i) => ({ name: `obstacles[${i}]`, ...obstacle }))
    .filter((obstacle) => {
      const points = extremes(obstacle);
      if (!points) {
        return true;
      }
      const [low, high] = [Math.min, Math.max].map((most) => [0, 1].map((i) => most(...points.map((p) => p[i]))));
      return path.some(({ position }) =>
        low.every((x, i) => x - distance <= position[i] && position[i] <= high[i] + distance),
      );
    });
}
