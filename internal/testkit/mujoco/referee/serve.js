// A client of the real `tubeplan serve` process.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/**
 * The parts of each reply that the referee reads.
 * @typedef {{ position: number[], velocity: number[] }} Reference
 * @typedef {{ status: string, warning?: string, control: number[], force?: number[], V: number | null, reference: Reference }} Stepped
 * @typedef {{ names: string[], norm: number }} Disturbance
 * @typedef {{ states: string[], controls: string[], reach: number[], smoothing?: { stray: number }, disturbances?: Disturbance[] }} Loaded
 * @typedef {{ status: string, reason?: string, length: number, duration: number }} Planned
 * @typedef {{ load: Loaded, plan: Planned, sample: { samples: Reference[] }, step: Stepped }} Replies
 */

export class Server {
  #process;
  #lines;

  /** @param {string} program */
  constructor(program) {
    this.#process = spawn(program, ["serve"], { stdio: ["pipe", "pipe", "inherit"] });
    this.#process.on("error", (error) => console.error(error.message));
    // A process that has gone shows as the end of its replies.
    this.#process.stdin.on("error", () => {});
    this.#lines = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();
  }

  /**
   * Sends requests without waiting between them, and returns their replies.
   * @template {keyof Replies} Op
   * @param {Op} op
   * @param {object[]} requests
   * @returns {Promise<Replies[Op][]>}
   */
  async askAll(op, requests) {
    this.#process.stdin.write(requests.map((keys) => `${JSON.stringify({ op, ...keys })}\n`).join(""));
    const replies = [];
    while (replies.length < requests.length) {
      const line = await this.#lines.next();
      if (line.done) {
        throw new Error(`serve ended before it answered a ${op}`);
      }
      const reply = JSON.parse(line.value);
      if (!reply.ok) {
        throw new Error(`${op}: ${reply.error}`);
      }
      replies.push(reply);
    }
    return replies;
  }

  /**
   * @template {keyof Replies} Op
   * @param {Op} op
   * @param {object} keys
   */
  async ask(op, keys = {}) {
    return (await this.askAll(op, [keys]))[0];
  }

  close() {
    this.#process.stdin.end();
  }
}
