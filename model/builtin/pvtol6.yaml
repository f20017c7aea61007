# A planar quadrotor that follows a 4D double integrator. SI units and radians.
version: 1
name: pvtol6

constants:
  mass: 0.486
  m: mass
  g: 9.81
  l: 0.25     # arm
  J: 0.00383  # moment of inertia
  planner_accel: 0.5

states: [x, z, vx, vz, theta, omega]
controls: [u_T, u_tau]  # linear and angular acceleration

definitions:  # the two thrusts
  T1: (m*u_T + J*u_tau/l)/2
  T2: (m*u_T - J*u_tau/l)/2

equations:
  x: vx
  z: vz
  vx: -u_T*sin(theta)
  vz: u_T*cos(theta) - g
  theta: omega
  omega: u_tau

attitude: {pitch: theta}

planner:
  model: double-integrator
  position: [x, z]
  velocity: [vx, vz]
  upright: true  # the second coordinate points up
  accel: planner_accel

feedforward: {u_T: g}

control_limits:
  - 0.1*m*g <= T1 <= m*g
  - 0.1*m*g <= T2 <= m*g

state_limits:
  - -60*deg <= theta <= 60*deg
