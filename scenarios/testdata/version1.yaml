# A planar scene, with all that a planar scene may add or leave out.
version: 1
name: Höhle
model: pvtol6
region:
  min: [0, -1.5]
  max: [1200, 6]
floor: 0
body: [0.5, 0.15]
clearance: [0.4, 0.3, 0.2]
start:
  position: [1, 1.5]
  velocity: [0.25, 0]
goal: {min: [11, 4], max: [11, 4]}
obstacles:
  - box: {min: [2, 0], max: [3, 2.5]}
  - name: post
    cylinder: &post {center: [5, 1], radius: 0.25}
  - cylinder: {<<: *post, center: [6, 1], z: [0, 3]}
  - sphere: {center: [7, 5], radius: 0.5}
  - prism:
      outline: [[8, 0], [9, 2], [10, 0], [8, 0]]
