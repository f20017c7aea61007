# PX4's reference quadrotor, indoors, commanded through its attitude loop with the yaw held.
# The mass, rotors and attitude gain are PX4's. The rate gain, drag and conditions are assumed.
version: 2
name: x500-indoor
constants: {mass: 2.064, speed: 2, accel: 1.5, wind: 0.5}
multirotor:
  mass: mass
  drag: [0.25, 0.02]
  attitude_gain: 6.5
  rate_gain: 20
  rotor_lag: 0.018
  tilt: 45*deg
  thrust: [0, 4*8.55]
planner:
  model: double-integrator
  position: [x, y, z]
  velocity: [vx, vy, vz]
  speed: speed
  accel: accel
  smoothing: 1
conditions:
  rate: 50
  delay: 0.04
  noise: {x: 0.01, y: 0.01, z: 0.01, vx: 0.03, vy: 0.03, vz: 0.03, roll: 0.5*deg, pitch: 0.5*deg}
  ranges: {mass: [1.96, 2.17]}
  disturbances:
    - {names: [wind_x, wind_y], norm: wind}
    # What a rigid body with four rotors does that this model does not, in newtons.
    - {names: [error_x, error_y], norm: 0.2}
    - {names: [error_z], norm: 0.52}
