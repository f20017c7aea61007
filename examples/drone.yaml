# A 1.5 kg quadrotor with RTK positioning, for the tutorial. Put your own drone's numbers here.
version: 2
name: drone
constants: {mass: 1.5, wind: 3}
multirotor:
  mass: mass
  drag: [0.2, 0.015]   # newtons for each m/s, and for each (m/s)^2
  attitude_gain: 6.5   # the autopilot's attitude loop, in 1/s; MC_ROLL_P on PX4
  rate_gain: 20        # and how fast its body rate follows
  tilt: 40*deg
  thrust: [0, 28]      # newtons, of all the rotors together
planner:               # what a plan may ask of it
  model: double-integrator
  position: [x, y, z]
  velocity: [vx, vy, vz]
  speed: 5
  accel: 1.5
  sink_rate: 1.5
  smoothing: 1.4
conditions:            # the worst that you expect; each is a hard limit
  rate: 50
  delay: 0.04
  noise: {x: 0.05, y: 0.05, z: 0.05, vx: 0.1, vy: 0.1, vz: 0.1, roll: 1*deg, pitch: 1*deg}
  ranges: {mass: [1.45, 1.55]}
  disturbances:
    - {names: [wind_x, wind_y], norm: wind}
    # What the real drone does that this model does not, in newtons.
    - {names: [error_x, error_y], norm: 0.3}
    - {names: [error_z], norm: 0.6}
