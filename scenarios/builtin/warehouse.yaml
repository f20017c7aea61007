# A quadrotor passes the racks, flies through the window in a partition, and
# comes down beyond the mezzanine.
version: 1
name: warehouse
model: quad10
region: {min: [0, 0, 0], max: [30, 20, 9]}
floor: 0
ceiling: 9
body: [0.5, 0.5, 0.2]
start: {position: [2, 2, 2.5]}
goal: {min: [26, 1, 1.5], max: [29, 4, 3.5]}
obstacles:
  - {name: rack-1, box: {min: [5, -1, 0], max: [6.2, 11, 7]}}
  - {name: rack-2, box: {min: [10, -1, 0], max: [11.2, 8, 7]}}
  - {name: wall-south, box: {min: [15, -2, 0], max: [15.3, 12, 9]}}
  - {name: wall-north, box: {min: [15, 17, 0], max: [15.3, 22, 9]}}
  - {name: window-sill, box: {min: [15, 12, 0], max: [15.3, 17, 2.5]}}
  - {name: window-head, box: {min: [15, 12, 7], max: [15.3, 17, 9]}}
  - {name: column-1, cylinder: {center: [10, 18], radius: 0.3, z: [0, 9]}}
  - {name: column-2, cylinder: {center: [20, 10], radius: 0.3, z: [0, 9]}}
  - {name: gas-tank, sphere: {center: [27, 17, 2], radius: 2}}
  - name: mezzanine
    prism:
      outline: [[15.3, -2], [23, -2], [23, 4], [20, 4], [20, 9], [15.3, 9]]
      holes: [[[16.5, 1], [18.5, 1], [18.5, 4], [16.5, 4]]]
      z: [3.8, 4.1]
