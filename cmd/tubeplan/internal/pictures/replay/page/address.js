// What the address asks for. One that ends in #t=12&view=chase&turn=30&tilt=10&zoom=0.5 is paused on that picture.

import { clamp } from "#numbers";

/**
 * @typedef {object} Address
 * @property {number | null} time
 * @property {number | null} run Its number.
 * @property {string | null} view In lower case.
 * @property {number} turn
 * @property {number} tilt
 * @property {number} zoom
 * @property {boolean | null} cutaway
 */

/** The angles are given in degrees, and returned in radians. @param {string} hash @returns {Address} */
export function parseAddress(hash) {
  const given = new URLSearchParams(hash.slice(1));
  /** @param {string} name */
  const number = (name) => [Number.parseFloat(given.get(name) ?? "")].find(Number.isFinite) ?? null;
  const [turn, tilt] = ["turn", "tilt"].map((name) => ((number(name) ?? 0) * Math.PI) / 180);
  const cutaway = given.has("cutaway") ? given.get("cutaway") !== "0" : null;
  return {
    cutaway,
    time: number("t"),
    run: number("run"),
    view: given.get("view")?.toLowerCase() ?? null,
    turn,
    tilt,
    zoom: clamp(number("zoom") ?? 1, 0.01, 1000),
  };
}
