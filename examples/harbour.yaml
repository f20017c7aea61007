# The boat leaves its berth, rounds the mole and passes between two moored yachts.
version: 1
name: harbour
model: boat
region: {min: [0, 0], max: [160, 110]}
body: [2.5, 1.4]
start: {position: [10, 12], heading: 0}
goal: {min: [8, 88], max: [20, 100]}
obstacles:
  - name: quay
    box: {min: [-5, -5], max: [165, 4]}
  - name: mole
    prism: {outline: [[-5, 44], [98, 44], [108, 34], [113, 39], [101, 52], [-5, 52]]}
  - {name: beacon, cylinder: {center: [128, 48], radius: 2}}
  - {name: yacht-1, cylinder: {center: [70, 66], radius: 9}}
  - {name: yacht-2, cylinder: {center: [66, 92], radius: 10}}
