# A saloon car, as a dynamic bicycle, that follows a 3D Dubins car. SI units and radians.
version: 1
name: bicycle6

constants:
  mass: 1573
  m: mass
  I_z: 2873
  l_f: 1.1   # from the centre of mass to the front axle
  l_r: 1.58  # and to the rear one
  C: 80000   # cornering stiffness of a tyre
  v0: 10
  turn_rate: 0.25

states: [x, y, psi, vx, vy, omega]  # vx and vy are in the car's frame
controls: [a_x, delta]

definitions:
  F_f: C*(delta - (vy + l_f*omega)/vx)
  F_r: -C*(vy - l_r*omega)/vx

equations:
  x: vx*cos(psi) - vy*sin(psi)
  y: vx*sin(psi) + vy*cos(psi)
  psi: omega
  vx: omega*vy + a_x
  vy: -omega*vx + 2*(F_f*cos(delta) + F_r)/m
  omega: 2*(l_f*F_f - l_r*F_r)/I_z

planner:
  model: dubins-car
  position: [x, y]
  heading: psi
  speed: v0
  turn_rate: turn_rate

trim: {vx: v0}

control_limits:
  - -3 <= a_x <= 3
  - -0.25 <= delta <= 0.25

state_limits:
  - -30*deg <= psi_r <= 30*deg
  - 7 <= vx <= 13
  - -1 <= vy <= 1
  - -1 <= omega <= 1
