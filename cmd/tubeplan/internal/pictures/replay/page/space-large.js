// Voxel grids, meshes and terrain in space. Indoors, what is over the flight is cut away.

import { palette } from "#palette";
import { hairlines } from "#space-lines";
import { largeMaterial, sharedUniforms } from "#space-shading";
import { BufferAttribute, BufferGeometry, Group, Mesh } from "#three";

/** @import { LargeShapes, Sampled, Scene } from "#flight" */
/** @import { SpaceCutaway } from "#space-cutaway" */

export class SpaceLarge extends Group {
  #uniforms;

  /** @param {LargeShapes} shapes @param {Scene} scene @param {SpaceCutaway} cutaway */
  constructor(shapes, scene, cutaway) {
    super();
    this.#uniforms = sharedUniforms(shapes, scene, cutaway);
    /** @type {[Parameters<typeof largeMaterial>[0], BufferGeometry][]} */
    const parts = [
      ["VOXELS", facesOf(shapes.faces)],
      ["UNKNOWN", facesOf(shapes.unknown)],
      ["MESH", new BufferGeometry().setAttribute("position", new BufferAttribute(shapes.triangles, 3))],
    ];
    if (shapes.wires.length > 0) this.add(hairlines([...shapes.wires], palette.ink));
    for (const terrain of shapes.terrains) parts.push(["TERRAIN", terrainOf(terrain)]);
    for (const [kind, geometry] of parts) {
      if (geometry.getAttribute("position").count > 0)
        this.add(new Mesh(geometry, largeMaterial(kind, this.#uniforms)));
    }
  }

  /** @param {number} time */
  reveal(time) {
    this.#uniforms.time.value = time;
  }
}

/** Each face is wound so that its front is outside. @param {Float32Array} faces */
function facesOf(faces) {
  const count = faces.length / 6;
  const [position, index] = [new Float32Array(12 * count), new Uint32Array(6 * count)];
  for (let n = 0; n < count; n++) {
    const [from, to] = [faces.subarray(6 * n, 6 * n + 3), faces.subarray(6 * n + 3, 6 * n + 6)];
    const axis = from[0] === to[0] ? 0 : from[1] === to[1] ? 1 : 2;
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    const [first, second] = from[next] < to[next] ? [next, last] : [last, next];
    for (let corner = 0; corner < 4; corner++) position.set(corner === 2 ? to : from, 12 * n + 3 * corner);
    position[12 * n + 3 + first] = to[first];
    position[12 * n + 9 + second] = to[second];
    index.set([4 * n, 4 * n + 1, 4 * n + 2, 4 * n, 4 * n + 2, 4 * n + 3], 6 * n);
  }
  return indexed(position, index);
}

/** A square with no data is left open. @param {Sampled} terrain */
function terrainOf({ origin, step, columns, rows, values }) {
  const position = new Float32Array(3 * values.length);
  /** @type {number[]} */
  const index = [];
  const known = values.find((z) => !Number.isNaN(z)) ?? 0;
  values.forEach((z, a) => {
    const [i, j] = [a % columns, Math.floor(a / columns)];
    position.set([origin[0] + i * step[0], origin[1] + j * step[1], Number.isNaN(z) ? known : z], 3 * a);
    if (i === columns - 1 || j === rows - 1) return;
    const [b, c, d] = [a + 1, a + columns, a + columns + 1];
    const twist = z + values[d] - values[b] - values[c];
    if (twist >= 0) index.push(a, b, d, a, d, c);
    else if (twist < 0) index.push(a, b, c, b, d, c);
  });
  const geometry = indexed(position, Uint32Array.from(index));
  geometry.computeVertexNormals();
  return geometry;
}

/** @param {Float32Array} position @param {Uint32Array} index */
function indexed(position, index) {
  return new BufferGeometry()
    .setAttribute("position", new BufferAttribute(position, 3))
    .setIndex(new BufferAttribute(index, 1));
}
