# A small twin-screw survey boat that follows a Dubins car. SI units and radians.
# It is no built-in, and its constants describe no particular hull.
version: 1
name: boat

constants:
  mass: 180
  m_u: 1.1*mass  # with the water that moves with the hull, ahead
  m_v: 1.8*mass  # and sideways
  I_z: 220
  X_u: 40        # drag, linear
  X_uu: 25       # and quadratic
  Y_v: 350
  N_r: 260
  arm: 0.6       # from the keel to each screw
  cruise: 1.5

# Position and heading; then surge, sway and yaw rate.
states: [x, y, psi, u, v, r]
controls: [port, starboard]  # thrusts

definitions:
  drag: X_u*u + X_uu*u^2

equations:
  x: u*cos(psi) - v*sin(psi)
  y: u*sin(psi) + v*cos(psi)
  psi: r
  u: (port + starboard - drag + m_v*v*r)/m_u
  v: -(m_u*u*r + Y_v*v)/m_v
  r: (arm*(starboard - port) - (m_v - m_u)*u*v - N_r*r)/I_z

planner:
  model: dubins-car
  position: [x, y]
  heading: psi
  speed: cruise
  turn_rate: cruise/15  # a 15 m turn

trim: {u: cruise}
feedforward: {port: drag/2, starboard: drag/2}

control_limits:
  - -100 <= port <= 250
  - -100 <= starboard <= 250

state_limits:
  - -45*deg <= psi_r <= 45*deg
  - 0.5 <= u <= 2.5
