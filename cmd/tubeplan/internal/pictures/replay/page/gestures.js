// Mouse and touch on a view, as three gestures.

/** @typedef {{turn: number, tilt: number, zoom: number}} Changes */

/**
 * @typedef {object} Steerable
 * @property {(across: number, down: number, sideways: boolean) => void} drag In pixels. Sideways asks to pan, not turn.
 * @property {(factor: number, x: number, y: number) => void} zoom About a point, in pixels from the middle.
 * @property {() => void} reset
 * @property {(changes: Changes, chase: boolean) => void} open Forgets every change, and makes these to one view.
 */

/** @param {HTMLElement} surface @param {Steerable} camera @param {() => void} changed */
export function steerWith(surface, camera, changed) {
  /** @type {Map<number, PointerEvent>} */
  const pressed = new Map();
  /** @param {number} factor @param {number} x @param {number} y */
  const zoomAt = (factor, x, y) => {
    const { left, top, width, height } = surface.getBoundingClientRect();
    camera.zoom(factor, x - left - width / 2, y - top - height / 2);
  };

  surface.tabIndex = 0;
  surface.oncontextmenu = (event) => event.preventDefault();
  surface.onpointerdown = (event) => {
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
  };
  surface.onpointerup = surface.onpointercancel = (event) => pressed.delete(event.pointerId);
  surface.onpointermove = (now) => {
    const before = pressed.get(now.pointerId);
    if (!before) return;
    pressed.set(now.pointerId, now);
    const other = [...pressed.values()].find((finger) => finger !== now);
    const sideways = other !== undefined || now.shiftKey || now.buttons > 1;
    camera.drag((now.x - before.x) / pressed.size, (now.y - before.y) / pressed.size, sideways);
    if (other) {
      const [was, is] = [before, now].map(({ x, y }) => Math.max(Math.hypot(x - other.x, y - other.y), 1));
      zoomAt(is / was, (now.x + other.x) / 2, (now.y + other.y) / 2);
    }
    changed();
  };
  surface.onwheel = (event) => {
    event.preventDefault();
    zoomAt(Math.exp((-event.deltaY * (event.deltaMode ? 16 : 1)) / 600), event.x, event.y);
    changed();
  };
  surface.ondblclick = () => {
    camera.reset();
    changed();
  };
}

/**
 * Lets a pointer pick a place across an element. A finger picks by a tap or a level drag, and otherwise scrolls.
 * @param {HTMLElement} surface @param {(x: number) => void} pick In the window's pixels.
 * @param {string[]} pointers The kinds to obey.
 */
export function pickAcross(surface, pick, pointers = ["mouse", "pen", "touch"]) {
  const tremble = 8; // pixels
  /** @type {{down: PointerEvent, meant: "tap" | "drag" | "scroll"} | null} */
  let held = null;
  surface.onpointerdown = (down) => {
    if (!down.isPrimary || down.button !== 0 || !pointers.includes(down.pointerType)) return;
    surface.setPointerCapture(down.pointerId);
    held = { down, meant: down.pointerType === "mouse" ? "drag" : "tap" };
    if (held.meant === "drag") pick(down.x);
  };
  surface.onpointermove = ({ pointerId, x, screenX, screenY }) => {
    if (held?.down.pointerId !== pointerId) return;
    const [across, down] = [Math.abs(screenX - held.down.screenX), Math.abs(screenY - held.down.screenY)];
    if (held.meant === "tap" && Math.hypot(across, down) > tremble) held.meant = across > 2 * down ? "drag" : "scroll";
    if (held.meant === "drag") pick(x);
  };
  surface.onpointerup = surface.onpointercancel = ({ pointerId, type, x }) => {
    if (held?.down.pointerId !== pointerId) return;
    if (type === "pointerup" && held.meant !== "scroll") pick(x);
    held = null;
  };
}
