// What moves in space: each run's vehicle and trail, and what goes with the one that is followed.

import { plannedAt, poseAt, trailOf } from "#motion";
import { palette } from "#palette";
import { sizeOf } from "#solid";
import { circleOf, hairlines, thickLine } from "#space-lines";
import { Glass, untinted } from "#space-tube";
import { vehicleGeometry } from "#space-vehicle";
import { Group, Mesh, MeshLambertMaterial, Vector3 } from "#three";

/** @import { Flight, Run } from "#flight" */
/** @import { SpaceCamera } from "#space-camera" */

export class SpaceRuns extends Group {
  /** The bound about the planned pose. With no plan, what must be clear at the start. */
  #bound = new Glass(palette.centre, 0.12, 0.6, 1);
  #marker = thickLine(circleOf(1), palette.flown, 2);
  #plumb = hairlines([0, 0, 0, 0, 0, 1], palette.flown, 0.7);
  #paint = new MeshLambertMaterial({ vertexColors: true, transparent: true, ...untinted });
  /** The other runs must not hide the one that is followed. */
  #ghost = new MeshLambertMaterial({ color: palette.others, transparent: true, opacity: 0.35, depthWrite: false });
  /** The vehicle that is followed shows faintly through whatever still hides it. */
  #throughWalls;
  #flight;
  #length;
  #level;
  #range;
  #runs;

  /** @param {Flight} flight @param {number} level The ground's height. */
  constructor(flight, level) {
    super();
    const { vehicle, runs } = flight;
    this.#flight = flight;
    this.#length = Math.max(...sizeOf(vehicle));
    this.#level = level;
    this.#bound.sweep(flight.track.length > 0 ? [vehicle.centre] : vehicle.clear, [
      { position: [0, 0, 0], heading: 0 },
    ]);
    this.#marker.material.depthTest = false;
    this.#marker.renderOrder = 50;
    this.#range = thickLine(flight.senseRange > 0 ? circleOf(flight.senseRange) : [], palette.sensed, 1.5);
    const shape = vehicleGeometry(vehicle);
    const faint = Object.assign(this.#paint.clone(), { opacity: 0.6, depthTest: false, depthWrite: false });
    this.#throughWalls = Object.assign(new Mesh(shape, faint), { renderOrder: 0.75 });
    this.#runs = (runs.length > 0 ? runs : [undefined]).map((run) => {
      const trail = run && trailOf(flight, run);
      return {
        run,
        trail,
        line: thickLine(trail?.points ?? [], palette.others, 1),
        tip: thickLine(circleOf(0).slice(0, 2), palette.others, 1),
        body: new Mesh(shape, this.#ghost),
      };
    });
    this.add(
      this.#bound,
      this.#throughWalls,
      this.#marker,
      this.#plumb,
      this.#range,
      ...this.#runs.flatMap(({ line, tip, body }) => [line, tip, body]),
    );
  }

  /** @param {number} time @param {Run | undefined} followed @param {SpaceCamera} eye */
  move(time, followed, eye) {
    const leader = new Vector3(...poseAt(this.#flight, followed, time).position);
    for (const { run, trail, line, tip, body } of this.#runs) {
      const { position, roll, pitch, yaw } = poseAt(this.#flight, run, time);
      body.position.set(...position);
      body.rotation.set(roll, -pitch, yaw, "ZYX");
      body.renderOrder = run === followed ? 1 : 0.5; // after the obstacles, so that it spares from tint only where it shows
      body.visible = run === followed || body.position.distanceTo(leader) > this.#length / 20; // or the two would flicker
      body.material = run === followed ? this.#paint : this.#ghost;
      const passed = trail?.countBy(time) ?? 0;
      line.geometry.instanceCount = Math.max(passed - 1, 0);
      tip.geometry.getAttribute("instanceStart").setXYZ(0, ...(trail?.points[passed - 1] ?? position));
      tip.geometry.getAttribute("instanceEnd").setXYZ(0, ...position).needsUpdate = true;
      for (const part of [line, tip]) {
        part.material.color.set(run === followed ? palette.flown : palette.others);
        Object.assign(part.material, { linewidth: run === followed ? 2.5 : 1, ...untinted });
        part.renderOrder = run === followed ? 3 : 2;
      }
      if (run === followed) this.#accompany(body, eye);
    }
    const { position, heading } = plannedAt(this.#flight, time);
    this.#bound.position.set(...position);
    this.#bound.rotation.z = heading;
  }

  /** A vehicle too small to see gets a ring. @param {Mesh} body @param {SpaceCamera} eye */
  #accompany({ position, rotation }, eye) {
    this.#throughWalls.position.copy(position);
    this.#throughWalls.rotation.copy(rotation);
    const pixel = eye.pixelAt(position);
    this.#marker.visible = this.#length < 20 * pixel;
    this.#marker.position.copy(position);
    this.#marker.quaternion.copy(eye.lens.quaternion);
    this.#marker.scale.setScalar(13 * pixel);
    this.#plumb.position.copy(position);
    this.#plumb.scale.z = this.#level - position.z;
    this.#range.position.copy(position);
  }
}
