# A small robot crosses a back yard: north of the hedge, then south of the shed.
version: 1
name: yard
model: car4
region: {min: [0, 0], max: [10, 8]}
body: [0.5, 0.3]
start: {position: [1, 1]}
goal: {min: [8.5, 6.5], max: [9.5, 7.5]}
obstacles:
  - {name: hedge, box: {min: [2.6, -1], max: [3.1, 5]}}
  - name: shed
    prism: {outline: [[6.2, 3.2], [7.4, 3.2], [7.4, 9], [4.8, 9], [4.8, 7.6], [6.2, 7.6]]}
  - {name: water-butt, cylinder: {center: [0.2, 5], radius: 0.3}}
  - {name: apple-tree, cylinder: {center: [4, 0.6], radius: 0.4}}
  - {name: compost, box: {min: [9, -0.5], max: [10.5, 0.8]}}
