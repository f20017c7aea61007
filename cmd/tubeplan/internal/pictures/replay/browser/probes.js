// What tests see of a page: its pixels, its charts' readings and its draw calls.

/** @import { Page } from "playwright-core" */

/**
 * Finds the pixels of a colour in a screenshot of the stage, without the labels that lie over the view.
 * @param {Page} page @param {Record<string, string>} colours As #rrggbb, by any name. @param {number} tolerance In each of red, green and blue.
 * @returns {Promise<Record<string, {count: number, x: number, y: number, left: number, top: number, width: number, height: number}>>} With their mean and extent.
 */
export async function findColours(page, colours, tolerance = 10) {
  /** @param {string} visibility */
  const overlays = (visibility) =>
    page.$$eval(
      "#stage > .label",
      (all, to) => all.map((one) => Object.assign(one.style, { visibility: to }) && 0),
      visibility,
    );
  await overlays("hidden");
  const png = await page.screenshot({ clip: (await page.locator("#stage").boundingBox()) ?? undefined, scale: "css" });
  await overlays("");
  return page.evaluate(
    async ({ base64, wanted, tolerance }) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
      const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
        new OffscreenCanvas(image.width, image.height).getContext("2d")
      );
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const found = Object.entries(wanted).map(([name, hex]) => {
        const rgb = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
        /** @type {number[][]} */
        const [xs, ys] = [[], []];
        for (let i = 0; i < data.length / 4; i++) {
          if (!rgb.every((value, k) => Math.abs(data[4 * i + k] - value) <= tolerance)) continue;
          xs.push(i % image.width);
          ys.push(Math.floor(i / image.width));
        }
        const [x, y] = [xs, ys].map((list) => list.reduce((sum, value) => sum + value, 0) / list.length);
        const [width, height] = [xs, ys].map((list) => (list.sort((a, b) => a - b).at(-1) ?? 0) - (list[0] ?? 0));
        return [name, { count: xs.length, x, y, left: xs[0], top: ys[0], width, height }];
      });
      return Object.fromEntries(found);
    },
    { base64: png.toString("base64"), wanted: colours, tolerance },
  );
}

/** Each chart's reading, by its name. @param {Page} page @returns {Promise<Record<string, number>>} */
export async function readings(page) {
  const [names, values] = await Promise.all(
    ["b", "span"].map((tag) => page.locator(`figcaption ${tag}`).allTextContents()),
  );
  return Object.fromEntries(names.map((name, i) => [name, Number(values[i].replace("−", "-"))]));
}

/** The numbers in an element's text. @param {Page} page @param {string} selector */
export async function numbersIn(page, selector) {
  return (await page.locator(selector).innerText()).match(/-?[\d.]+/g)?.map(Number) ?? [];
}

/** @param {Page} page */
export const timeOf = async (page) => (await numbersIn(page, "#time"))[0];

/** The name of the view that is shown. @param {Page} page */
export const viewOf = (page) => page.innerText("#views [aria-pressed=true]");

/**
 * Counts the pixels of the view, at each of some times, that are nearly black and that are orange. Only a multirotor's
 * rotors in space are the first, and only where nothing is in front of them. It is far quicker than screenshots.
 * It runs in the page.
 * @param {number[]} times
 */
export async function countVehiclePixels(times) {
  const scrub = /** @type {HTMLInputElement} */ (document.getElementById("scrub"));
  const counts = [];
  for (const time of times) {
    scrub.valueAsNumber = time;
    scrub.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame); // the frame that draws it, in which WebGL's pixels can still be read
    const layers = [...(document.querySelector(".view")?.querySelectorAll("canvas") ?? [])];
    const { width, height } = layers[0];
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
      new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })
    );
    for (const layer of layers) context.drawImage(layer, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const count = { time, black: 0, orange: 0 };
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] < 255) continue;
      if (Math.max(data[i], data[i + 1], data[i + 2]) < 72) count.black++;
      if (data[i] > 2 * data[i + 1] && data[i] > 150) count.orange++;
    }
    counts.push(count);
  }
  return counts;
}

/**
 * Lists the parts of the player that are off the screen or overlap another, and whatever is wider than the window.
 * It runs in the page.
 */
export function findHiddenParts() {
  const parts = "header, #views button, #cutaway-label, #place, #stage, #play, #scrub, #time, select, #legend li";
  const shown = [...document.querySelectorAll(parts)].filter((part) => part.checkVisibility());
  /** @param {Element} part */
  const name = (part) => part.id || part.textContent;
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  shown.forEach((part, i) => {
    const a = part.getBoundingClientRect();
    const off = a.left < -1 || a.top < -1 || a.right > innerWidth + 1 || a.bottom > innerHeight + 1;
    if (off && !part.matches("header, li")) faults.push(`${name(part)} is off the screen`);
    if (part.id === "stage" && a.height < 100) faults.push("the stage is too low");
    for (const other of shown.slice(i + 1)) {
      const b = other.getBoundingClientRect();
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > 1 && down > 1) faults.push(`${name(part)} overlaps ${name(other)}`);
    }
  });
  return faults;
}

/** Run before a page's scripts, it counts WebGL's draw calls in the title. */
export function countDrawCalls() {
  const gl = WebGL2RenderingContext.prototype;
  for (const name of /** @type {const} */ ([
    "drawArrays",
    "drawElements",
    "drawArraysInstanced",
    "drawElementsInstanced",
  ])) {
    /** @param {Function} draw @param {WebGL2RenderingContext} context @param {number[]} args */
    const apply = (draw, context, args) => {
      document.title = String((Number(document.title) || 0) + 1);
      return Reflect.apply(draw, context, args);
    };
    Object.assign(gl, { [name]: new Proxy(gl[name], { apply }) });
  }
}

/** Run before a page's scripts, it takes WebGL away. */
export function withoutWebGL() {
  const canvas = HTMLCanvasElement.prototype;
  canvas.getContext = new Proxy(canvas.getContext, {
    apply: (get, target, args) => (args[0] === "2d" ? Reflect.apply(get, target, args) : null),
  });
}

/** Run before a page's scripts, it turns off WebGL's antialiasing, which is most of a frame's cost in software. */
export function withoutAntialiasing() {
  const canvas = HTMLCanvasElement.prototype;
  canvas.getContext = new Proxy(canvas.getContext, {
    apply: (get, target, [kind, options]) => Reflect.apply(get, target, [kind, { ...options, antialias: false }]),
  });
}
