// Package planner finds a plan that a vehicle can follow without touching anything.
//
// A returned [Plan] starts exactly at the scene's start and ends in its goal. Its
// position, heading and, for the double integrator, velocity are continuous. It
// stays in the region and within the planning model's limits at every instant,
// and every piece of it has passed a continuous, conservative check of the body
// at every position and attitude that the tracking bound allows. The same input
// gives the same plan, unless a deadline strikes.
//
// [Solve] answers one query. For many, build a [Roadmap] once, share it, and give
// each goroutine its own [Planner], or its own [World] if the obstacles stay.
//
// # The first plan
//
// The search is FMT*, as package fmtstar has it. Every edge is steered by the planning model and checked
// continuously. Samples come from two places.
//
// Along a corridor of cells, an integrator's samples are the corners of the corridor's taut line, at rest. A Dubins
// model's are poses about each bend, and in line with each narrow opening.
//
// On the lattices, the cost-to-go counts double and nodes in a crowded place wait, so the tree runs for the goal and
// spreads out of traps. Promising nodes steer straight for the goal. A query lays the lattices at its start, which
// leaves nothing to connect there. The coarsest spans the region in about nine motions. While there is no plan they
// take turns: each round is longer, and brings in one more. The airplane first tries each by climbing as high as is of
// use, since most obstacles stand on the ground. The double integrator keeps to samples at rest, unless it starts
// too fast to stop.
//
// Which goes first depends on the world:
//
//	up to 16 boxes                                    the corridor
//	voxels or over 1,024 boxes, for an integrator     the corridor
//	any other of boxes or voxels                      the lattices, for about what the cells would cost
//	over one shape in 17 curved, a mesh, or terrain   the lattices, for some milliseconds; then both in turn
//
// # The final plan
//
// An integrator takes the shortest corridor, by ever more thorough searches while each saves 0.2%. Otherwise, less
// greedy searches of the lattices look for routes that pass obstacles on other sides. They get more work where more
// could be saved, and more again each time that they save some.
//
// Waypoints are then dropped, moved and split by ever smaller moves, each of which is checked. A route of hundreds
// of legs is shortened only if a sample of them promises 0.5%. Effort is counted in checks, not in time.
package planner
