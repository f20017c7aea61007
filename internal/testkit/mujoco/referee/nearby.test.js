import assert from "node:assert/strict";
import { test } from "node:test";
import { nearby } from "./nearby.js";

test("a solid is kept if any part of it is near any part of the path", () => {
  const path = [{ position: [-100, 0, 0] }, { position: [0, 0, 0] }];
  for (const edge of [7.9, 8.1]) {
    const obstacles = [
      { box: { min: [-50, edge, 0], max: [50, 90, 1] } },
      { name: "tank", cylinder: { center: [edge + 30, 0], radius: 30, z: [0, 1] } },
      { sphere: { center: [0, -edge - 30, 0], radius: 30 } },
      {
        prism: {
          outline: [
            [60, -60],
            [edge, 0],
            [60, 60],
          ],
          z: [0, 1],
        },
      },
    ];
    const names = nearby(obstacles, path, 8).map(({ name }) => name);
    assert.deepEqual(names, edge < 8 ? ["obstacles[0]", "tank", "obstacles[2]", "obstacles[3]"] : []);
  }
});
