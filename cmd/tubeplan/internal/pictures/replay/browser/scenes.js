// Scenes for the tests.

/** A quadrotor goes 12 m along x, round a post. @param {number} x @param {number} y Where the scene lies. */
export function post(x = 0, y = 0) {
  return {
    version: 1,
    name: "post",
    model: "quad10",
    region: { min: [x, y - 5, 0], max: [x + 14, y + 5, 4] },
    floor: 0,
    body: [0.5, 0.5, 0.2],
    start: { position: [x + 1, y, 2] },
    goal: { min: [x + 13, y - 0.5, 1.5], max: [x + 14, y + 0.5, 2.5] },
    obstacles: /** @type {object[]} */ ([
      { name: "post", box: { min: [x + 6, y - 0.8, 0], max: [x + 8, y + 1.2, 6] } },
    ]),
  };
}

/** That many L-shaped blocks with courtyards, beside the flight. @param {number} count */
export function city(count) {
  const scene = post();
  for (let i = 0; i < count; i++) {
    /** @param {number[]} xy */
    const ring = (...xy) =>
      xy.flatMap((x, k) => (k % 2 ? [] : [[x + 5 * (i % 50) - 100, xy[k + 1] + 5 * Math.floor(i / 50) + 8]]));
    scene.obstacles.push({
      prism: {
        outline: ring(0, 0, 4, 0, 4, 2, 3, 2, 3, 4, 0, 4),
        holes: [ring(1, 1, 2, 1, 2, 2, 1, 2)],
        z: [0, 1 + (i % 7)],
      },
    });
  }
  return scene;
}

/** The post's flight, in a closed corridor that measures 14 by 5 m outside. @param {"voxels" | "mesh"} kind */
export function corridor(kind) {
  const cells = Array.from({ length: 56 * 20 * 16 }, (_, n) => [n % 56, Math.floor(n / 56) % 20, Math.floor(n / 1120)]);
  const shapes = {
    voxels: {
      origin: [0, -2.5, 0],
      size: 0.25,
      cells: cells.filter(([i, j, k]) => i % 55 === 0 || j % 19 === 0 || k % 15 === 0),
    },
    mesh: {
      hollow: true,
      vertices: [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [k & 1 ? 14 : 0, k & 2 ? 2.5 : -2.5, k & 4 ? 4 : 0]),
      triangles: ["0132", "4576", "0154", "2376", "0264", "1375"].flatMap(([a, b, c, d]) =>
        [a + b + c, a + c + d].map((corners) => [...corners].map(Number)),
      ),
    },
  };
  return {
    ...post(),
    version: 2,
    floor: undefined,
    start: { position: [2, 0, 2] },
    goal: { min: [12, 0, 2], max: [12, 0, 2] },
    obstacles: [{ [kind]: shapes[kind] }],
  };
}

/** A car passes a wall of 1 by 3 m. A square metre of unknown space lies 2 m east and 3 m north of the wall's middle. */
export function floorPlan() {
  /** @param {number[][]} cells */
  const voxels = (...cells) => ({ origin: [0, 0], size: 1, cells });
  return {
    version: 2,
    model: "car4",
    region: { min: [0, 0], max: [8, 6] },
    body: [0.5, 0.3],
    start: { position: [1, 4] },
    goal: { min: [7, 1], max: [7, 1] },
    obstacles: [{ voxels: voxels([3, 0], [3, 1], [3, 2]) }, { name: "unknown space", voxels: voxels([5, 4]) }],
  };
}

/** A plane goes 600 m east along a valley, 50 to 120 m over its floor. */
export function valley() {
  const heights = Array.from({ length: 41 }, (_, j) => Array(41).fill(1500 + (j - 20) ** 2 / 2));
  return {
    version: 2,
    model: "plane8",
    region: { min: [20, -380, 1500], max: [780, 380, 1900] },
    body: [2, 2, 0.5],
    start: { position: [100, 0, 1580] },
    goal: { min: [700, -10, 1570], max: [720, 10, 1590] },
    obstacles: [{ height_field: { origin: [0, -400], spacing: [20, 20], heights, band: { low: 50, high: 120 } } }],
  };
}

/** The post's flight, under one kind of simple solid after another. */
export function canopy() {
  const outline = [
    [4, -5],
    [7, -5],
    [7, 5],
    [4, 5],
  ];
  return {
    ...post(),
    obstacles: [
      { box: { min: [-3, -5, 3.2], max: [4, 5, 9] } },
      { prism: { outline, z: [3.2, 9] } },
      { cylinder: { center: [8, -1], radius: 3, z: [3.2, 9] } },
      { sphere: { center: [12, -2, 7], radius: 3.8 } },
    ],
  };
}

/**
 * Two storeys of 12 by 6 m, with a shaft at the east end. The lower has a wall along its north side, and the upper
 * along its south side. The flight goes east, up, and back.
 * @param {"box" | "voxels"} kind
 */
export function storeys(kind) {
  const boxes = [
    { min: [0, 0, 3], max: [8, 6, 4] },
    { min: [0, 0, 7], max: [12, 6, 8] },
    { min: [0, 5, 0], max: [8, 6, 3] },
    { min: [0, 0, 4], max: [8, 1, 7] },
  ];
  const cells = Array.from({ length: 12 * 6 * 8 }, (_, n) => [
    n % 12,
    Math.floor(n / 12) % 6,
    Math.floor(n / 72),
  ]).filter((cell) => boxes.some(({ min, max }) => cell.every((at, k) => min[k] <= at && at < max[k])));
  return {
    ...post(),
    version: 2,
    model: "x500-indoor",
    region: { min: [0.5, 0, 0], max: [12, 6, 7] },
    start: { position: [1, 3, 1.5] },
    goal: { min: [1, 3, 5.5], max: [1, 3, 5.5] },
    obstacles: kind === "box" ? boxes.map((box) => ({ box })) : [{ voxels: { origin: [0, 0, 0], size: 1, cells } }],
  };
}

/** The post's flight, under a roof and against a wall whose one opening is too narrow. @param {number} width */
export function doorway(width) {
  /** @param {number[]} min @param {number[]} max */
  const box = (min, max) => ({ box: { min, max } });
  return {
    ...post(),
    obstacles: [
      box([7, -7, 0], [7.4, 2 - width / 2, 5]),
      box([7, 2 + width / 2, 0], [7.4, 7, 5]),
      box([-1, -7, 5], [15, 7, 5.2]),
    ],
  };
}
