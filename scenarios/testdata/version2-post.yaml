version: 2
name: round a post
model: x500-indoor
region: {min: [0, -3, 1], max: [8, 3, 2]}
floor: 0
body: [0.7, 0.7, 0.3]
start: {position: [0, 0, 1.5]}
goal: {min: [8, 0, 1.5], max: [8, 0, 1.5]}
obstacles:
  - {name: post, box: {min: [3.8, -0.2, 0], max: [4.2, 0.2, 3]}}
