// Where things are at a time.

/** @import { Flight, Plan, Point, Run, Track } from "#flight" */
/** @typedef {{position: Point, heading: number}} Knot */
/** @typedef {{position: Point, roll: number, pitch: number, yaw: number}} Pose */

export const knotSize = 5;
const poseSize = 7;

/**
 * Counts the items that are due by a time.
 * @param {number} length @param {(i: number) => number} timeOf Rises with i. @param {number} time
 */
export function countBy(length, timeOf, time) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(middle) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Returns the rows on either side of a time, and the share of the way between them.
 * @param {Float32Array} rows Each starts with its time. @param {number} size @param {number} time
 */
export function between(rows, size, time) {
  const count = rows.length / size;
  const due = countBy(count, (i) => rows[i * size], time);
  const [before, after] = [Math.max(due - 1, 0), Math.min(due, count - 1)];
  const share = before === after ? 0 : (time - rows[before * size]) / (rows[after * size] - rows[before * size]);
  return { before, after, share };
}

/** @param {Float32Array} rows @param {number} size @param {number} time */
function rowAt(rows, size, time) {
  if (rows.length === 0) return new Array(size).fill(0);
  const { before, after, share } = between(rows, size, time);
  return Array.from({ length: size }, (_, k) => (1 - share) * rows[before * size + k] + share * rows[after * size + k]);
}

/** @param {Track} track @param {number} time @returns {Knot} */
export function knotAt(track, time) {
  const [, x, y, z, heading] = rowAt(track, knotSize, time);
  return { position: [x, y, z], heading };
}

/** @param {Track} track @returns {Knot[]} */
export function knotsOf(track) {
  return Array.from({ length: track.length / knotSize }, (_, i) => {
    const [, x, y, z, heading] = track.subarray(i * knotSize, (i + 1) * knotSize);
    return { position: [x, y, z], heading };
  });
}

/**
 * The planned pose, which is the start if there is no plan.
 * @param {Flight} flight @param {number} time @returns {Knot}
 */
export function plannedAt(flight, time) {
  return flight.track.length > 0 ? knotAt(flight.track, time) : { position: [0, 0, 0], heading: flight.scene.heading };
}

/** Puts a point of the planner's frame into the scene. @param {Knot} knot @param {Point} offset @returns {Point} */
export function place({ position, heading }, [x, y, z]) {
  const [sin, cos] = [Math.sin(heading), Math.cos(heading)];
  return [position[0] + cos * x - sin * y, position[1] + sin * x + cos * y, position[2] + z];
}

/**
 * A run that diverged stays where it ended. With no run, it is the planned pose.
 * @param {Flight} flight @param {Run | undefined} run @param {number} time @returns {Pose}
 */
export function poseAt(flight, run, time) {
  const [reached, x, y, z, roll, pitch, yaw] = rowAt(run?.poses ?? new Float32Array(), poseSize, time);
  const knot = plannedAt(flight, run ? reached : time);
  return { position: place(knot, [x, y, z]), roll, pitch, yaw: yaw + knot.heading };
}

/**
 * The line that a run flew, with a corner at each of its poses and of the track's knots.
 * @param {Flight} flight @param {Run} run
 */
export function trailOf(flight, run) {
  const own = run.poses.filter((_, i) => i % poseSize === 0);
  const planned = flight.track.filter((time, i) => i % knotSize === 0 && time < own[own.length - 1]);
  const times = Float32Array.from([...own, ...planned]).sort();
  return {
    points: Array.from(times, (time) => poseAt(flight, run, time).position),
    /** @param {number} time */
    countBy: (time) => countBy(times.length, (i) => times[i], time),
  };
}

/**
 * Returns a function that gives the plan to show at a time. It gives the same object while the plan stays the same.
 * At the end of a flight that replanned, that is the whole track as it was followed.
 * @param {Flight} flight @returns {(time: number) => Plan}
 */
export function planFinder({ plans, track, gap, duration }) {
  const whole = { time: 0, committed: track, hoped: gap?.way ?? new Float32Array() };
  return (time) => (time < duration && plans[countBy(plans.length, (i) => plans[i].time, time) - 1]) || whole;
}

/** When each run first touched a solid, if it did. @param {Flight} flight */
export function contactsOf({ runs }) {
  return runs.flatMap((run) => run.violations.filter(({ contact }) => contact).map((found) => ({ run, ...found })));
}
