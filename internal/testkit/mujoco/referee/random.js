// Seeded random numbers, from SHA-256 of a name and a count.

import { createHash } from "node:crypto";

export class Random {
  #name;
  #block = Buffer.alloc(0);
  #count = 0;

  /** @param {string} name Each name has a stream of its own. */
  constructor(name) {
    this.#name = name;
  }

  between(low = 0, high = 1) {
    const place = this.#count++ % 8;
    if (place === 0) {
      this.#block = createHash("sha256").update(`${this.#name} ${this.#count}`).digest();
    }
    return low + ((high - low) * this.#block.readUInt32LE(4 * place)) / 2 ** 32;
  }

  /**
   * @template T
   * @param {readonly T[]} choices
   */
  pick(choices) {
    return choices[Math.floor(this.between(0, choices.length))];
  }

  sign() {
    return this.pick([-1, 1]);
  }
}
