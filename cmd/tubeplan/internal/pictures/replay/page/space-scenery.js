// What stands still in space, but for the obstacles: ground, grid, goals and light.

import { clamp, gridLines, roundStep } from "#numbers";
import { extentOf } from "#outline";
import { palette } from "#palette";
import { cornersOf } from "#space-camera";
import { hairlines } from "#space-lines";
import {
  BoxGeometry,
  DirectionalLight,
  Group,
  HemisphereLight,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  mergeGeometries,
  PlaneGeometry,
  Vector3,
} from "#three";

/** @import { Box, Scene } from "#flight" */

/**
 * The box that holds the frame, and the region and obstacles as far as they are near it.
 * @param {Scene} scene @returns {Box}
 */
export function groundOf({ frame, region, obstacles, floor, large }) {
  const near = 4 * new Vector3(...frame.max).distanceTo(new Vector3(...frame.min));
  const [min, max] = [new Vector3(...frame.min), new Vector3(...frame.max)];
  const [least, most] = [min.clone().subScalar(near), max.clone().addScalar(near)];
  min.min(new Vector3(...region.min));
  max.max(new Vector3(...region.max));
  for (const { rings, z } of obstacles) {
    const extent = extentOf(rings[0]);
    min.min(new Vector3(extent.min[0], extent.min[1], min.z));
    max.max(new Vector3(extent.max[0], extent.max[1], z[1]));
  }
  if (large) {
    min.min(new Vector3(...large.view.min));
    max.max(new Vector3(...large.view.max));
  }
  const lowest = large ? Math.min(large.heights[0], frame.min[2]) : frame.min[2];
  min.max(least).setZ(Math.max(floor ?? lowest, least.z));
  return { min: min.toArray(), max: max.min(most).toArray() };
}

/** @param {Scene} scene @param {Box} ground */
export function spaceScenery(scene, ground) {
  const size = new Vector3(...scene.frame.max).distanceTo(new Vector3(...scene.frame.min));
  return new Group().add(
    ...(scene.large?.terrains.length && scene.floor === null ? [] : floorOf(scene, ground, size)),
    ...goalsOf(scene, ground, size),
    ...lightsOf(scene, size),
  );
}

/**
 * With no floor there is only a grid. Both are drawn first and hide nothing.
 * @param {Scene} scene @param {Box} ground @param {number} size
 */
function floorOf({ floor, origin, region }, { min, max }, size) {
  const [step, z] = [roundStep(size / 12), min[2]];
  const plane = new PlaneGeometry(max[0] - min[0], max[1] - min[1]).translate(
    (min[0] + max[0]) / 2,
    (min[1] + max[1]) / 2,
    z,
  );
  const slab = new Mesh(plane, new MeshLambertMaterial({ color: palette.ground, depthWrite: false }));
  const grid = [
    ...gridLines(min[0], max[0], step, origin[0]).flatMap((x) => [x, min[1], z, x, max[1], z]),
    ...gridLines(min[1], max[1], step, origin[1]).flatMap((y) => [min[0], y, z, max[0], y, z]),
  ];
  const border = edgesOf({ min: [region.min[0], region.min[1], z], max: [region.max[0], region.max[1], z] });
  return [
    Object.assign(slab, { renderOrder: -3, receiveShadow: true, visible: floor !== null }),
    Object.assign(hairlines(grid, floor === null ? palette.region : palette.grid), { renderOrder: -2 }),
    Object.assign(hairlines(border, palette.region), { renderOrder: -1 }),
  ];
}

/** @param {Box} box */
function edgesOf(box) {
  const corners = cornersOf(box);
  return corners.flatMap((corner, k) => [1, 2, 4].flatMap((bit) => (k & bit ? [] : [...corner, ...corners[k | bit]])));
}

/** A goal too small to see is drawn larger. @param {Scene} scene @param {Box} ground @param {number} size */
function goalsOf({ goals }, ground, size) {
  const boxes = goals.map((goal) => {
    const [min, max] = [goal.min, goal.max].map(
      (p) => new Vector3(...p.map((x, k) => clamp(x, ground.min[k], ground.max[k]))),
    );
    const grown = Math.max(size / 80 - min.distanceTo(max), 0) / 2;
    return { min: min.subScalar(grown), max: max.addScalar(grown) };
  });
  const shells = boxes.map(({ min, max }) =>
    new BoxGeometry(...max.clone().sub(min)).translate((min.x + max.x) / 2, (min.y + max.y) / 2, (min.z + max.z) / 2),
  );
  const edges = hairlines(
    boxes.flatMap(({ min, max }) => edgesOf({ min: min.toArray(), max: max.toArray() })),
    palette.goal,
  );
  const throughWalls = Object.assign(hairlines([], palette.goal, 0.5), { geometry: edges.geometry });
  throughWalls.material.depthTest = false;
  return [
    new Mesh(
      mergeGeometries(shells),
      new MeshBasicMaterial({ color: palette.goal, transparent: true, opacity: 0.2, depthWrite: false }),
    ),
    edges,
    throughWalls,
  ];
}

/** A level face in the sun gets about its own colour. @param {Scene} scene @param {number} size */
function lightsOf({ frame }, size) {
  const sky = new HemisphereLight("#ffffff", "#c3c9d2", 0.76 * Math.PI);
  sky.position.set(0, 0, 1);
  const sun = new DirectionalLight("#ffffff", 0.34 * Math.PI);
  sun.target.position.set(...frame.min).lerp(new Vector3(...frame.max), 0.5);
  sun.position.set(-0.2, -0.65, 0.73).multiplyScalar(size).add(sun.target.position);
  sun.castShadow = true;
  sun.shadow.mapSize.set(2048, 2048);
  Object.assign(sun.shadow.camera, {
    left: -0.6 * size,
    right: 0.6 * size,
    top: 0.6 * size,
    bottom: -0.6 * size,
    near: 0,
    far: 2 * size,
  });
  sun.shadow.camera.up.set(0, 0, 1);
  return [sky, sun, sun.target];
}
