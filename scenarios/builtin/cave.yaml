# A quadrotor, seen from the side, flies over a stalagmite and under a stalactite.
# Points are [x, z], so the floor and the ceiling bound the second number.
version: 1
name: cave
model: pvtol6
region: {min: [0, 0], max: [12, 6]}
floor: 0
ceiling: 6
body: [0.5, 0.15]
start: {position: [1, 1.5], velocity: [0, 0]}
goal: {min: [10.5, 3.5], max: [11.5, 4.8]}
obstacles:
  - name: stalagmite
    prism: {outline: [[2.4, 0], [4.4, 0], [3.8, 1.6], [3.5, 3.2], [3, 1.9]]}
  - name: stalactite
    prism: {outline: [[6.4, 6], [7.2, 4.4], [7.6, 2.8], [8.1, 4.6], [8.8, 6]]}
  - {name: boulder, sphere: {center: [11.2, 0.3], radius: 0.9}}
  - {name: ledge, box: {min: [-1, 4.6], max: [1.2, 6]}}
