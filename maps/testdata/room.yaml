name: room
environment:
  min: [0, -1]
  max: [8, 5.5]
  obstacles:
    - {type: box, center: [4, 1], size: [0.4, 3]}
    - {type: sphere, center: [6, 4], size: [0.5]}
robots:
  - type: quad2d_v0
    start: [1, 2, 0, 0.25, 0, 0]
    goal: [7, 1, 0, 0, 0, 0]
