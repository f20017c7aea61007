// Package steer holds the planning models. Each is a [Model]: it joins states where
// there are no obstacles, and has its limits, cost-to-go, lattice and backup trajectory.
//
// A path starts exactly at its start, ends at its end to rounding, and never
// passes the model's limits, not even by rounding. It costs its length in
// metres, or, for the double integrator, its duration in seconds.
//
// The airplane flies the car's path at a steady climb. A steeper climb adds part of a
// turn, or whole turns of a helix.
//
// Paths of the Dubins car and the single integrator are the shortest there are.
// So are the airplane's, except between close poses in the medium climb case.
// The double integrator's are the quickest from rest to rest, and otherwise the
// quickest that hold two accelerations for equal times. Where that would pass a limit
// on speed, it changes to a velocity at the limit, cruises, and changes again.
//
// An integrator's limits on speed, climb and sink allow a convex set of velocities. Velocity is
// linear along a piece, so a piece whose two ends keep the limits keeps them throughout. The
// double integrator cruises a ten-millionth below its limit, to leave room for rounding.
//
// It flies a polyline along the legs, and rounds each corner by a parabola at full acceleration. A pass
// backwards and a pass forwards find the highest speeds that leave each leg room to brake. A shortest
// polyline grazes its corners, so there it swings wide, at the speed that loses the least time. A corner
// that is still blocked is slowed, down to a stop.
package steer
