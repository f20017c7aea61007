# A shuttle with a 10 m turning radius rounds a row of parked cars, and leaves
# along the next aisle, heading west.
version: 1
name: car-park
model: car5
region: {min: [0, 0], max: [66, 46]}
body: [3, 1.5]
start: {position: [3, 8], heading: 0}
goal: {min: [2, 32], max: [10, 42], heading: 3.141592653589793}
obstacles:
  - {name: south-row, box: {min: [8, -3], max: [46, 2]}}
  - {name: middle-row, box: {min: [-5, 18], max: [40, 27]}}
  - {name: north-row, box: {min: [14, 44], max: [50, 49]}}
  - {name: van, box: {min: [20, 13.5], max: [22.2, 18]}}
  - {name: trolley-bay, box: {min: [26, 27], max: [30, 31]}}
  - name: island
    prism: {outline: [[40, 18], [44, 19.5], [45.5, 22.5], [44, 25.5], [40, 27]]}
  - {name: lamp-1, cylinder: {center: [62, 4], radius: 0.2}}
  - {name: lamp-2, cylinder: {center: [62, 42], radius: 0.2}}
  - {name: lamp-3, cylinder: {center: [49, 22.5], radius: 0.2}}
