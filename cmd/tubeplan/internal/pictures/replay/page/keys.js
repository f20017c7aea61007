// The keys, which work wherever the focus is, and the list of them on the page.

import { byId, element } from "#dom";

/** @import { Clock } from "#clock" */
/** @import { Stage } from "#stage" */
/** @typedef {{keys: string[], shown: string, does: string, act: (index: number, shift: boolean) => void}} Binding */

/** @param {Clock} clock @param {Stage} stage @returns {Binding[]} */
function bindingsOf(clock, stage) {
  const step = 30; // pixels
  return [
    { keys: [" "], shown: "Space", does: "Play or pause", act: () => clock.play(!clock.playing) },
    {
      keys: ["arrowleft", "arrowright"],
      shown: "← →",
      does: "Go back or on; with Shift, a hundredth as far",
      act: (i, shift) => clock.seek(clock.time + [-1, 1][i] * clock.speed * (shift ? 0.01 : 1)),
    },
    { keys: ["1", "2", "3"], shown: "1 2 3", does: "Choose a view", act: (i) => stage.choose(i) },
    {
      keys: ["w", "a", "s", "d"],
      shown: "W A S D",
      does: "Turn the view; with Shift, or in a flat view, pan",
      act: (i, shift) => stage.camera.drag([0, step, 0, -step][i], [step, 0, -step, 0][i], shift),
    },
    {
      keys: ["+", "=", "-"],
      shown: "+ −",
      does: "Zoom in or out",
      act: (i) => stage.camera.zoom([1.25, 1.25, 0.8][i], 0, 0),
    },
    { keys: ["0"], shown: "0", does: "Reset the view", act: () => stage.camera.reset() },
    { keys: ["c"], shown: "C", does: "Cut away, or put back", act: () => stage.toggleCutaway() },
  ];
}

/**
 * Whether the control that has the focus has its own use for a key.
 * @param {EventTarget | null} target @param {string} key
 */
function takes(target, key) {
  if (target instanceof HTMLSelectElement) return key === " " || key.startsWith("arrow");
  if (target instanceof HTMLInputElement) return key === " " && target.type === "checkbox";
  // The view that is shown needs no choosing, so Space on its button plays.
  return key === " " && target instanceof HTMLButtonElement && target.ariaPressed !== "true";
}

/** @param {Clock} clock @param {Stage} stage */
export function obeyKeys(clock, stage) {
  const bindings = bindingsOf(clock, stage);
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const binding = bindings.find(({ keys }) => keys.includes(key));
    if (!binding || event.ctrlKey || event.metaKey || event.altKey || takes(event.target, key)) return;
    event.preventDefault();
    binding.act(binding.keys.indexOf(key), event.shiftKey);
    clock.redraw();
  });

  const section = byId("keys", HTMLElement);
  const rows = [...bindings, { shown: "Tab", does: "Go to the next control, and work it with Space or ↑ ↓" }];
  section
    .querySelector("dl")
    ?.append(...rows.flatMap(({ shown, does }) => [element("dt", "", shown), element("dd", "", does)]));
  byId("show-keys", HTMLButtonElement).onclick = () => section.focus();
}
