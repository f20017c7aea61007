# A 5D car that follows a 3D Dubins car. SI units and radians.
version: 1
name: car5

constants:
  v0: 1
  turn_rate: 0.1

states: [x, y, theta, v, omega]
controls: [u_a, u_alpha]

equations:
  x: v*cos(theta)
  y: v*sin(theta)
  theta: omega
  v: u_a
  omega: u_alpha

planner:
  model: dubins-car
  position: [x, y]
  heading: theta
  speed: v0
  turn_rate: turn_rate

trim: {v: v0}

control_limits:
  - -1 <= u_a <= 1
  - -3 <= u_alpha <= 3

state_limits:
  - -30*deg <= theta_r <= 30*deg

# The alternate method writes V over these quantities.
bounded_state: [x_r, y_r, theta_r, v*cos(theta_r) - v0, v*sin(theta_r), omega]
