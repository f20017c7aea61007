# A skid-steered rover that takes speed and turn commands, as it is on a real lawn.
version: 2
name: rover
constants: {lag: 0.15, cruise: 1, radius: 2}
states: [x, y, theta, v, omega]
controls: [v_cmd, omega_cmd]
equations:
  x: v*cos(theta) + slip_x
  y: v*sin(theta) + slip_y
  theta: omega
  v: (v_cmd - v)/lag
  omega: (omega_cmd - omega)/lag
planner: {model: dubins-car, position: [x, y], heading: theta, speed: cruise, turn_rate: cruise/radius}
trim: {v: cruise}
control_limits: [-2 <= v_cmd <= 2, -4 <= omega_cmd <= 4]
conditions:
  rate: 50
  delay: 0.04
  noise: {x: 0.02, y: 0.02, theta: 1*deg, v: 0.03, omega: 2*deg}
  ranges: {lag: [0.13, 0.18]}
  disturbances:
    - {names: [slip_x, slip_y], norm: 0.05}
