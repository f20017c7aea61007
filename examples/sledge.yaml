# A sledge on ice, pushed by two fans that lag, against a drag that grows with the square of its speed.
# With --smoothing 0 the drag is not fed forward, and synth finds no bound.
version: 2
name: sledge
constants: {mass: 2, lag: 0.15}
states: [x, y, vx, vy, fx, fy]
controls: [fx_c, fy_c]
definitions:
  drag: 0.25 + 0.05*sqrt(vx^2 + vy^2 + 0.25)  # newtons for each m/s
equations:
  x: vx
  y: vy
  vx: (fx - drag*vx)/mass
  vy: (fy - drag*vy)/mass
  fx: (fx_c - fx)/lag
  fy: (fy_c - fy)/lag
planner: {model: double-integrator, position: [x, y], velocity: [vx, vy], accel: 2, speed: 6, smoothing: 1}
control_limits: [-25 <= fx_c <= 25, -25 <= fy_c <= 25]
state_limits: [-22 <= fx <= 22, -22 <= fy <= 22]
conditions:
  rate: 50
  delay: 0.04
  noise: {x: 0.005, y: 0.005, vx: 0.01, vy: 0.01}
