// Package collision decides whether a vehicle's motion stays clear of a scene.
//
// A [Keepout] is what must stay clear about the planned pose, and a [World] is
// an indexed set of solids. The checks are continuous and conservative: a pose
// or motion is called free only if the keepout provably stays off every solid
// at every instant, with a micrometre to spare for rounding. In doubt, as with
// NaN or a coordinate beyond 1e8 m, it is called blocked. Every check ends, and
// none allocates.
//
// What is called blocked comes within 1% of the body's half diagonal, plus
// 4 mm at most, of a solid; the body counts as the convex hull of its attitudes.
package collision
