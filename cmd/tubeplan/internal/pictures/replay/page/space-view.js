// The view in three dimensions.

import { element, pixelRatio } from "#dom";
import { steerWith } from "#gestures";
import { planFinder, plannedAt, poseAt } from "#motion";
import { palette } from "#palette";
import { reachOf } from "#solid";
import { SpaceCamera } from "#space-camera";
import { SpaceLarge } from "#space-large";
import { SpaceMap } from "#space-map";
import { SpaceObstacles } from "#space-obstacles";
import { SpacePlan } from "#space-plan";
import { SpaceRuns } from "#space-runs";
import { groundOf, spaceScenery } from "#space-scenery";
import { Scene, WebGLRenderer } from "#three";

/** @import { Flight } from "#flight" */
/** @import { Opening } from "#opening" */
/** @import { Moment } from "#stage" */

export class SpaceView {
  #world = new Scene();
  #size = "";
  #flight;
  #renderer;
  #eye;
  #obstacles;
  #large;
  #map;
  #plan;
  #planAt;
  #runs;

  /** @param {Flight} flight @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} context @param {Opening} opening @param {() => void} redraw */
  constructor(flight, canvas, context, opening, redraw) {
    const ground = groundOf(flight.scene);
    this.#flight = flight;
    this.surface = element("div", "view", canvas);
    this.#renderer = new WebGLRenderer({ canvas, context, stencil: true });
    this.#renderer.setClearColor(palette.sky);
    Object.assign(this.#renderer.shadowMap, { enabled: true, autoUpdate: false }); // only obstacles cast shadows
    this.#eye = new SpaceCamera(flight, ground, opening);
    this.#obstacles = new SpaceObstacles(flight.scene);
    this.#plan = new SpacePlan(flight.vehicle, ground.min[2]);
    this.#planAt = planFinder(flight);
    this.#runs = new SpaceRuns(flight, ground.min[2]);
    this.#world.add(spaceScenery(flight.scene, ground), this.#obstacles, this.#plan, this.#runs);
    const { large, origin } = flight.scene;
    this.#large = large && new SpaceLarge(large, origin, reachOf(flight.vehicle));
    if (this.#large) this.#world.add(this.#large);
    this.#map = flight.map && new SpaceMap(flight.map, ground.min[2]);
    if (this.#map) this.#world.add(this.#map);
    steerWith(this.surface, this.#eye, redraw);
  }

  /** @param {Moment} moment */
  draw({ time, run, chase, cutaway, width, height }) {
    const size = [width, height, pixelRatio()].join();
    if (size !== this.#size) this.#renderer.setDrawingBufferSize(width, height, pixelRatio());
    this.#size = size;
    this.#eye.aim(width, height, chase ? { time, ...poseAt(this.#flight, run, time) } : null);
    this.#renderer.shadowMap.needsUpdate = this.#obstacles.reveal(time);
    this.#large?.show(time, plannedAt(this.#flight, time).position, chase, cutaway);
    this.#map?.show(time);
    this.#plan.show(this.#planAt(time));
    this.#runs.move(time, run, this.#eye);
    this.#renderer.render(this.#world, this.#eye.camera);
  }
}
