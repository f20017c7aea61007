# The sledge slaloms down a rink.
version: 1
name: rink
model: sledge
region: {min: [0, 0], max: [60, 12]}
body: [0.6, 0.4]
start: {position: [2, 2]}
goal: {min: [57, 9], max: [58, 10]}
obstacles:
  - {name: first board, box: {min: [20, -1], max: [20.3, 7]}}
  - {name: second board, box: {min: [40, 5], max: [40.3, 13]}}
  - {name: post, cylinder: {center: [30, 6], radius: 0.5}}
