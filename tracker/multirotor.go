package tracker

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
	"github.com/tubeplan/tubeplan/model"
)

// multirotorLaw asks for the planned force less a feedback. Its K is that force's direction and size.
type multirotorLaw struct {
	*multirotor.Candidate
	vehicle   *dynamics.Multirotor
	reference *reference
	// most bounds each error, and noise is that of each state.
	most     [dynamics.MultirotorRoll]float64
	noise    []float64
	relative []float64
	// clear is what plans keep clear for the position's error. It leaves out the corners of the box.
	clear collision.RoundedCylinder

	// delivered is the force that the demands lead to, as of the time of the last one.
	delivered autopilot.Loop
	demand    r3.Vector
	sent      float64
	// entered says that the flight has begun within the entry.
	entered bool
}

func newMultirotorLaw(b *bounds.Bound, r *reference) *multirotorLaw {
	_, sys := b.Model().Dynamics()
	l := &multirotorLaw{Candidate: b.Multirotor(), vehicle: sys.Multirotor, reference: r, noise: sys.Noise.States, sent: math.NaN()}
	l.clear = b.TrackingPoses().Within
	for i, extent := range b.Extents()[:len(l.most)] {
		l.most[i] = extent.Hi
	}
	return l
}

// shifted returns V with each error that many times its noise farther from zero.
func (l *multirotorLaw) shifted(times float64) (v float64) {
	for i, most := range l.most {
		v = max(v, (math.Abs(l.relative[i])+times*l.noise[i])/most)
	}
	return v * v
}

// strays reports whether the position, that many times its noise farther from zero, is past what is kept clear.
func (l *multirotorLaw) strays(times float64) bool {
	off := func(i int) float64 { return max(math.Abs(l.relative[i])+times*l.noise[i], 0) }
	return !l.clear.Contains(r3.Vector{X: off(0), Y: off(1), Z: off(2)})
}

func (l *multirotorLaw) value(relative []float64) float64 {
	l.relative = relative
	return l.shifted(0)
}

func (l *multirotorLaw) bracket(float64) (least, most float64) { return l.shifted(-1), l.shifted(1) }

func (l *multirotorLaw) loop(axis int) *multirotor.Loop {
	if axis == 2 {
		return &l.Vertical
	}
	return &l.Level
}

func (l *multirotorLaw) feedback(relative []float64) r3.Vector {
	along := func(axis int) float64 {
		gains := l.loop(axis).Gains
		return -gains.Position*relative[axis] - gains.Velocity*relative[dynamics.MultirotorVelocity+axis]
	}
	return r3.Vector{X: along(0), Y: along(1), Z: along(2)}
}

// strain is the feedback's, as V has no slope by a force while the position's error is the largest.
func (l *multirotorLaw) strain(relative []float64) float64 { return l.feedback(relative).Norm2() }

// planned returns the force that flies a reference, for each kilogram.
func (l *multirotorLaw) planned(velocity, accel r3.Vector) r3.Vector {
	return accel.Add(velocity.Mul(l.Drag)).Add(r3.Vector{Z: dynamics.Gravity})
}

// control gives up level force before height, where the limits do not allow both.
func (l *multirotorLaw) control(u []float64, _ model.Reference, t float64) (limited bool) {
	m, ahead := l.vehicle, l.reference.ahead(t)
	wanted := l.planned(ahead.Velocity, ahead.Accel).Add(l.feedback(l.relative)).Mul(m.Mass)
	margin := (1 - dynamics.FullUsage) * 10
	force, top := wanted, m.Thrust.Hi*(1-margin)
	force.Z = min(max(force.Z, m.Thrust.Lo+margin*m.Mass*dynamics.Gravity), top)
	sideways := force.Z * math.Tan(m.Tilt*(1-margin))
	share := min(1, sideways/max(math.Abs(force.X), math.Abs(force.Y)), math.Sqrt((top*top-force.Z*force.Z)/(force.X*force.X+force.Y*force.Y+1e-300)))
	force.X, force.Y = share*force.X, share*force.Y
	u[0], u[1], u[2] = autopilot.Commands(force)
	return force != wanted
}

