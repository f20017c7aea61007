// PX4's choice of mode: the pilot's intention, and the failsafe that stands in for it.

/** @typedef {"hold" | "offboard"} Mode */

const customModes = { hold: (4 << 16) | (3 << 24), offboard: 6 << 16 };

export class Commander {
  /** What the pilot last chose. A failsafe leaves it as it is. @type {Mode} */
  intended = "hold";
  /** Whether offboard mode is intended, and its setpoints are lost. */
  failsafe = false;
  #lastSetpoint = -Infinity;
  #lossTime;

  /** @param {number} lossTime COM_OF_LOSS_T */
  constructor(lossTime) {
    this.#lossTime = lossTime;
  }

  /** @returns {Mode} */
  get mode() {
    return this.failsafe ? "hold" : this.intended;
  }

  get customModes() {
    return { customMode: customModes[this.mode], intendedCustomMode: customModes[this.intended] };
  }

  /** One setpoint is enough to allow offboard mode, or to go back to it. @param {number} time */
  heard(time) {
    this.#lastSetpoint = time;
  }

  /** The pilot's switch. It returns whether that was allowed. @param {Mode} mode @param {number} time */
  select(mode, time) {
    const allowed = mode === "hold" || !this.#lost(time);
    if (allowed) {
      [this.intended, this.failsafe] = [mode, false];
    }
    return allowed;
  }

  /** @param {number} time */
  update(time) {
    this.failsafe = this.intended === "offboard" && this.#lost(time);
  }

  /** @param {number} time */
  #lost(time) {
    return time - this.#lastSetpoint > this.#lossTime;
  }
}
