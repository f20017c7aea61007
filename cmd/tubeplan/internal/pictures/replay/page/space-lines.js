// Lines in space.

import {
  BufferAttribute,
  BufferGeometry,
  LineBasicMaterial,
  LineMaterial,
  LineSegments,
  LineSegments2,
  LineSegmentsGeometry,
} from "#three";

/** @import { Point } from "#flight" */

/** @param {Record<string, number[]>} attributes Three numbers a vertex. */
export function geometryOf(attributes) {
  const geometry = new BufferGeometry();
  for (const [name, numbers] of Object.entries(attributes))
    geometry.setAttribute(name, new BufferAttribute(new Float32Array(numbers), 3));
  return geometry;
}

/** Separate lines one pixel wide. @param {number[]} ends @param {string} color @param {number} opacity */
export function hairlines(ends, color, opacity = 1) {
  return new LineSegments(
    geometryOf({ position: ends }),
    new LineBasicMaterial({ color, opacity, transparent: opacity < 1, depthWrite: false }),
  );
}

/** The ends of each step along a line. @param {Point[]} points */
export function stepsOf(points) {
  return points.slice(1).flatMap((point, i) => [...points[i], ...point]);
}

/**
 * A line whose width is in pixels.
 * @param {Point[]} points @param {string} color @param {number} linewidth @param {number} dash In metres.
 */
export function thickLine(points, color, linewidth, dash = 0) {
  const geometry = new LineSegmentsGeometry().setPositions(points.length > 1 ? stepsOf(points) : [0, 0, 0, 0, 0, 0]);
  const material = new LineMaterial({
    color,
    linewidth,
    dashed: dash > 0,
    dashSize: dash,
    gapSize: dash * 0.7,
    depthWrite: false,
    transparent: true,
  });
  return Object.assign(new LineSegments2(geometry, material).computeLineDistances(), {
    visible: points.length > 1,
    frustumCulled: false,
  });
}

/** A level circle about the origin. @param {number} radius @returns {Point[]} */
export function circleOf(radius) {
  const sides = 96;
  return Array.from({ length: sides + 1 }, (_, k) => [
    radius * Math.cos((2 * Math.PI * k) / sides),
    radius * Math.sin((2 * Math.PI * k) / sides),
    0,
  ]);
}
