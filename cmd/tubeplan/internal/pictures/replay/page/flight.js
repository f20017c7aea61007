// The flight's data, as flight.go and scene.go write it. Lengths are metres from the scene's origin, which is the
// start. Times are seconds, and angles radians.

/** @typedef {[number, number, number]} Point */
/** @typedef {{min: Point, max: Point}} Box */
/** @typedef {Float32Array} Track Rows of time, x, y, z and heading. */
/** @typedef {Float32Array} Solid A convex set in the planner's frame, as rows of x, y and z on its surface. */
/** @typedef {{times: Float32Array, values: Float32Array[]}} Series A column for each channel. */
/** @typedef {{name: string, kind: string, low: number, high: number}} Channel */
/** @typedef {{time: number, committed: Track, hoped: Track}} Plan */
/** @typedef {Float32Array} Marks Rows of time, side, x, y and z, in order of time. */
/**
 * @typedef {{free: Marks, returns: Marks}} LidarMap Squares that were shown free at the vehicle's height, and returns.
 */

/**
 * @typedef {object} Obstacle
 * @property {string} name
 * @property {Float32Array[]} rings Rows of x and y: the outline, anticlockwise, and then the holes, clockwise.
 * @property {Float32Array} z The bottom and the top.
 * @property {number} tint From 0 for the lowest tops to 1 for the highest.
 * @property {boolean} [ball] It is a sphere, and the outline is its equator.
 * @property {number | null} seen When it was first seen, if ever.
 */

/** @typedef {{origin: number[], step: number[], columns: number, rows: number}} Grid Its rows go from low y to high. */
/** @typedef {Grid & {values: Float32Array}} Sampled */

/**
 * @typedef {object} LargeShapes The voxel grids, meshes and height fields.
 * @property {Box} view Holds what is drawn of them.
 * @property {boolean} hasUnknown Some space is solid only because nothing is known of it.
 * @property {Float32Array} heights The lowest and the highest of the colours.
 * @property {number} contour The height between contour lines.
 * @property {Layer[]} layers One, or one for each storey of a building in which the flight passes over itself.
 * @property {Float32Array} faces Of voxels, as rows of two opposite corners: the lower first if it faces up its axis.
 * @property {Float32Array} unknown The same, of unknown space.
 * @property {Float32Array} triangles Rows of three corners.
 * @property {Float32Array} wires Rows of two ends.
 * @property {Sampled[]} terrains Heights at posts, with NaN for no data.
 * @property {Sampled | null} seen When each column was first seen. Null if the whole scene was known.
 */

/**
 * @typedef {object} Layer The large shapes from above, when the vehicle is near a height.
 * @property {number} level
 * @property {string} image A PNG, in base64.
 * @property {Grid} grid
 * @property {Float32Array} outline Where a floor plan cuts the meshes, as rows of two ends' x and y.
 */

/**
 * @typedef {object} Cutaway Where solids are cut, so that the flight shows.
 * @property {boolean} enclosed Much of the flight is under or between them.
 * @property {Float32Array} tube How far the tube reaches under the plan, as a negative number, and over it.
 * @property {Sampled | null} levels The height of the flight near each place. Null if it passes over itself.
 */

/**
 * @typedef {object} Scene
 * @property {boolean} planar
 * @property {boolean} upright The plane is seen from the side, and the floor and ceiling bound y.
 * @property {Point} origin
 * @property {number} heading At the start.
 * @property {Box} frame What to show first.
 * @property {Box} region
 * @property {number | null} floor
 * @property {number | null} ceiling
 * @property {Box[]} goals In the order of their visits.
 * @property {Obstacle[]} obstacles
 * @property {LargeShapes | null} large
 * @property {Cutaway} cutaway
 */

/**
 * @typedef {object} Vehicle
 * @property {"plane" | "rotor" | "car"} look
 * @property {boolean} turns The planner has a heading.
 * @property {Point} body
 * @property {Solid} centre Holds the vehicle's centre.
 * @property {Solid[]} clear What the planner keeps clear.
 */

/**
 * @typedef {object} Run
 * @property {number} number
 * @property {number} peakV
 * @property {{time: number, contact: boolean, detail: string}[]} violations
 * @property {Float32Array} poses Rows of time, x, y, z, roll, pitch and yaw, against the track and in its frame.
 * @property {Series} series
 */

/**
 * @typedef {object} Gap The tightest place on the best way.
 * @property {Point} place
 * @property {number} heading In which the way would go on through it.
 * @property {Point[]} sides
 * @property {Point[]} needed Where the sides would be if it were wide enough.
 * @property {string} label
 * @property {Track} way From the start to the place.
 */

/**
 * @typedef {object} Flight
 * @property {string} title
 * @property {string} report
 * @property {string} fault Empty if all went well.
 * @property {string[]} warnings
 * @property {number} flown How many runs there were. Some are in runs: first the one that the fault names, or the worst.
 * @property {number} length
 * @property {number} duration
 * @property {number} peakV
 * @property {number | null} leastDistance
 * @property {Scene} scene
 * @property {Vehicle} vehicle
 * @property {Track} track The reference that was followed. Empty if there was no plan.
 * @property {Gap | null} gap Null unless there is no plan because the best way is too tight.
 * @property {Channel[]} channels
 * @property {Run[]} runs
 * @property {Series} least Over every run. Empty if they are all in runs.
 * @property {Series} most
 * @property {number} senseRange Zero if the whole scene was known.
 * @property {Plan[]} plans
 * @property {LidarMap | null} map Null unless the vehicle saw by a lidar.
 */

/** @param {string} json @returns {Flight} */
export function parseFlight(json) {
  return JSON.parse(json, (_key, value) =>
    typeof value?.f32 === "string" ? new Float32Array(bytesOf(value.f32).buffer) : value,
  );
}

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
