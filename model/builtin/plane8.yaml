# An 8D fixed-wing plane that follows a 4D Dubins airplane. SI units and radians.
version: 1
name: plane8

constants:
  mass: 1
  m: mass
  g: 9.81
  rho: 1.225     # air density
  A: 0.7         # wing area
  C_d0: 0.015    # parasitic drag
  K_d: 0.025     # induced drag
  alpha0: 5*deg  # angle of attack in level flight
  v0: sqrt(m*g/(pi*rho*A*alpha0))
  turn_radius: 30
  climb_slope: 0.1

# Heading, speed, flight path angle, roll and angle of attack follow the position.
states: [x, y, z, psi, v, gamma, phi, alpha]
controls: [u_a, u_phi, u_alpha]

definitions:
  drag: rho*A*v^2*(C_d0 + 4*pi^2*K_d*alpha^2)
  bend: pi*rho*A/m*v*alpha  # lift/(m*v), where lift = pi*rho*A*v^2*alpha

equations:
  x: v*cos(gamma)*cos(psi)
  y: v*cos(gamma)*sin(psi)
  z: v*sin(gamma)
  psi: -bend*sin(phi)/cos(gamma)
  v: u_a - drag/m - g*sin(gamma)
  gamma: bend*cos(phi) - g*cos(gamma)/v
  phi: u_phi
  alpha: u_alpha

attitude: {roll: phi, pitch: gamma + alpha, yaw: psi}

planner:
  model: dubins-airplane
  position: [x, y, z]
  heading: psi
  speed: v0
  turn_rate: v0/turn_radius
  climb_rate: climb_slope*v0

trim: {v: v0, alpha: alpha0}
feedforward: {u_a: drag/m}

control_limits:
  - -8 <= u_a <= 8
  - -120*deg <= u_phi <= 120*deg
  - -60*deg <= u_alpha <= 60*deg

state_limits:
  - -30*deg <= psi_r <= 30*deg
  - -30*deg <= gamma <= 30*deg
  - -45*deg <= phi <= 45*deg
  - 3 <= v <= 10
