// Package bottleneck finds the way whose tightest place is widest, and measures that place.
//
// A probe stands for the vehicle: an ellipsoid of the tube's width and height, which is scaled along a ladder of
// rungs. Bisection finds the highest rung at which the probe gets from the start to the goal.
//
// One k-d tree of the region answers for every rung. A cell is shut if the probe provably fits nowhere in it. A link
// between two cells is proven if the probe is clear along it, and is otherwise in doubt. If proven links join the ends,
// there is a way, and if not even doubtful ones do, there is none. Until then the cells are cut along the chains that
// have the fewest doubts, so the work goes to the walls that part the ends, and to their gaps.
// A cell is cut no finer than an eighth of the probe: from there on, its links meet where it has most room.
//
// The gap is then measured between the solids themselves, so its width does not depend on the tree or on the probe.
// No proof of safety rests on any of this.
package bottleneck
