// The camera in space: it orbits the scene, or chases the vehicle.

import { knotsOf, plannedAt } from "#motion";
import { clamp } from "#numbers";
import { reachOf } from "#solid";
import { PerspectiveCamera, Vector3 } from "#three";

/** @import { Box, Flight, Point } from "#flight" */
/** @import { Changes } from "#gestures" */
/** @import { Moment } from "#stage" */

const untouched = () => ({ azimuth: 0, elevation: 0, zoom: 1, shift: new Vector3() });

/** @param {Box} box */
export function cornersOf({ min, max }) {
  return [0, 1, 2, 3, 4, 5, 6, 7].map(
    (k) => new Vector3(...[0, 1, 2].map((axis) => ((k >> axis) & 1 ? max : min)[axis])),
  );
}

export class SpaceCamera {
  lens = new PerspectiveCamera();
  /** The angle of a pixel, and the distance to the point looked at. */
  #pixel = 1;
  #distance = 1;
  #size = [1, 1];
  /** The user's changes to the orbit view and to the chase view. */
  #changes = [untouched(), untouched()];
  #change = this.#changes[0];
  #home = { aspect: 0, target: new Vector3(), distance: 1, azimuth: 0, elevation: 0, fov: 26 };
  #flight;
  #ground;
  #reach;
  #course;

  /** @param {Flight} flight @param {Box} ground */
  constructor(flight, ground) {
    this.#flight = flight;
    this.#ground = ground;
    this.#reach = reachOf(flight.vehicle);
    const { min, max } = flight.scene.goals[flight.scene.goals.length - 1];
    this.#course = Math.atan2(min[1] + max[1], min[0] + max[0]);
    this.lens.up.set(0, 0, 1);
  }

