# The cart goes round a workbench, and through a door into the store.
version: 1
name: workshop
model: cart
region: {min: [0, 0], max: [12, 8]}
body: [0.6, 0.6]
start: {position: [1, 1]}
goal: {min: [10, 1], max: [11, 2]}
obstacles:
  - {name: workbench, box: {min: [2.5, -1], max: [3.5, 4]}}
  - {name: pillar, cylinder: {center: [5.5, 4.5], radius: 0.3}}
  - {name: south wall, box: {min: [8, -1], max: [8.2, 5]}}
  - {name: north wall, box: {min: [8, 6.8], max: [8.2, 9]}}
