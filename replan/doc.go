// Package replan changes a plan in flight, and always keeps a backup trajectory.
//
// A [Pilot] holds a [Course]: a reference that goes on for ever, since it ends in
// a terminal set, its hold. That is a loiter circle for the Dubins models, and
// rest for the others. All of a course is clear of every known obstacle, in space
// that has been seen. The nominal plan to the goal may cross unseen space, but the
// course follows it only as far as a backup trajectory, a way out to a hold, branches off.
//
// A new course leaves the old one at a time that no reader has reached, with the
// planning model's state continuous. So the tracking bound holds straight through,
// and if replanning fails, is late or stops, the vehicle holds.
//
// Space is seen in one of two ways. [Pilot.Update] takes obstacles, and says that none within a range
// of a point is unknown. [Pilot.Scan] takes the beams of a lidar or a depth camera, and only what they show is free.
//
// This assumes that obstacles do not move, and that each is reported no later than
// the view that holds it. docs/replanning.md and docs/lidar.md have the rest.
//
// # Inside
//
// A pilot has three parts. Its perception says what is seen: a whole map, views or scans. Its navigator makes
// the nominal plans. Its helm holds the course, judges it against each obstacle as that is reported, and hands
// over to the next. Each splice takes up the rounding of those before it, so to the bound a course is one plan,
// however often it has changed.
//
// There are two navigators. The searcher asks the planner, and closes with virtual obstacles the passages that
// have no way out. The explorer serves a vehicle that scans and can stop. It keeps a route on a lattice two cells
// apart, on which a metre costs more near a return and more in height, and keeps it until it is blocked or has
// grown dearer. It brakes along that route, since straight ahead is seldom free at a corner.
package replan
