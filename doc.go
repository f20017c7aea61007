// Package tubeplan plans motions that a vehicle's full nonlinear model provably
// flies without touching anything. It only shows how the packages fit together.
//
//	model      a vehicle and its planning model, read from one file
//	synth      the offline search for a controller and a tracking error bound
//	bounds     a bound with its proof, which is checked when it is read
//	scenarios  obstacles, a start and a goal
//	maps       a scene from another program's map
//	planner    a plan whose tube is clear of the obstacles
//	replan     a plan that changes in flight, and always has a way out
//	tracker    the controller at run time, and closed-loop simulation
//
// Only synth links the semidefinite solver. The program is in cmd/tubeplan,
// and the folder examples has short programs that use the library.
package tubeplan
