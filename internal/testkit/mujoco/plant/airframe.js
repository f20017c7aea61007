// The x500, PX4's reference quadrotor. Mass, rotors and the attitude gains are from PX4's parameters and Gazebo
// model. The rate loop and the quadratic drag are assumed. Nothing here is read from tubeplan's model of it.

const degree = Math.PI / 180;

export const gravity = 9.81;

export const x500 = {
  mass: 2.064,
  massTolerance: 0.05,
  inertia: [0.024, 0.024, 0.044],
  body: [0.7, 0.7, 0.3],
  rotor: { arm: 0.174, height: 0.06, maxThrust: 8.55, torquePerNewton: 0.016, lagUp: 0.0125, lagDown: 0.025 },
  attitudeGain: [6.5, 6.5, 2.8],
  rateGain: [20, 20, 5],
  maxRate: 220 * degree,
  maxTilt: 45 * degree,
  drag: { linear: 0.25, quadratic: 0.02 },
};

/** The signs of each rotor's place, and of its yaw torque. */
export const rotors = [
  { x: 1, y: -1, spin: -1 },
  { x: -1, y: 1, spin: -1 },
  { x: 1, y: 1, spin: 1 },
  { x: -1, y: -1, spin: 1 },
];
