# A 4D car that follows a 2D single integrator. SI units and radians.
version: 1
name: car4

constants:
  planner_speed: 0.1

states: [x, y, theta, v]
controls: [u_omega, u_a]

equations:
  x: v*cos(theta)
  y: v*sin(theta)
  theta: u_omega
  v: u_a

# The planner has no heading, so naming one puts the error in the car's own frame.
planner:
  model: single-integrator
  position: [x, y]
  heading: theta
  speed: planner_speed

control_limits:
  - -1 <= u_omega <= 1
  - -1 <= u_a <= 1
