# PX4's reference quadrotor, outdoors, commanded through its attitude loop with the yaw held.
# The mass, rotors and attitude gain are PX4's. The rate gain, drag and conditions are assumed.
version: 2
name: x500
constants: {mass: 2.064, speed: 6, accel: 2, wind: 4}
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
  sink_rate: 1.5   # PX4's own limit
  smoothing: 1.4
conditions:
  rate: 50
  delay: 0.04
  noise: {x: 0.03, y: 0.03, z: 0.03, vx: 0.08, vy: 0.08, vz: 0.08, roll: 1*deg, pitch: 1*deg}
  ranges: {mass: [1.96, 2.17]}
  disturbances:
    - {names: [wind_x, wind_y], norm: wind}
    # What a rigid body with four rotors does that this model does not, in newtons.
    - {names: [error_x, error_y], norm: 0.34}
    - {names: [error_z], norm: 0.72}
