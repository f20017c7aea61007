// Every obstacle in one mesh and one set of edges, so a city takes no more draw calls than a shed. They are stored in
// the order of their sighting, so those that are known at a time are a range of each.

import { countBy } from "#motion";
import { extentOf, pointsOf } from "#outline";
import { obstacleColour, palette } from "#palette";
import { geometryOf, hairlines } from "#space-lines";
import {
  BackSide,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  ShapeUtils,
  SphereGeometry,
  Vector2,
} from "#three";

/** @import { Obstacle, Scene } from "#flight" */
/** @import { SpaceCutaway } from "#space-cutaway" */
/** @import { Moment } from "#stage" */
/** @typedef {{position: number[], normal: number[], color: number[]}} Faces */

export class SpaceObstacles extends Group {
  /** When each was seen, and how many vertices of faces and of edges there are up to its end. */
  #ends;
  #known = -1;
  #solid;
  /** What shows of a solid where it is cut open. */
  #inside;
  #edges;
  #ghost;

  /** @param {Scene} scene @param {SpaceCutaway} cutaway */
  constructor({ obstacles, floor }, cutaway) {
    super();
    /** @type {Faces} */
    const faces = { position: [], normal: [], color: [] };
    /** @type {number[]} */
    const edges = [];
    const never = Number.MAX_VALUE;
    this.#ends = obstacles
      .toSorted((a, b) => (a.seen ?? never) - (b.seen ?? never))
      .map((obstacle) => {
        if (obstacle.ball) addBall(faces, obstacle);
        else addPrism(faces, edges, obstacle, floor ?? -Infinity);
        const { r, g, b } = new Color(obstacleColour(obstacle.tint));
        while (faces.color.length < faces.position.length) faces.color.push(r, g, b);
        return { seen: obstacle.seen ?? never, faces: faces.position.length / 3, edges: edges.length / 3 };
      });

    const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 }; // lets the edges show
    this.#solid = new Mesh(
      geometryOf(faces),
      new MeshLambertMaterial({ vertexColors: true, shadowSide: DoubleSide, ...offset }),
    );
    this.#inside = new Mesh(this.#solid.geometry, new MeshBasicMaterial({ color: palette.wall, side: BackSide }));
    this.#edges = hairlines(edges, palette.edge, obstacles.length > 500 ? 0.25 : 0.55);
    this.#ghost = new Mesh(
      new BufferGeometry().setAttribute("position", this.#solid.geometry.getAttribute("position")),
      new MeshBasicMaterial({ color: palette.muted, transparent: true, opacity: 0.09, depthWrite: false }),
    );
    const parts = [this.#solid, this.#inside, this.#edges, this.#ghost];
    for (const { material } of parts) cutaway.cut(material);
    this.add(...parts);
  }

  /** Shows as solid what has been seen, and says whether the shadows have changed. @param {Moment} moment */
  show({ time, cutaway, chase }) {
    this.#inside.visible = cutaway || chase;
    const known = countBy(this.#ends.length, (i) => this.#ends[i].seen, time);
    if (known === this.#known && this.#solid.castShadow === !cutaway) return false;
    this.#solid.castShadow = !cutaway; // or what is cut away would still cast its shadow
    this.#known = known;
    const { faces, edges } = this.#ends[known - 1] ?? { faces: 0, edges: 0 };
    this.#solid.geometry.setDrawRange(0, faces);
    this.#edges.geometry.setDrawRange(0, edges);
    this.#ghost.geometry.setDrawRange(faces, Infinity);
    this.#ghost.visible = known < this.#ends.length;
    return true;
  }
}

const unitBall = new SphereGeometry(1, 24, 14).toNonIndexed().getAttribute("position").array;

/** @param {Faces} faces @param {Obstacle} obstacle */
function addBall(faces, { rings, z }) {
  const { min, max } = extentOf(rings[0]);
  const [centre, radius] = [[(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (z[0] + z[1]) / 2], (z[1] - z[0]) / 2];
  unitBall.forEach((value, i) => {
    faces.position.push(centre[i % 3] + radius * value);
    faces.normal.push(value);
  });
}

/**
 * @param {Faces} faces @param {number[]} edges @param {Obstacle} obstacle @param {number} floor Nothing shows below it.
 */
function addPrism(faces, edges, { rings, z }, floor) {
  const [low, high] = [Math.max(z[0], floor), z[1]];
  if (high < low) return;
  /** @param {Vector2} at @param {number} height @param {number[]} normal */
  const vertex = (at, height, normal) => {
    faces.position.push(at.x, at.y, height);
    faces.normal.push(...normal);
  };
  const loops = rings.map((ring) => pointsOf(ring).map(([x, y]) => new Vector2(x, y)));

  for (const loop of loops) {
    const sides = loop.map((from, i) => {
      const to = loop[(i + 1) % loop.length];
      return { from, to, normal: new Vector2(to.y - from.y, from.x - to.x).normalize() };
    });
    sides.forEach(({ from, to, normal }, i) => {
      const [before, after] = [sides[(i || sides.length) - 1].normal, sides[(i + 1) % sides.length].normal];
      const smooth = 0.92; // the cosine of the sharpest bend that is shaded as a curve
      const [first, second] = [before, after].map((other) => [
        ...(other.dot(normal) > smooth ? other.clone().add(normal).normalize() : normal),
        0,
      ]);
      vertex(from, low, first);
      vertex(to, low, second);
      vertex(to, high, second);
      vertex(from, low, first);
      vertex(to, high, second);
      vertex(from, high, first);
      edges.push(from.x, from.y, high, to.x, to.y, high);
      if (low > floor) edges.push(from.x, from.y, low, to.x, to.y, low);
      if (before.dot(normal) <= smooth) edges.push(from.x, from.y, low, from.x, from.y, high);
    });
  }

  const triangles = ShapeUtils.triangulateShape(loops[0], loops.slice(1)); // which may drop a repeated point
  const corners = loops.flat();
  for (const triangle of triangles) {
    for (const i of triangle) vertex(corners[i], high, [0, 0, 1]);
    for (const i of triangle.toReversed()) vertex(corners[i], low, [0, 0, -1]);
  }
}