// send makes a command of K fit to be sent at the time t, and remembers it. The state was measured against the reference given.
//
// The rotors are far quicker than the attitude loop. So the thrust that is sent is the size of the force that the loop
// is about to deliver, and the force then lags alike in every direction.
func (l *multirotorLaw) send(command *Command, t float64, then model.Reference) {
	m, u := l.vehicle, command.Control
	gap := t - l.sent
	if !(gap >= 0) { // a new flight, which is taken to be steady
		now := command.Reference
		l.demand, l.entered, gap = l.planned(now.Velocity, now.Accel).Mul(m.Mass), false, 0
		l.delivered = autopilot.Loop{Value: l.demand}
	}
	if !finite(l.demand.Norm()) {
		l.demand, l.delivered = r3.Vector{}, autopilot.Loop{}
	}
	l.delivered, l.sent = l.delivered.After(m, l.demand, min(gap, 1e3)), t
	l.demand = demandOf(u)
	command.Force = l.demand
	// The next step is expected as soon as this one came, and the thrust is that of the middle of the time.
	const longestGap = 0.05
	thrust := l.delivered.After(m, l.demand, min(gap, longestGap)/2+m.RotorLag).Value.Norm()
	u[2] = min(max(thrust, m.Thrust.Lo), m.Thrust.Hi)

	if command.Status != Invalid && l.strays(-1) {
		command.Status = Outside
	} else if command.Status == Inside && l.strays(1) {
		command.Status = Uncertain
	}
	if command.Status == Invalid || command.Status == Outside {
		l.entered = false
	} else if l.entered = l.entered || l.steady(t, then) && l.enters(then); !l.entered {
		command.Status = Outside
	}
}

// steady reports whether the reference keeps one velocity, from a measurement to as far ahead as the step at t reads.
// The proof measures the force from the planned one after the attitude loop, and only then is that the planned one itself.
func (l *multirotorLaw) steady(t float64, then model.Reference) bool {
	const rounding = 1e-6
	ahead := l.reference.ahead(t)
	return then.Accel.Norm()+ahead.Accel.Norm()+ahead.Velocity.Distance(then.Velocity) <= rounding
}

// enters reports whether a flight may begin at the last state, whatever its noise.
func (l *multirotorLaw) enters(ref model.Reference) bool {
	m, r := l.vehicle, l.relative
	for axis := range 3 {
		entry, velocity := l.loop(axis).Entry, dynamics.MultirotorVelocity+axis
		if !(math.Abs(r[axis])+l.noise[axis] <= entry.Position && math.Abs(r[velocity])+l.noise[velocity] <= entry.Velocity) {
			return false
		}
	}
	// The thrust is not measured. In steady flight it bears the true weight, and it is what this controller has asked for.
	planned := l.planned(ref.Velocity, ref.Accel)
	gap, rate := l.delivered.Value.Mul(1/m.Mass).Sub(planned).Abs(), l.delivered.Rate.Mul(1/m.Mass).Abs()
	if !(gap.Z <= l.Vertical.Entry.Force && rate.Z <= l.Vertical.Entry.ForceRate && max(rate.X, rate.Y) <= l.Level.Entry.ForceRate) {
		return false
	}
	for corner := range 8 {
		side := func(bit int) float64 { return float64(corner>>bit&1*2 - 1) }
		roll := r[dynamics.MultirotorRoll] + side(0)*l.noise[dynamics.MultirotorRoll]
		pitch := r[dynamics.MultirotorPitch] + side(1)*l.noise[dynamics.MultirotorPitch]
		axis := autopilot.Force(roll, pitch, 1)
		lift := planned.Z * [2]float64{m.Masses.Lo, m.Masses.Hi}[corner>>2] / m.Mass
		if off := axis.Mul(lift / axis.Z).Sub(planned).Abs(); !(axis.Z > 0 && max(off.X, off.Y) <= l.Level.Entry.Force) {
			return false
		}
	}
	return true
}
