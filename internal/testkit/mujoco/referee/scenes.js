// Seeded scenes, with gaps only a little wider than a bound needs, so that plans pass close to solids.

import { x500 } from "../plant/airframe.js";
import { Random } from "./random.js";

/** @import { Obstacle, Solids } from "../plant/mjcf.js" */
/** @import { Loaded } from "./serve.js" */

/**
 * @typedef {{ min: number[], max: number[] }} Box
 * @typedef {Solids & { region: Box, start: { position: number[], velocity?: number[] }, goals?: Box[] }} Layout
 * @typedef {Layout & { version: number, name: string, model: string, body: number[] }} Scene
 * @typedef {(random: Random, gap: number) => Layout} Generator The gap is a width that the vehicle can pass.
 */

/** @type {(min: number[], max: number[]) => Obstacle} */
const box = (min, max) => ({ box: { min, max } });

/** @type {(size: number[], start: number[], goals: number[][], obstacles: Obstacle[]) => Layout} */
const layout = (size, start, goals, obstacles) => ({
  region: { min: [0, 0, 0], max: size },
  floor: 0,
  start: { position: start },
  goals: goals.map((point) => ({ min: point, max: point })),
  obstacles,
});

/**
 * Places discs at random, a gap apart, and clear of both ends of a strip.
 * @type {(random: Random, gap: number, size: number[], radii: number[]) => { center: number[], radius: number }[]}
 */
function scatter(random, gap, size, [least, most]) {
  /** @type {{ center: number[], radius: number }[]} */
  const discs = [];
  for (let tries = 0; tries < 400; tries++) {
    const radius = random.between(least, most);
    const [x, y] = [random.between(gap + radius, size[0] - gap - radius), random.between(0, size[1])];
    if (discs.every((d) => Math.hypot(d.center[0] - x, d.center[1] - y) > d.radius + radius + gap)) {
      discs.push({ center: [x, y], radius });
    }
  }
  return discs;
}

/** @type {(random: Random, gap: number, size: number[], obstacles: Obstacle[]) => Layout} */
function crossing(random, gap, size, obstacles) {
  const ends = [0, size[0]].map((x) => [x, random.between(0, size[1]), random.between(gap / 2, size[2] - gap / 2)]);
  const [start, goal] = random.sign() > 0 ? ends : ends.reverse();
  return layout(size, start, [goal], obstacles);
}

/** @type {Generator} */
function forest(random, gap) {
  const size = [18 * gap, 8 * gap, 2 * gap];
  const trees = scatter(random, gap, size, [0.03 * gap, 0.15 * gap]).flatMap(({ center, radius }) => [
    { cylinder: { center, radius, z: [0, 3 * gap] } },
    { sphere: { center: [...center, random.between(2.2, 3) * gap], radius: 0.6 * gap } },
  ]);
  return crossing(random, gap, size, trees);
}

/** @type {Generator} */
function blocks(random, gap) {
  const size = [20 * gap, 10 * gap, 3 * gap];
  const buildings = scatter(random, gap, size, [gap, 2.5 * gap]).map(({ center, radius }) => {
    const [corners, turn] = [random.pick([3, 4, 5, 6]), random.between(0, 2 * Math.PI)];
    const outline = Array.from({ length: corners }, (_, k) => turn + (2 * Math.PI * k) / corners).map((angle) => [
      center[0] + radius * Math.cos(angle),
      center[1] + radius * Math.sin(angle),
    ]);
    return { prism: { outline, z: [0, random.between(1, 6) * gap] } };
  });
  return crossing(random, gap, size, buildings);
}

/**
 * A row of rooms, with a door or a window in each wall.
 * @type {Generator}
 */
function rooms(random, gap) {
  const size = [12 * gap, 5 * gap, 2 * gap];
  const walls = [3, 6, 9].flatMap((place) => {
    const [x, width] = [(place + random.between(-0.5, 0.5)) * gap, random.between(1, 1.3) * gap];
    const [y, sill] = [random.between(0, size[1] - width), random.pick([0, 0.7 * gap])];
    return [
      box([x, -gap, 0], [x + 0.15, y, size[2]]),
      box([x, y + width, 0], [x + 0.15, size[1] + gap, size[2]]),
      box([x, y, 0], [x + 0.15, y + width, sill]),
      box([x, y, sill + width], [x + 0.15, y + width, size[2]]),
    ];
  });
  return { ...crossing(random, gap, size, walls), ceiling: size[2] };
}

/**
 * Three storeys with a hatch in each slab, flown up and then down again.
 * @type {Generator}
 */
function storeys(random, gap) {
  const [side, height] = [4 * gap, random.between(1.3, 2.5) * gap];
  /** @type {(x: number, y: number, width: number) => number[][]} */
  const ring = (x, y, width) => [
    [x, y],
    [x + width, y],
    [x + width, y + width],
    [x, y + width],
  ];
  const slabs = [height, 2 * height].map((z) => {
    const hatch = ring(random.between(0, 2.5 * gap), random.between(0, 2.5 * gap), random.between(1.1, 1.5) * gap);
    return { prism: { outline: ring(-gap, -gap, side + 2 * gap), holes: [hatch], z: [z - 0.1, z + 0.1] } };
  });
  const [start, ...goals] = [0.5, 2.5, 0.5].map((z) => [random.between(0, side), random.between(0, side), z * height]);
  return { ...layout([side, side, 3 * height], start, goals, slabs), ceiling: 3 * height };
}

/**
 * Open air, and goals that turn the vehicle back at its full speed and acceleration, climbing and diving.
 * @type {Generator}
 */
function dashes(random, gap) {
  const size = [14 * gap, 14 * gap, 6 * gap];
  const [start, ...goals] = [0, 1, 0].map((end) => [
    end * size[0],
    random.between(0, size[1]),
    random.pick([gap / 2, size[2]]),
  ]);
  return layout(size, start, goals, []);
}

const generators = [forest, rooms, storeys, blocks, dashes];

/** @type {(name: string, model: string, parts: Layout) => Scene} */
const sceneOf = (name, model, parts) => ({ version: 1, name, model, body: x500.body, ...parts });

/** @type {(model: string) => Scene} */
export const emptyScene = (model) => sceneOf("empty", model, layout([20, 20, 20], [5, 5, 10], [[15, 15, 10]], []));

/** @type {(seed: number, model: string, loaded: Loaded) => Scene} */
export function drawScene(seed, model, { reach, smoothing }) {
  const generate = generators[seed % generators.length];
  const gap = 1.1 * (2 * (Math.max(...reach) + (smoothing?.stray ?? 0)) + Math.hypot(...x500.body));
  return sceneOf(generate.name, model, generate(new Random(`scene ${seed}`), gap));
}