  /** @param {Moment} moment */
  aim({ width, height, time, focus, chase, cutaway }) {
    const { lens } = this;
    this.#size = [width, height];
    lens.aspect = width / height;
    if (this.#home.aspect !== lens.aspect) this.#fit();
    const base = chase ? this.#behind(time, focus, cutaway) : this.#home;
    this.#change = this.#changes[chase ? 1 : 0];
    const change = this.#change;
    const elevation = clamp(base.elevation + change.elevation, chase ? -0.6 : 0.02, 1.55);
    const azimuth = base.azimuth + change.azimuth;
    change.elevation = elevation - base.elevation;
    lens.fov = base.fov;
    this.#place(base.target, azimuth, elevation, base.distance);
    const distance = (base.distance + this.#retreatFor(focus)) / change.zoom;
    this.#place(base.target.clone().add(change.shift), azimuth, elevation, distance);
    lens.near = distance / 20;
    const furthest = [new Vector3(...focus), ...cornersOf(this.#ground)].map((p) => p.distanceTo(lens.position));
    lens.far = 1.5 * Math.max(distance, ...furthest);
    lens.updateProjectionMatrix();
    this.#pixel = (2 * Math.tan((base.fov * Math.PI) / 360)) / height;
    this.#distance = distance;
  }

  /** How far the camera must back away to show a point, such as a vehicle that has strayed. @param {Point} point */
  #retreatFor(point) {
    const { x, y, z } = new Vector3(...point).applyMatrix4(this.lens.matrixWorldInverse);
    const slope = 0.88 * Math.tan((this.lens.fov * Math.PI) / 360);
    return Math.max(z + Math.max(Math.abs(x) / this.lens.aspect, Math.abs(y), this.#reach / 2) / slope, 0);
  }

  /** @param {Point} point */
  project(point) {
    const seen = new Vector3(...point).applyMatrix4(this.lens.matrixWorldInverse);
    if (seen.z >= 0) return null;
    const { x, y } = seen.applyMatrix4(this.lens.projectionMatrix);
    return [(this.#size[0] * (1 + x)) / 2, (this.#size[1] * (1 - y)) / 2];
  }

  /** How long a pixel is at a point, in metres. @param {Vector3} point */
  pixelAt(point) {
    return this.#pixel * point.distanceTo(this.lens.position);
  }

  /**
   * @param {Vector3} target @param {number} azimuth Where the camera looks towards. @param {number} elevation
   * @param {number} distance
   */
  #place(target, azimuth, elevation, distance) {
    const level = Math.cos(elevation);
    this.lens.position
      .set(-level * Math.cos(azimuth), -level * Math.sin(azimuth), Math.sin(elevation))
      .multiplyScalar(distance)
      .add(target);
    this.lens.lookAt(target);
    this.lens.updateMatrixWorld();
  }

  /** Finds the nearest place from which the frame's floor, the goals and the track all show, with the flight going across. */
  #fit() {
    const { scene, track, gap } = this.#flight;
    const { lens } = this;
    const home = Object.assign(this.#home, {
      aspect: lens.aspect,
      azimuth: this.#course + (lens.aspect > 1.3 ? 1.2 : 0.6),
    });
    home.elevation = lens.aspect > 1.3 ? 0.62 : 0.85;
    const [low, high] = [new Vector3(...scene.frame.min), new Vector3(...scene.frame.max)];
    const level = scene.large ? Math.max(this.#ground.min[2], -4 * this.#reach) : this.#ground.min[2]; // the start may be far up
    const middle = low.clone().lerp(high, 0.5).setZ(level);
    const points = [
      ...cornersOf(scene.frame).map((corner) => corner.lerp(middle, 0.2).setZ(middle.z)),
      ...scene.goals.flatMap(cornersOf).map((corner) => corner.clamp(low, high)),
      new Vector3(),
      ...knotsOf(gap?.way ?? track).map(({ position }) => new Vector3(...position)),
    ];
    this.#place(new Vector3(), home.azimuth, home.elevation, 1);
    const inverse = lens.quaternion.clone().invert();
    const slope = 0.86 * Math.tan((home.fov * Math.PI) / 360);
    // Along each of the camera's axes, two planes of the frustum's slope close in on the points.
    const [across, upward] = [slope * lens.aspect, slope].map((tangent, axis) => {
      let [least, most] = [Infinity, -Infinity];
      for (const point of points) {
        const seen = point.clone().applyQuaternion(inverse);
        least = Math.min(least, seen.getComponent(axis) - tangent * seen.z);
        most = Math.max(most, seen.getComponent(axis) + tangent * seen.z);
      }
      return { middle: (least + most) / 2, depth: (most - least) / (2 * tangent) };
    });
    const depth = middle.applyQuaternion(inverse).z;
    home.target.set(across.middle, upward.middle, depth).applyQuaternion(lens.quaternion);
    home.distance = Math.max(across.depth, upward.depth) - depth;
  }

  /**
   * A planner with no heading is chased along its chord over a few seconds, which rounds its corners.
   * @param {number} time @param {Point} position @param {boolean} cutaway
   */
  #behind(time, position, cutaway) {
    const [before, now, after] = [-3, 0, 3].map((lead) => plannedAt(this.#flight, time + lead));
    const [x, y] = [0, 1].map((axis) => after.position[axis] - before.position[axis]);
    const chord = Math.hypot(x, y) > 1e-3 ? Math.atan2(y, x) : this.#course;
    const azimuth = (this.#flight.gap?.heading ?? (this.#flight.vehicle.turns ? now.heading : chord)) + 0.3;
    const [elevation, reaches] = cutaway ? [0.7, 7.5] : [0.36, 5.5]; // to see over walls that are cut
    return { target: new Vector3(...position), azimuth, elevation, distance: reaches * this.#reach, fov: 45 };
  }

  /** @param {number} across @param {number} down @param {boolean} sideways */
  drag(across, down, sideways) {
    if (sideways) {
      this.#change.shift.add(
        new Vector3(-across, down, 0)
          .multiplyScalar(this.#pixel * this.#distance)
          .applyQuaternion(this.lens.quaternion),
      );
    } else {
      this.#change.azimuth -= across / 200;
      this.#change.elevation += down / 200;
    }
  }

  /** @param {number} factor @param {number} x @param {number} y */
  zoom(factor, x, y) {
    const zoom = clamp(this.#change.zoom * factor, 0.01, 1000);
    const closer = 1 - this.#change.zoom / zoom;
    if (this.#change === this.#changes[0]) this.drag(-x * closer, -y * closer, true);
    this.#change.zoom = zoom;
  }

  reset() {
    Object.assign(this.#change, untouched());
  }

  /** @param {Changes} changes @param {boolean} chase */
  open({ turn, tilt, zoom }, chase) {
    for (const change of this.#changes) Object.assign(change, untouched());
    Object.assign(this.#changes[chase ? 1 : 0], { azimuth: turn, elevation: tilt, zoom });
  }
}
