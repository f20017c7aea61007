// The colours of the views, the charts and the legend. The figures of cmd/tubeplan/internal/pictures/figure use the same.

export const palette = {
  ink: "#1d2733",
  muted: "#5c6b7a",
  sky: "#eef2f6",
  ground: "#fcfcfa",
  grid: "#e2e6e8",
  region: "#aab5c0",
  edge: "#55636f",
  wall: "#6b7888",
  floor: "#e2ecde",
  unknown: "#d5dae1",
  plan: "#14509e",
  clear: "#3d9bf0",
  centre: "#1c6fd1",
  flown: "#e8541e",
  others: "#f2a37f",
  goal: "#e5a800",
  limit: "#c0212d",
  sensed: "#12a08a",
  returns: "#8a2be2",
};

/** Terrain, from low to high. */
export const landColours = ["#96c492", "#ced4a0", "#cdba9c", "#eceae8"];

/** Low obstacles are green and tall ones slate. @param {number} tint From 0 to 1. */
export function obstacleColour(tint) {
  const [low, high] = [
    [134, 190, 140],
    [170, 181, 198],
  ];
  return `#${low.map((value, i) => Math.round(value + tint * (high[i] - value)).toString(16)).join("")}`;
}
