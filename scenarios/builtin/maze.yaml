# For "fly maze --sense 120". The straight way east is a canyon, too narrow to turn
# in and too long to see through. The next is a bay whose far wall is seen late.
version: 1
name: maze
model: plane8
region: {min: [0, 0, 0], max: [1100, 700, 40]}
floor: 0
body: [2, 2, 0.5]
start: {position: [40, 250, 15], heading: 0}
goal: {min: [1000, 300, 10], max: [1040, 360, 30]}
obstacles:
  - {name: south-massif, box: {min: [200, -80, 0], max: [440, 250, 60]}}
  - {name: middle-massif, box: {min: [200, 280, 0], max: [440, 400, 60]}}
  - {name: north-massif, box: {min: [200, 560, 0], max: [440, 780, 55]}}
  - {name: bay-north, box: {min: [580, 460, 0], max: [900, 475, 50]}}
  - {name: bay-south, box: {min: [580, 245, 0], max: [900, 260, 50]}}
  - {name: bay-end, box: {min: [885, 260, 0], max: [900, 460, 50]}}
  - {name: mast, cylinder: {center: [120, 420], radius: 3, z: [0, 70]}}
  - {name: chimney, cylinder: {center: [330, 425], radius: 6, z: [0, 65]}}
  - {name: silo, cylinder: {center: [510, 380], radius: 10, z: [0, 48]}}
  - {name: water-tower, cylinder: {center: [700, 580], radius: 9, z: [0, 52]}}
  - {name: pylon, cylinder: {center: [720, 150], radius: 4, z: [0, 58]}}
  - {name: balloon, sphere: {center: [970, 450, 30], radius: 14}}
  - name: works
    prism: {outline: [[820, 60], [960, 60], [960, 150], [920, 150], [920, 100], [820, 100]], z: [0, 24]}
