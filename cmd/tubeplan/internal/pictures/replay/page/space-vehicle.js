// The vehicle in space. Each look fills the unit cube, which is then stretched to the body.

import { palette } from "#palette";
import { sizeOf } from "#solid";
import { BoxGeometry, BufferAttribute, Color, CylinderGeometry, mergeGeometries, SphereGeometry } from "#three";

/** @import { Point, Vehicle } from "#flight" */
/** @import { BufferGeometry } from "#three" */

const trim = "#2b3440";

/** @param {Point} size @param {Point} at */
const blob = (size, at) =>
  new SphereGeometry(0.5, 16, 12)
    .rotateZ(Math.PI / 2)
    .scale(...size)
    .translate(...at);

/**
 * A swept, tapered surface from the root at the origin to the tip at y = span.
 * @param {number} chord @param {number} span @param {number} thickness
 */
function wing(chord, span, thickness) {
  const geometry = new BoxGeometry(chord, 1, thickness).translate(0, 0.5 * Math.sign(span), 0);
  const position = geometry.getAttribute("position");
  for (let i = 0; i < position.count; i++) {
    const out = Math.abs(position.getY(i));
    position.setXY(i, position.getX(i) * (1 - 0.45 * out) - 0.225 * chord * out, out * span);
  }
  geometry.computeVertexNormals();
  return geometry;
}

/** @param {string} colour @returns {[BufferGeometry, string][]} */
function plane(colour) {
  return [
    [blob([1, 0.11, 0.46], [0, 0, -0.22]), colour],
    [blob([0.2, 0.065, 0.3], [0.24, 0, -0.06]), trim],
    [wing(0.24, 0.5, 0.06).translate(0.1, 0, -0.2), colour],
    [wing(0.24, -0.5, 0.06).translate(0.1, 0, -0.2), colour],
    [wing(0.13, 0.19, 0.04).translate(-0.43, 0, -0.2), colour],
    [wing(0.13, -0.19, 0.04).translate(-0.43, 0, -0.2), colour],
    [
      wing(0.16, 0.7, 0.012)
        .rotateX(Math.PI / 2)
        .translate(-0.42, 0, -0.2),
      trim,
    ],
  ];
}

/** @param {string} colour @returns {[BufferGeometry, string][]} */
function rotor(colour) {
  /** @type {[BufferGeometry, string][]} */
  const parts = [[blob([0.42, 0.3, 0.7], [0, 0, -0.1]), colour]];
  for (const quarter of [0, 1, 2, 3]) {
    /** @param {BufferGeometry} part @param {number} out @param {number} z */
    const onArm = (part, out, z) => part.translate(out, 0, z).rotateZ(((quarter + 0.5) * Math.PI) / 2);
    parts.push([onArm(new BoxGeometry(0.4, 0.05, 0.12), 0.2, 0), colour]);
    parts.push([onArm(new CylinderGeometry(0.035, 0.035, 0.45, 10).rotateX(Math.PI / 2), 0.4, 0.1), colour]);
    parts.push([onArm(new CylinderGeometry(0.21, 0.21, 0.02, 24).rotateX(Math.PI / 2), 0.4, 0.28), trim]);
  }
  return parts;
}

/** @param {Vehicle} vehicle */
export function vehicleGeometry(vehicle) {
  const parts = (vehicle.look === "plane" ? plane : rotor)(palette.flown).map(([part, colour]) => {
    const shade = new Color(colour).toArray();
    const colours = Float32Array.from({ length: 3 * part.getAttribute("position").count }, (_, i) => shade[i % 3]);
    return part.setAttribute("color", new BufferAttribute(colours, 3));
  });
  return mergeGeometries(parts).scale(...sizeOf(vehicle));
}
