# A near-hover quadrotor that follows a 3D single integrator. SI units and radians.
version: 1
name: quad10

constants:
  g: 9.81
  d0: 10
  d1: 8
  n0: 10
  k_T: 0.91
  planner_speed: 0.5

states: [x, vx, theta_x, omega_x, y, vy, theta_y, omega_y, z, vz]
controls: [u_x, u_y, u_z]

equations:
  x: vx
  vx: g*tan(theta_x)
  theta_x: -d1*theta_x + omega_x
  omega_x: -d0*theta_x + n0*u_x
  y: vy
  vy: g*tan(theta_y)
  theta_y: -d1*theta_y + omega_y
  omega_y: -d0*theta_y + n0*u_y
  z: vz
  vz: k_T*u_z - g

# To speed up along +x the nose dips, and along +y the left side does.
attitude: {roll: -theta_y, pitch: -theta_x}

planner:
  model: single-integrator
  position: [x, y, z]
  speed: planner_speed

feedforward: {u_z: g/k_T}

control_limits:
  - -10*deg <= u_x <= 10*deg
  - -10*deg <= u_y <= 10*deg
  - 0 <= u_z <= 1.5*g

state_limits:
  - -45*deg <= theta_x <= 45*deg
  - -45*deg <= theta_y <= 45*deg
