// The plan in space: its line, its tube, and a curtain down to the ground that shows its height.

import { knotsOf } from "#motion";
import { palette } from "#palette";
import { reachOf } from "#solid";
import { geometryOf, hairlines, stepsOf, thickLine } from "#space-lines";
import { Glass } from "#space-tube";
import { DoubleSide, Group, Mesh, MeshBasicMaterial } from "#three";

/** @import { Plan, Point, Vehicle } from "#flight" */
/** @import { SpaceCutaway } from "#space-cutaway" */

export class SpacePlan extends Group {
  #centre = new Glass(palette.centre, 0.12, 0.4, 2);
  #clear = new Glass(palette.clear, 0.17, 0.45, 3);
  /** @type {ReturnType<typeof linesOf>} */
  #lines = { toGround: [], along: [] };
  /** @type {Plan | undefined} */
  #shown;
  #vehicle;
  #level;

  /** @param {Vehicle} vehicle @param {number} level The ground's height. @param {SpaceCutaway} cutaway */
  constructor(vehicle, level, cutaway) {
    super();
    for (const material of [...this.#centre.materials, ...this.#clear.materials]) cutaway.keepToStorey(material);
    this.#vehicle = vehicle;
    this.#level = level;
    this.add(this.#centre, this.#clear);
  }

  /**
   * @param {Plan} plan @param {boolean} cutaway Then the ground may be storeys below, so nothing is drawn down to it.
   */
  show(plan, cutaway) {
    if (plan !== this.#shown) this.#build(plan);
    for (const part of this.#lines.toGround) part.visible = !cutaway;
  }

  /** @param {Plan} plan */
  #build(plan) {
    this.#shown = plan;
    const knots = knotsOf(plan.committed);
    this.#centre.sweep([this.#vehicle.centre], knots);
    this.#clear.sweep(this.#vehicle.clear, knots);
    for (const line of Object.values(this.#lines).flat()) line.removeFromParent().geometry.dispose();
    const [committed, hoped] = [knots, knotsOf(plan.hoped)].map((line) => line.map(({ position }) => position));
    this.#lines = linesOf(committed, hoped, this.#level, reachOf(this.#vehicle) * (knots.length > 0 ? 2 : 0.6));
    this.add(...Object.values(this.#lines).flat());
  }
}

/** @param {Point[]} committed @param {Point[]} hoped @param {number} level @param {number} dash */
function linesOf(committed, hoped, level, dash) {
  const below = committed.map(([x, y]) => /** @type {Point} */ ([x, y, level]));
  const position = committed
    .slice(1)
    .flatMap((to, i) => [committed[i], below[i], to, to, below[i], below[i + 1]].flat());
  const veil = { color: palette.plan, transparent: true, opacity: 0.06, depthWrite: false };
  const curtain = new Mesh(
    geometryOf({ position }),
    new MeshBasicMaterial({ ...veil, side: DoubleSide, forceSinglePass: true }),
  );
  const throughWalls = hairlines(stepsOf(committed.length > 0 ? committed : hoped), palette.plan, 0.4);
  throughWalls.material.depthTest = false;
  const footprint = hairlines(stepsOf(below), palette.plan, 0.25);
  return {
    toGround: [curtain, footprint],
    along: [throughWalls, thickLine(committed, palette.plan, 1.6), thickLine(hoped, palette.plan, 1.6, dash)],
  };
}
