// How the large shapes are coloured, cut away and revealed. Colours here are sRGB, as the canvas takes them.

import { landColours, obstacleColour, palette } from "#palette";
import { cutawayShader, lookupOf } from "#space-cutaway";
import { DoubleSide, FrontSide, ShaderMaterial, Vector2 } from "#three";

/** @import { LargeShapes, Scene } from "#flight" */
/** @import { SpaceCutaway } from "#space-cutaway" */

/** @param {LargeShapes} shapes @param {Scene} scene @param {SpaceCutaway} cutaway */
export function sharedUniforms({ seen, heights, contour, view, terrains }, scene, cutaway) {
  const top = terrains.length > 0 || !scene.cutaway.enclosed ? heights[1] : Math.max(view.max[2], heights[1]);
  return {
    ...cutaway.uniforms,
    times: { value: lookupOf(seen) },
    outdoors: { value: terrains.length > 0 },
    landHeights: { value: new Vector2(...heights) },
    builtHeights: { value: new Vector2(heights[0], top) },
    contour: { value: new Vector2(contour, scene.origin[2] % contour) },
    time: { value: 0 },
  };
}

/** @param {"VOXELS" | "UNKNOWN" | "MESH" | "TERRAIN"} kind @param {ReturnType<typeof sharedUniforms>} uniforms */
export function largeMaterial(kind, uniforms) {
  const unknown = kind === "UNKNOWN";
  return new ShaderMaterial({
    uniforms,
    vertexShader,
    fragmentShader,
    defines: { [kind]: 1 },
    side: unknown ? FrontSide : DoubleSide,
    transparent: unknown,
    depthWrite: !unknown,
  });
}

/** @param {string} hex */
const rgb = (hex) => `(vec3(${[1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16))}) / 255.0)`;

const vertexShader = `
varying vec3 at, upward;
void main() {
  at = position;
  #ifdef TERRAIN
  upward = normal;
  #endif
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

const fragmentShader = `
${cutawayShader}
uniform Lookup times;
uniform vec2 landHeights, builtHeights, contour;
uniform float time;
uniform bool outdoors;
varying vec3 upward;

float share(vec2 range) { return clamp((at.z - range.x) / (range.y - range.x), 0.0, 1.0); }

void main() {
  vec3 facing = normalize(cross(dFdx(at), dFdy(at)));
  float rise = fwidth(at.z), cut = cutHeight();
  #ifdef TERRAIN
  facing = normalize(upward);
  float height = 3.0 * share(landHeights);
  vec3 colour = mix(${rgb(landColours[0])}, ${rgb(landColours[1])}, min(height, 1.0));
  colour = mix(colour, ${rgb(landColours[2])}, clamp(height - 1.0, 0.0, 1.0));
  colour = mix(colour, ${rgb(landColours[3])}, max(height - 2.0, 0.0));
  float fromContour = abs(fract((at.z + contour.y) / contour.x + 0.5) - 0.5) * contour.x;
  if (rise > 1e-4 * contour.x) colour *= mix(0.86, 1.0, smoothstep(0.3 * rise, 1.1 * rise, fromContour));
  #else
  vec3 colour = mix(${rgb(obstacleColour(0))}, ${rgb(obstacleColour(1))}, share(builtHeights));
  if (cutaway) colour = mix(${rgb(palette.floor)}, ${rgb(obstacleColour(1))}, share(vec2(max(min(builtHeights.x, cut - reach), cut - 3.0 * reach), cut)));
  #endif
  colour *= 0.74 + 0.08 * facing.z + 0.26 * dot(facing, vec3(-0.35, -0.6, 0.72));

  #ifdef UNKNOWN
  if (at.z > cut && (cutaway || chase && !outdoors)) discard;
  gl_FragColor = vec4(${rgb(palette.muted)}, outdoors ? 0.25 : 0.06);
  #else
  #ifndef TERRAIN
  if (cutaway && at.z > cut) discard;
  if (cutaway && at.z > cut - 1.5 * rise) colour = ${rgb(palette.wall)};
  #endif
  #ifdef VOXELS
  if (!gl_FrontFacing) colour = ${rgb(palette.wall)}; // the inside, where it is cut open
  #endif
  gl_FragColor = vec4(colour, 1.0);
  #endif

  if (chase && hidesFocus()) discard;
  vec2 inside = at.xy - (gl_FrontFacing ? 1e-3 : -1e-3) * reach * facing.xy;
  if (fetch(times.values, (inside - times.origin) / times.pixel) > time) gl_FragColor.rgb = mix(gl_FragColor.rgb, ${rgb(palette.sky)}, 0.8);
}`;
