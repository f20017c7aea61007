package collision

import "github.com/golang/geo/r3"

// Ellipsoid is the set {Center + u₀ Axes[0] + u₁ Axes[1] + u₂ Axes[2] : ‖u‖ ≤ 1}.
// The axes need not be orthogonal, and any of them may be zero.
type Ellipsoid struct {
	Center r3.Vector
	Axes   [3]r3.Vector
}

// Envelope is a tracking error bound projected to space: every pose that the
// vehicle may have in the planner's frame.
type Envelope struct {
	// Position holds the vehicle's centre, in metres.
	Position Ellipsoid
	// Attitude holds its (roll, pitch, yaw) as X, Y and Z, in radians. The body
	// is turned by Rz(yaw) Ry(−pitch) Rx(roll), so positive pitch lifts the nose.
	Attitude Ellipsoid
	// AnyYaw says that the frame of Position and Attitude is itself turned about
	// z by an unknown angle, as when the error is measured in the vehicle's frame.
	AnyYaw bool
}
