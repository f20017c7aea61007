// The view in three dimensions.

import { element, pixelRatio } from "#dom";
import { steerWith } from "#gestures";
import { planFinder } from "#motion";
import { palette } from "#palette";
import { reachOf } from "#solid";
import { SpaceCamera } from "#space-camera";
import { SpaceCutaway } from "#space-cutaway";
import { SpaceLarge } from "#space-large";
import { SpaceMap } from "#space-map";
import { SpaceObstacles } from "#space-obstacles";
import { SpacePlan } from "#space-plan";
import { SpaceRuns } from "#space-runs";
import { groundOf, spaceScenery } from "#space-scenery";
import { Scene, WebGLRenderer } from "#three";

/** @import { Flight, Point } from "#flight" */
/** @import { Moment } from "#stage" */

export class SpaceView {
  #world = new Scene();
  #size = "";
  #renderer;
  #cutaway;
  #obstacles;
  #large;
  #map;
  #plan;
  #planAt;
  #runs;

  /**
   * @param {Flight} flight @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} context
   * @param {() => void} redraw
   */
  constructor(flight, canvas, context, redraw) {
    const ground = groundOf(flight.scene);
    this.surface = element("div", "view", canvas);
    this.#renderer = new WebGLRenderer({ canvas, context, stencil: true });
    this.#renderer.setClearColor(palette.sky);
    Object.assign(this.#renderer.shadowMap, { enabled: true, autoUpdate: false }); // only obstacles cast shadows
    this.camera = new SpaceCamera(flight, ground);
    this.#cutaway = new SpaceCutaway(flight.scene.cutaway, reachOf(flight.vehicle));
    this.#obstacles = new SpaceObstacles(flight.scene, this.#cutaway);
    this.#plan = new SpacePlan(flight.vehicle, ground.min[2], this.#cutaway);
    this.#planAt = planFinder(flight);
    this.#runs = new SpaceRuns(flight, ground.min[2]);
    this.#world.add(spaceScenery(flight.scene, ground), this.#obstacles, this.#plan, this.#runs);
    const { large } = flight.scene;
    this.#large = large && new SpaceLarge(large, flight.scene, this.#cutaway);
    if (this.#large) this.#world.add(this.#large);
    this.#map = flight.map && new SpaceMap(flight.map, ground.min[2]);
    if (this.#map) this.#world.add(this.#map);
    steerWith(this.surface, this.camera, redraw);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { time, run, width, height } = moment;
    const size = [width, height, pixelRatio()].join();
    if (size !== this.#size) this.#renderer.setDrawingBufferSize(width, height, pixelRatio());
    this.#size = size;
    this.camera.aim(moment);
    this.#cutaway.show(moment);
    this.#renderer.shadowMap.needsUpdate = this.#obstacles.show(moment);
    this.#large?.reveal(time);
    this.#map?.show(time);
    this.#plan.show(this.#planAt(time), moment.cutaway);
    this.#runs.move(time, run, this.camera);
    this.#renderer.render(this.#world, this.camera.lens);
  }

  /** @param {Point} point */
  project(point) {
    return this.camera.project(point);
  }
}
