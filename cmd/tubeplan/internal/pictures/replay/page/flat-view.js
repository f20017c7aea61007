// The view from above, or from the side of an upright plane. It needs no WebGL. What stands still has a canvas of its
// own, which is drawn again only when it changes.

import { element } from "#dom";
import { FlatCamera } from "#flat-camera";
import { FlatCutaway } from "#flat-cutaway";
import { FlatMap } from "#flat-map";
import { disc, Pen, through } from "#flat-pen";
import { FlatScenery } from "#flat-scenery";
import { joined, stepsOfTube } from "#flat-tube";
import { flatVehicle } from "#flat-vehicle";
import { steerWith } from "#gestures";
import { countBy, knotsOf, planFinder, plannedAt, poseAt, trailOf } from "#motion";
import { palette } from "#palette";
import { reachOf } from "#solid";

/** @import { FlatLarge } from "#flat-large" */
/** @import { Flight, Plan, Point } from "#flight" */
/** @import { Moment } from "#stage" */

export class FlatView {
  #still = element("canvas", "");
  #moving = element("canvas", "");
  surface = element("div", "view", this.#still, this.#moving);
  #flight;
  #large;
  #window = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
  /** Made when first needed, since this view may never be shown. @type {ReturnType<typeof prepare> | undefined} */
  #parts;
  /** @type {ReturnType<typeof shapesOf> | undefined} */
  #shapes;
  #drawn = "";

  /** @param {Flight} flight @param {FlatLarge | null} large @param {() => void} redraw */
  constructor(flight, large, redraw) {
    this.#large = large;
    this.#flight = flight;
    this.camera = new FlatCamera(flight.scene.frame, Math.max(5 * reachOf(flight.vehicle), 1.1 * flight.senseRange));
    steerWith(this.surface, this.camera, redraw);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { time, run } = moment;
    const flight = this.#flight;
    this.#parts ??= prepare(flight, this.#large);
    const { scenery, map, planAt, sightings, trails, drawVehicle } = this.#parts;
    const [planned, plan, pose] = [plannedAt(flight, time), planAt(time), poseAt(flight, run, time)];
    const cutaway = new FlatCutaway(flight.scene.cutaway, moment.cutaway, moment.focus);
    this.#window = this.camera.window(moment);
    const known = [countBy(sightings.length, (i) => sightings[i], time), map?.countBy(time)];
    const state = JSON.stringify([this.#window, devicePixelRatio, known, moment.cutaway, cutaway.storey]);
    if (this.#shapes?.plan !== plan) [this.#shapes, this.#drawn] = [shapesOf(flight, plan), ""];
    if (this.#drawn !== state) {
      const pen = new Pen(this.#still, this.#window);
      scenery.draw(pen, time, cutaway);
      map?.draw(pen, time);
      drawPlan(pen, this.#shapes, cutaway);
      this.#drawn = state;
    }

    const pen = new Pen(this.#moving, this.#window);
    if (flight.senseRange > 0) pen.stroke(disc(pose.position, flight.senseRange), palette.sensed, 1.2);
    pen.fill(joined(stepsOfTube(flight.vehicle.clear, [planned])), `${palette.clear}48`);
    pen.fill(joined(stepsOfTube([flight.vehicle.centre], [planned])), `${palette.centre}60`);
    const ordered = trails.toSorted((a, b) => Number(a.run === run) - Number(b.run === run));
    for (const trail of ordered) {
      const path = cutaway.trace([
        ...trail.points.slice(0, trail.countBy(time)),
        poseAt(flight, trail.run, time).position,
      ]);
      pen.stroke(path, trail.run === run ? palette.flown : palette.others, trail.run === run ? 2 : 1);
    }
    for (const other of flight.runs) if (other !== run) drawVehicle(pen, poseAt(flight, other, time), false);
    drawVehicle(pen, pose, true);
  }

  /** @param {Point} point */
  project(point) {
    const { x, y, scale, width, height } = this.#window;
    return [width / 2 + scale * (point[0] - x), height / 2 - scale * (point[1] - y)];
  }
}

/** @param {Flight} flight @param {FlatLarge | null} large */
function prepare(flight, large) {
  const { obstacles, large: shapes } = flight.scene;
  return {
    scenery: new FlatScenery(flight.scene, large),
    map: flight.map && new FlatMap(flight.map),
    planAt: planFinder(flight),
    sightings: Float64Array.from([
      ...obstacles.map(({ seen }) => seen ?? Infinity),
      ...new Set(shapes?.seen?.values),
    ]).sort(),
    trails: flight.runs.map((run) => ({ run, ...trailOf(flight, run) })),
    drawVehicle: flatVehicle(flight),
  };
}

/** @param {Flight} flight @param {Plan} plan */
function shapesOf({ vehicle }, plan) {
  const knots = knotsOf(plan.committed);
  const [committed, hoped] = [knots, knotsOf(plan.hoped)].map((line) => line.map(({ position }) => position));
  return {
    plan,
    committed,
    hoped,
    clear: stepsOfTube(vehicle.clear, knots),
    centre: stepsOfTube([vehicle.centre], knots),
  };
}

/**
 * On other storeys the plan is only a faint line.
 * @param {Pen} pen @param {ReturnType<typeof shapesOf>} shapes @param {FlatCutaway} cutaway
 */
function drawPlan(pen, { committed, hoped, clear, centre }, cutaway) {
  /** @param {typeof clear} steps */
  const tube = (steps) => joined(steps.filter(({ ends }) => ends.some((end) => cutaway.holds(end))));
  pen.fill(tube(clear), `${palette.clear}40`);
  pen.fill(tube(centre), `${palette.centre}50`);
  if (cutaway.storey !== null)
    pen.stroke(through(committed.length > 0 ? committed : hoped, false), `${palette.plan}70`, 1, [2, 3]);
  pen.stroke(cutaway.trace(hoped), palette.plan, 1.2, [5, 4]);
  pen.stroke(cutaway.trace(committed), palette.plan, 1.2);
}
