// One direction of a link that loses, delays and reorders what it carries.

/**
 * Each message takes the latency and a random part of the jitter, in seconds, unless it is among the share that is lost.
 * @typedef {{ loss: number, latency: number, jitter: number }} Quality
 */

export class Radio {
  lost = 0;
  overtaken = 0;
  /** @type {{ due: number, number: number, data: Buffer }[]} */
  #waiting = [];
  #posted = 0;
  #newest = 0;
  #random;

  /** @param {Quality} quality @param {() => number} random */
  constructor(quality, random) {
    this.quality = quality;
    this.#random = random;
  }

  /** @param {number} time @param {Buffer} data */
  post(time, data) {
    const { loss, latency, jitter } = this.quality;
    if (this.#random() < loss) {
      this.lost++;
      return;
    }
    this.#waiting.push({ due: time + latency + jitter * this.#random(), number: ++this.#posted, data });
  }

  /** @param {number} time */
  arrivals(time) {
    const arrived = this.#waiting.filter(({ due }) => due <= time).sort((a, b) => a.due - b.due);
    this.#waiting = this.#waiting.filter(({ due }) => due > time);
    for (const { number } of arrived) {
      this.overtaken += Number(number < this.#newest);
      this.#newest = Math.max(this.#newest, number);
    }
    return arrived.map(({ data }) => data);
  }
}
