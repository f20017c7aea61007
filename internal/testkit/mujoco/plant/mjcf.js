// Writes the vehicle and a scene's solids in MuJoCo's XML.

import earcut from "earcut";
import { gravity, rotors, x500 } from "./airframe.js";
import { fromEuler } from "./rotation.js";

/**
 * The parts of a scene file that are solid. Voxels, meshes and height fields are refused.
 * @typedef {{ floor?: number, ceiling?: number, obstacles?: Obstacle[] }} Solids
 * @typedef {object} Obstacle
 * @property {string} [name]
 * @property {{ min: number[], max: number[] }} [box]
 * @property {{ center: number[], radius: number, z: number[] }} [cylinder]
 * @property {{ center: number[], radius: number }} [sphere]
 * @property {Prism} [prism]
 * @typedef {{ outline: number[][], holes?: number[][][], z: number[] }} Prism
 */

/** MuJoCo has no shape without thickness, so one gets this much on each side. */
const thinnest = 1e-4;

/** @type {(low: number, high: number) => number} */
const half = (low, high) => Math.max((high - low) / 2, thinnest);

/** @type {(type: string, position: number[], size: number[]) => string} */
const primitive = (type, position, size) => `type="${type}" pos="${position.join(" ")}" size="${size.join(" ")}"`;

/**
 * A triangle that is too thin for a convex hull becomes a sheet along its longest side, which covers it.
 * @type {(triangle: number[][], z: number[]) => string | undefined}
 */
function sliverGeom(triangle, z) {
  const sides = triangle.map((from, k) => {
    const [dx, dy] = [0, 1].map((i) => triangle[(k + 1) % 3][i] - from[i]);
    const length = Math.hypot(dx, dy);
    const apex = triangle[(k + 2) % 3];
    return { from, dx, dy, length, width: Math.abs(dx * (apex[1] - from[1]) - dy * (apex[0] - from[0])) / length };
  });
  const { from, dx, dy, length, width } = sides.reduce((a, b) => (b.length > a.length ? b : a));
  if (width > thinnest) {
    return undefined;
  }
  const center = [from[0] + dx / 2, from[1] + dy / 2, (z[0] + z[1]) / 2];
  const turn = fromEuler(0, 0, Math.atan2(dy, dx)).join(" ");
  return `${primitive("box", center, [half(0, length), thinnest, half(z[0], z[1])])} quat="${turn}"`;
}

/**
 * MuJoCo collides with a mesh's convex hull, so a prism is cut into triangles. Each lies about its own first corner,
 * since a mesh's vertices have single precision.
 * @type {(prism: Prism, meshes: string[]) => string[]}
 */
function prismGeoms({ outline, holes = [], z }, meshes) {
  const points = [outline, ...holes].flat();
  const starts = holes.map((_, k) => outline.length + holes.slice(0, k).flat().length);
  const corners = earcut(points.flat(), starts);
  const height = half(z[0], z[1]);
  const geoms = [];
  for (let k = 0; k < corners.length; k += 3) {
    const triangle = corners.slice(k, k + 3).map((i) => points[i]);
    const sheet = sliverGeom(triangle, z);
    if (sheet) {
      geoms.push(sheet);
      continue;
    }
    const [x, y] = triangle[0];
    const vertices = triangle.flatMap((p) => [p[0] - x, p[1] - y, -height, p[0] - x, p[1] - y, height]);
    geoms.push(`type="mesh" mesh="m${meshes.length}" pos="${x} ${y} ${(z[0] + z[1]) / 2}"`);
    meshes.push(`<mesh name="m${meshes.length}" vertex="${vertices.join(" ")}"/>`);
  }
  return geoms;
}

/** @type {(obstacle: Obstacle, meshes: string[]) => string[]} */
function geomsOf(obstacle, meshes) {
  const { box, cylinder, sphere, prism } = obstacle;
  if (box) {
    const center = box.min.map((low, i) => (low + box.max[i]) / 2);
    const size = box.min.map((low, i) => half(low, box.max[i]));
    return [primitive("box", center, size)];
  }
  if (cylinder) {
    const { center, radius, z } = cylinder;
    return [primitive("cylinder", [...center, (z[0] + z[1]) / 2], [half(-radius, radius), half(z[0], z[1])])];
  }
  if (sphere) {
    return [primitive("sphere", sphere.center, [half(-sphere.radius, sphere.radius)])];
  }
  if (prism) {
    return prismGeoms(prism, meshes);
  }
  throw new Error(`the plant has boxes, cylinders, spheres and prisms, and no obstacle with ${Object.keys(obstacle)}`);
}

/**
 * Returns the model, and the name of each solid's geom by its number. The vehicle's geom comes after them.
 * @type {(solids: Solids, mass: number, timestep: number) => { xml: string, names: string[] }}
 */
export function describe({ floor, ceiling, obstacles = [] }, mass, timestep) {
  /** @type {string[]} */
  const meshes = [];
  const geoms = obstacles.flatMap((obstacle, i) =>
    geomsOf(obstacle, meshes).map((geom) => ({ name: obstacle.name ?? `obstacles[${i}]`, geom })),
  );
  if (floor !== undefined) {
    geoms.push({ name: "floor", geom: primitive("plane", [0, 0, floor], [0, 0, 1]) });
  }
  if (ceiling !== undefined) {
    geoms.push({ name: "ceiling", geom: `${primitive("plane", [0, 0, ceiling], [0, 0, 1])} quat="0 1 0 0"` });
  }
  const { arm, height, torquePerNewton } = x500.rotor;
  const sites = rotors.map(({ x, y }, i) => `<site name="r${i}" pos="${x * arm} ${y * arm} ${height}"/>`);
  const motors = rotors.map(({ spin }, i) => `<motor site="r${i}" gear="0 0 1 0 0 ${spin * torquePerNewton}"/>`);
  const xml = `<mujoco>
    <option timestep="${timestep}" gravity="0 0 ${-gravity}"><flag autoreset="disable"/></option>
    <size memory="8M"/>
    <asset>${meshes.join("")}</asset>
    <worldbody>
      ${geoms.map(({ geom }) => `<geom ${geom}/>`).join("")}
      <body>
        <freejoint/>
        <inertial pos="0 0 0" mass="${mass}" diaginertia="${x500.inertia.join(" ")}"/>
        <geom type="box" size="${x500.body.map((side) => side / 2).join(" ")}"/>
        ${sites.join("")}
      </body>
    </worldbody>
    <actuator>${motors.join("")}</actuator>
  </mujoco>`;
  return { xml, names: geoms.map(({ name }) => name) };
}
