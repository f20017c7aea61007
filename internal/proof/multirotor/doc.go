// Package multirotor proves tracking error bounds for a dynamics.Multirotor, from
// the peak-to-peak gains of a linear loop. docs/multirotors.md has the argument in full.
//
// The controller asks for the planned force, less a position gain and a velocity
// gain times the error. Along any level direction, and along the vertical, the
// error then obeys one linear system. All else is an input to it, with a limit
// that follows from the conditions and from the Peaks of the loop's own signals.
// Check shows that those inputs keep every signal short of its peak, so that none
// can be the first to reach it.
//
//	candidate.go  what a bound's file states
//	inputs.go     the limits of the inputs
//	response.go   what inputs within limits can do to a signal
//	check.go      the claims
package multirotor
