# A warehouse cart on omnidirectional wheels, which takes velocity commands. SI units.
version: 2
name: cart
constants: {response: 0.2}  # the time constant of its wheels' speed loop
states: [x, y, vx, vy]
controls: [vx_cmd, vy_cmd]
equations:
  x: vx + slip_x
  y: vy + slip_y
  vx: (vx_cmd - vx)/response
  vy: (vy_cmd - vy)/response
planner: {model: double-integrator, position: [x, y], velocity: [vx, vy], speed: 1, accel: 0.5}
control_limits: [-3 <= vx_cmd <= 3, -3 <= vy_cmd <= 3]
conditions:
  rate: 50
  delay: 0.02
  noise: {x: 0.01, y: 0.01, vx: 0.02, vy: 0.02}
  ranges: {response: [0.18, 0.22]}
  disturbances:
    - {names: [slip_x, slip_y], norm: 0.03}
