package offboard

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/geometry/angle"
)

// A reset shows as a jump from one report to the next. These are the most that is put down to motion.
const (
	peakAccel       = 20.0 // m/s²
	peakTiltAccel   = 50.0 // rad/s²
	peakHeadingRate = 2.0  // rad/s
	// Where no reset is counted, these are allowed as well.
	positionSlack, headingSlack = 0.1, 0.15 // m, rad
	// mostTurn is the largest jump of the heading that is flown through, if it is counted.
	mostTurn = 20 * math.Pi / 180
)

// noise is the most that each part of a measurement is off, by the bound's conditions.
type noise struct{ position, velocity, tilt r3.Vector }

func newNoise(byState map[string]float64) noise {
	of := func(x, y, z string) r3.Vector { return r3.Vector{X: byState[x], Y: byState[y], Z: byState[z]} }
	return noise{of("x", "y", "z"), of("vx", "vy", "vz"), r3.Vector{X: byState["roll"], Y: byState["pitch"]}}
}

// resets judges the estimator's resets. One that it counts may be routine: PX4 aligns its
// heading anew when it first climbs past 1.5 m, and moves nothing else.
type resets struct {
	noise noise
	// counter is the count of resets in the latest odometry, which measured last.
	counter uint8
	last    measurement
	// uncounted, unless zero, is a jump of the heading at uncountedAt that no count has yet explained.
	uncounted, uncountedAt float64
	// harmful says how the estimate jumped, once it has by more than can be flown through.
	harmful string
	// passed has the counted resets that can be, until they are told of.
	passed []passedReset
}

type passedReset struct {
	// turn is by how much the heading jumped, in radians.
	turn float64
	// tilted says that the tilt in the scene's frame jumped by more than its noise.
	tilted bool
}

// moved and turned take how far any report is from where the one before leads.
func (r *resets) moved(jump r3.Vector, dt float64) {
	if jump.Norm() > 2*r.noise.position.Norm()+positionSlack+peakAccel*dt*dt/4 {
		r.harmful = fmt.Sprintf("its position jumped by %.2f m", jump.Norm())
	}
}

func (r *resets) turned(time, jump, dt float64) {
	const countedWithin = 0.15 // seconds, since the odometry may come after another report of the attitude
	if math.Abs(jump) > headingSlack+peakHeadingRate*dt && r.uncounted == 0 {
		r.uncounted, r.uncountedAt = math.Abs(jump), time
	}
	if math.Abs(jump) > mostTurn+peakHeadingRate*dt || r.uncounted > 0 && time > r.uncountedAt+countedWithin {
		r.harmful = fmt.Sprintf("its heading jumped by %.0f°", angle.Degrees(max(r.uncounted, math.Abs(jump))))
		r.uncounted = 0
	}
}

// counted takes an odometry. Across a counted reset, nothing is allowed but the noise and the motion.
func (r *resets) counted(counter uint8, m measurement) {
	last, changed := r.last, counter != r.counter
	if !(m.time > last.time) {
		return
	}
	if r.counter, r.last = counter, m; !changed || last.time == 0 {
		return
	}
	dt := m.time - last.time
	shift := jump(point{last.time, last.position, last.velocity}, point{m.time, m.position, m.velocity})
	twist := jump(point{last.time, last.angles, last.rates}, point{m.time, m.angles, m.rates})
	switch kick := m.velocity.Sub(last.velocity); {
	case math.IsNaN(shift.Norm() + twist.Norm()):
		r.harmful = fmt.Sprintf("its reset counter went to %d, in odometry that cannot be read", counter)
	case !explains(r.noise.position.Add(r.noise.velocity.Mul(dt/2)), peakAccel*dt*dt/4, shift):
		r.harmful = fmt.Sprintf("its position jumped by %.2f m", shift.Norm())
	case !explains(r.noise.velocity, peakAccel*dt, kick):
		r.harmful = fmt.Sprintf("its velocity jumped by %.2f m/s", kick.Norm())
	default:
		r.uncounted = 0
		tilted := !explains(r.noise.tilt, peakTiltAccel*dt*dt/4, r3.Vector{X: twist.X, Y: twist.Y})
		r.passed = append(r.passed, passedReset{math.Abs(wrap(twist.Z)), tilted})
	}
}

// explains reports whether the noise of two measurements, and some slack, add up to a jump on every axis.
func explains(noise r3.Vector, slack float64, jump r3.Vector) bool {
	excess := jump.Abs().Sub(noise.Mul(2))
	return max(excess.X, excess.Y, excess.Z) <= slack
}
