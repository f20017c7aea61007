# A saloon car at 10 m/s, with a 40 m turning radius, takes a left and a right
# through a town.
version: 1
name: town
model: bicycle6
region: {min: [0, 0], max: [300, 200]}
body: [4.6, 1.8]
start: {position: [10, 30], heading: 0}
goal: {min: [275, 145], max: [295, 180]}
obstacles:
  - name: old-town
    prism:
      outline: [[-10, 52], [95, 52], [125, 85], [125, 210], [-10, 210]]
      holes: [[[30, 90], [80, 90], [80, 150], [30, 150]]]
  - name: works
    prism: {outline: [[178, -10], [310, -10], [310, 120], [250, 120], [250, 138], [205, 138], [178, 105]]}
  - {name: terrace, box: {min: [30, -10], max: [110, 10]}}
  - {name: station, box: {min: [190, 184], max: [260, 210]}}
  - {name: water-tower, cylinder: {center: [158, 18], radius: 9}}
  - {name: monument, cylinder: {center: [142, 176], radius: 5}}
