// Chooses what draws the scene: WebGL for Orbit and Chase in space, and a flat canvas for all else.

import { byId, element, setText } from "#dom";
import { FlatLarge } from "#flat-large";
import { FlatView } from "#flat-view";
import { Marks } from "#marks";
import { poseAt } from "#motion";

/** @import { Address } from "#address" */
/** @import { Flight, Point, Run } from "#flight" */
/** @import { Steerable } from "#gestures" */

/**
 * @typedef {object} Moment
 * @property {number} time
 * @property {Run | undefined} run
 * @property {Point} focus What must show: the vehicle, or the tightest place if there is no way.
 * @property {boolean} chase
 * @property {boolean} cutaway
 * @property {number} width
 * @property {number} height
 */

/**
 * @typedef {object} View
 * @property {HTMLElement} surface
 * @property {Steerable} camera
 * @property {(moment: Moment) => void} draw
 * @property {(point: Point) => number[] | null} project Where a point was last drawn, in pixels. Null if behind the eye.
 */

/** @typedef {{name: string, view: View, chase: boolean}} Choice */

export class Stage {
  #element = byId("stage", HTMLElement);
  #buttons = byId("views", HTMLElement);
  #cutaway = byId("cutaway", HTMLInputElement);
  #cutawayLabel = byId("cutaway-label", HTMLElement);
  /** @type {Choice[]} */
  #choices = [];
  #chosen = 0;
  #flight;
  #flat;
  #marks;
  #redraw;

  /** @param {Flight} flight @param {() => void} redraw */
  static async create(flight, redraw) {
    const { large, planar } = flight.scene;
    const stage = new Stage(flight, new FlatView(flight, large && (await FlatLarge.load(large)), redraw), redraw);
    const canvas = element("canvas", "");
    const context = planar ? null : canvas.getContext("webgl2", { antialias: true, stencil: true });
    if (context) {
      const { SpaceView } = await import("#space-view");
      canvas.addEventListener("webglcontextlost", () => stage.#offer(null));
      stage.#offer(context.isContextLost() ? null : new SpaceView(flight, canvas, context, redraw));
    } else stage.#offer(null);
    return stage;
  }

  /** @param {Flight} flight @param {View} flat @param {() => void} redraw */
  constructor(flight, flat, redraw) {
    this.#flight = flight;
    this.#flat = flat;
    this.#marks = new Marks(flight);
    this.#redraw = redraw;
    this.#cutaway.onchange = redraw;
    holdRoomForPlace(flight);
    new ResizeObserver(redraw).observe(this.#element);
  }

  get camera() {
    return this.#choices[this.#chosen].view.camera;
  }

  /** @param {View | null} space */
  #offer(space) {
    const { planar, upright } = this.#flight.scene;
    if (!space && !planar) {
      Object.assign(byId("notice", HTMLElement), {
        hidden: false,
        textContent: "No WebGL, so the view is from above.",
      });
    }
    const before = this.#choices.at(this.#chosen)?.name;
    this.#choices = [
      ...(space ? [{ name: "Orbit", view: space, chase: false }] : []),
      { name: upright ? "Side" : "Top", view: this.#flat, chase: false },
      { name: this.#flight.gap ? "Close-up" : "Chase", view: space ?? this.#flat, chase: true },
    ];
    this.#buttons.replaceChildren(
      ...this.#choices.map(({ name }, i) =>
        Object.assign(element("button", "", name), { onclick: () => this.choose(i) }),
      ),
    );
    this.#chooseByName(before?.toLowerCase());
  }

  /** A name that is not on offer gets the first view. @param {string | null | undefined} wanted */
  #chooseByName(wanted) {
    this.choose(
      Math.max(
        this.#choices.findIndex(({ name, chase }) => name.toLowerCase() === wanted || (chase && wanted === "chase")),
        0,
      ),
    );
  }

  /** @param {number} index */
  choose(index) {
    if (index >= this.#choices.length) return;
    this.#chosen = index;
    const { name, view } = this.#choices[index];
    Object.assign(view.surface, { role: "img", ariaLabel: `${name} view of the flight` });
    if (!view.surface.isConnected) {
      this.#element.querySelector(".view")?.remove();
      this.#element.prepend(view.surface);
    }
    for (const button of this.#buttons.children) button.ariaPressed = String(button.textContent === name);
    this.#cutawayLabel.hidden = !this.#canCut(view);
    this.#redraw();
  }

  /** In a flat view, voxels and meshes are an image that was cut or not when it was made. @param {View} view */
  #canCut(view) {
    const { planar, obstacles, large } = this.#flight.scene;
    if (large?.faces.length || large?.triangles.length) return view !== this.#flat;
    return !planar && obstacles.length > 0;
  }

  toggleCutaway() {
    if (!this.#cutawayLabel.hidden) this.#cutaway.click();
  }

  /** @param {Address} address */
  open(address) {
    this.#cutaway.checked = address.cutaway ?? this.#flight.scene.cutaway.enclosed;
    this.#chooseByName(address.view);
    const { chase } = this.#choices[this.#chosen];
    for (const { view } of this.#choices) view.camera.open({ turn: 0, tilt: 0, zoom: 1 }, chase);
    this.camera.open(address, chase);
  }

  /** @param {number} time @param {Run | undefined} run */
  draw(time, run) {
    const { view, chase } = this.#choices[this.#chosen];
    const { position } = poseAt(this.#flight, run, time);
    setText(byId("place", HTMLElement), placeOf(this.#flight, position));
    const { clientWidth: width, clientHeight: height } = this.#element;
    if (width === 0 || height === 0) return;
    const cutaway = this.#cutawayLabel.hidden ? this.#flight.scene.cutaway.enclosed : this.#cutaway.checked;
    const moment = { time, run, focus: this.#flight.gap?.place ?? position, chase, cutaway, width, height };
    view.draw(moment);
    this.#marks.draw(view, moment);
  }
}

/** A position in the scene's own coordinates. @param {Flight} flight @param {Point} position */
function placeOf({ scene }, position) {
  const axes = scene.planar ? ["x", scene.upright ? "z" : "y"] : ["x", "y", "z"];
  return `${axes.map((axis, i) => `${axis} ${(scene.origin[i] + position[i]).toFixed(2)}`).join("   ")} m`;
}

/**
 * Gives the readout its greatest width from the start, or the toolbar could wrap in flight and jolt the stage.
 * @param {Flight} flight
 */
function holdRoomForPlace(flight) {
  const samples = 50;
  const texts = [undefined, ...flight.runs].flatMap((run) =>
    Array.from({ length: samples + 1 }, (_, i) =>
      placeOf(flight, poseAt(flight, run, (flight.duration * i) / samples).position),
    ),
  );
  const place = byId("place", HTMLElement);
  place.textContent = texts.reduce((longest, text) => (text.length > longest.length ? text : longest));
  place.style.minWidth = `min(100%, ${place.offsetWidth + 8}px)`;
  place.textContent = "";
}
