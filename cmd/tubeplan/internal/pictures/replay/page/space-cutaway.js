// What is left out of every solid in space, so that the vehicle shows: all that is over the flight, and a window
// along the line from the chasing camera.

import { obstacleColour, palette } from "#palette";
import { Color, DataTexture, FloatType, RedFormat, Vector2, Vector3 } from "#three";

/** @import { Cutaway, Sampled } from "#flight" */
/** @import { Moment } from "#stage" */
/** @import { Material } from "#three" */

const zero = { columns: 1, rows: 1, step: [1, 1], origin: [0, 0], values: new Float32Array(1) };

/** The value of a shader's Lookup, which is zero everywhere for null. @param {Sampled | null} sampled */
export function lookupOf(sampled) {
  const { columns, rows, step, origin, values } = sampled ?? zero;
  const texture = Object.assign(new DataTexture(values, columns, rows, RedFormat, FloatType), { needsUpdate: true });
  return { values: texture, origin: new Vector2(...origin), pixel: new Vector2(...step) };
}

export class SpaceCutaway {
  /** @param {Cutaway} cutaway @param {number} reach How far the tube reaches from the plan. */
  constructor({ levels, tube }, reach) {
    this.uniforms = {
      levels: { value: lookupOf(levels) },
      hasLevels: { value: levels !== null },
      headroom: { value: tube[1] },
      reach: { value: reach },
      focus: { value: new Vector3() },
      chase: { value: false },
      cutaway: { value: false },
    };
  }

  /** @param {Moment} moment */
  show({ focus, chase, cutaway }) {
    this.uniforms.focus.value.set(...focus);
    this.uniforms.chase.value = chase;
    this.uniforms.cutaway.value = cutaway;
  }

  /** @template {Material} M @param {M} material Of a solid. */
  cut(material) {
    return this.#discard(material, "cutaway && at.z > cutHeight() || chase && hidesFocus()");
  }

  /**
   * Leaves out what is on higher storeys, and keeps the whole tube on this one.
   * @template {Material} M @param {M} material
   */
  keepToStorey(material) {
    return this.#discard(material, "cutaway && !hasLevels && at.z > cutHeight() + 2.0 * headroom");
  }

  /**
   * @template {Material} M @param {M} material Its positions must be the scene's. @param {string} condition In GLSL.
   */
  #discard(material, condition) {
    const main = "void main() {";
    material.customProgramCacheKey = () => condition;
    material.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, this.uniforms);
      shader.vertexShader = shader.vertexShader.replace(main, `varying vec3 at;\n${main} at = position;`);
      shader.fragmentShader = shader.fragmentShader
        .replace(main, `${cutawayShader}\n${main} if (${condition}) discard;`)
        .replace("#include <color_fragment>", `#include <color_fragment>\n${paleWhenCut}`);
    };
    return material;
  }
}

/** @param {string} hex */
const linear = (hex) => `vec3(${new Color(hex).toArray()})`;

/** In a cutaway, a solid's own colour gives way to one that darkens towards the cut, and floors are palest. */
const paleWhenCut = `
#ifdef USE_COLOR
bool level = fwidth(at.z) < 1e-4 * reach;
if (cutaway) {
  float share = clamp(1.0 + (at.z - cutHeight()) / (3.0 * reach), 0.0, 1.0);
  vec3 low = mix(${linear(palette.floor)}, ${linear(obstacleColour(0))}, level ? 0.0 : 0.6);
  diffuseColor.rgb = mix(low, ${linear(obstacleColour(1))}, share);
  totalEmissiveRadiance = 0.25 * diffuseColor.rgb; // walls in shade stay lighter than where they are cut
  diffuseColor.rgb *= 0.75;
}
#endif`;

/** The part of a fragment shader that knows where the cut is. */
export const cutawayShader = `
struct Lookup { sampler2D values; vec2 origin, pixel; };
uniform Lookup levels;
uniform vec3 focus;
uniform float reach, headroom;
uniform bool chase, cutaway, hasLevels;
varying vec3 at;

float fetch(sampler2D values, vec2 pixel) {
  return texelFetch(values, clamp(ivec2(floor(pixel)), ivec2(0), textureSize(values, 0) - 1), 0).r;
}

// The top of the tube near here, or else at the vehicle.
float cutHeight() {
  if (!hasLevels) return focus.z + headroom;
  vec2 p = (at.xy - levels.origin) / levels.pixel - 0.5, f = fract(p);
  return headroom + mix(
    mix(fetch(levels.values, p), fetch(levels.values, p + vec2(1, 0)), f.x),
    mix(fetch(levels.values, p + vec2(0, 1)), fetch(levels.values, p + vec2(1, 1)), f.x), f.y);
}

// Whether this is in the way of the camera that chases the vehicle.
bool hidesFocus() {
  vec3 sight = focus - cameraPosition;
  float along = dot(at - cameraPosition, sight) / dot(sight, sight);
  return along < 1.0 - 0.7 * reach / length(sight) && at.z > focus.z - 0.5 * reach &&
    distance(at, cameraPosition + along * sight) < 1.6 * reach * along;
}`;
