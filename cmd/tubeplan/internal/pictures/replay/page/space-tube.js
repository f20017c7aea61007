// What solids sweep along a track, as a glassy surface.

import { furthest } from "#solid";
import { geometryOf } from "#space-lines";
import {
  Color,
  GreaterStencilFunc,
  Group,
  Mesh,
  MeshBasicMaterial,
  ReplaceStencilOp,
  ShaderMaterial,
  Vector3,
} from "#three";

/** @import { Solid } from "#flight" */
/** @import { Knot } from "#motion" */
/** @typedef {{knot: Knot, course: Vector3}} Station */

const sides = 32;
/** The angles from a ring to the tip of a cap. */
const capAngles = [1, 2, 3, 4, 5, 6].map((step) => (step * Math.PI) / 12);
/** A sharper bend than this, in radians, ends one capped stretch and starts another. */
const sharpest = 0.08;

/**
 * A convex solid that moves along a course leaves its mark where its normal is square to the course. So each ring is
 * the solid's furthest points in those directions, and the directions are the surface's normals.
 * @param {Solid[]} solids @param {Knot[]} knots
 */
export function tubeGeometry(solids, knots) {
  /** @type {{position: number[], normal: number[]}} */
  const vertices = { position: [], normal: [] };
  /** @type {number[]} */
  const index = [];
  for (const solid of solids) {
    for (const stretch of stretchesOf(knots)) {
      const rings = [
        ...capAngles.toReversed().map((angle) => ({ ...stretch[0], tilt: -angle })),
        ...stretch.map((station) => ({ ...station, tilt: 0 })),
        ...capAngles.map((angle) => ({ ...stretch[stretch.length - 1], tilt: angle })),
      ];
      const left = new Vector3(-rings[0].course.y, rings[0].course.x, 0);
      if (left.length() < 1e-6) left.set(0, 1, 0);
      rings.forEach(({ knot, course, tilt }, ring) => {
        const up = course.clone().cross(left.projectOnPlane(course).normalize());
        const first = vertices.position.length / 3;
        for (let side = 0; side < sides; side++) {
          const [angle, next] = [(2 * Math.PI * (side + 0.5)) / sides, (side + 1) % sides];
          const normal = left.clone().multiplyScalar(Math.cos(angle)).addScaledVector(up, Math.sin(angle));
          normal.multiplyScalar(Math.cos(tilt)).addScaledVector(course, Math.sin(tilt));
          vertices.position.push(...furthest(solid, knot, normal.toArray()));
          vertices.normal.push(...normal);
          if (ring > 0)
            index.push(
              first - sides + side,
              first - sides + next,
              first + next,
              first - sides + side,
              first + next,
              first + side,
            );
        }
      });
    }
  }
  return geometryOf(vertices).setIndex(index);
}

/** Splits a track at its corners. One that stands still is a single station. @param {Knot[]} knots */
function stretchesOf(knots) {
  /** @type {Station[][]} */
  const stretches = [];
  knots.slice(1).forEach((knot, i) => {
    const course = new Vector3(...knot.position).sub(new Vector3(...knots[i].position));
    if (course.length() < 1e-4) return;
    course.normalize();
    const last = stretches.at(-1)?.at(-1);
    if (last && last.course.angleTo(course) < sharpest) last.course = last.course.clone().add(course).normalize();
    else stretches.push([{ knot: knots[i], course }]);
    stretches[stretches.length - 1].push({ knot, course });
  });
  return stretches.length > 0 ? stretches : knots.slice(0, 1).map((knot) => [{ knot, course: new Vector3(1, 0, 0) }]);
}

/** Settings for a material that keeps its own colour behind glass. */
export const untinted = { stencilWrite: true, stencilRef: 255, stencilZPass: ReplaceStencilOp };

/**
 * Only the nearest surface shows, and only once, however the stretches overlap: one pass lays down its depth, and the
 * next paints it through a stencil. It is clearest where it faces the eye.
 */
export class Glass extends Group {
  #passes;

  /**
   * @param {string} colour @param {number} facing Opacity. @param {number} grazing Opacity.
   * @param {number} layer From 1, inside out.
   */
  constructor(colour, facing, grazing, layer) {
    super();
    const depth = new MeshBasicMaterial({
      colorWrite: false,
      transparent: true,
      polygonOffset: true,
      polygonOffsetUnits: 4,
    });
    const paint = new ShaderMaterial({
      uniforms: {
        colour: { value: new Color(colour).convertLinearToSRGB() },
        facing: { value: facing },
        grazing: { value: grazing },
      },
      vertexShader: `
        varying vec3 towardsEye, outwards;
        void main() {
          vec4 seen = modelViewMatrix * vec4(position, 1.0);
          towardsEye = -seen.xyz;
          outwards = normalMatrix * normal;
          gl_Position = projectionMatrix * seen;
        }`,
      fragmentShader: `
        uniform vec3 colour;
        uniform float facing, grazing;
        varying vec3 towardsEye, outwards;
        void main() {
          float edge = 1.0 - abs(dot(normalize(towardsEye), normalize(outwards)));
          gl_FragColor = vec4(colour, mix(facing, grazing, edge * edge));
        }`,
      transparent: true,
      depthWrite: false,
      stencilWrite: true,
      stencilRef: layer,
      stencilFunc: GreaterStencilFunc,
      stencilZPass: ReplaceStencilOp,
    });
    this.#passes = [depth, paint].map((material, pass) =>
      Object.assign(new Mesh(undefined, material), { renderOrder: 10 * layer + pass }),
    );
    this.add(...this.#passes);
  }

  get materials() {
    return this.#passes.map(({ material }) => material);
  }

  /** @param {Solid[]} solids @param {Knot[]} knots */
  sweep(solids, knots) {
    const geometry = tubeGeometry(solids, knots);
    this.#passes[0].geometry.dispose();
    for (const pass of this.#passes) pass.geometry = geometry;
    return this;
  }
}
