package replan

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/scenarios"
)

// verdict is how the course stands against the obstacles. It is immutable.
type verdict struct {
	// danger is a time until which the course is clear of them all, or +Inf.
	danger float64
	// before and after say what is wrong until the clock reaches that, and from then on.
	before, after error
}

// monitor judges the course against each obstacle as it is reported, so that none is flown
// through unnoticed between two replans. But for latest, it is guarded by the knowledge's mutex.
type monitor struct {
	handover *handover
	space    tube.Space // its solids are a buffer
	planar   bool
	// threats holds every obstacle that lies across the course, among others that came with it.
	threats []collision.Obstacle
	// breach is the after of the first verdict whose danger the clock reached. It is never cleared.
	breach error
	latest atomic.Pointer[verdict]
}

// Check returns nil if the course is safe from every obstacle that has been reported,
// and otherwise says why not. It takes account of an Update at once, and never waits.
//
// Once the clock, less the bound's lag, reaches an obstacle that lay across the course, the
// vehicle may have hit it. Check then fails, and Replan says Endangered, for the rest of the pilot's life.
func (p *Pilot) Check() error {
	now := p.helm.knowledge.monitor.now()
	v := p.helm.knowledge.monitor.latest.Load()
	if now < v.danger {
		return v.before
	}
	return v.after
}

func (m *monitor) begin(h *handover, vehicle *tube.Tube, planar bool) {
	m.handover, m.planar, m.space.Tube = h, planar, vehicle
	m.publish(math.Inf(1))
}

func (m *monitor) danger() float64 { return m.latest.Load().danger }

// now returns the time on the course that the vehicle has reached.
func (m *monitor) now() float64 { return m.handover.now() - m.space.Lag }

// settle records a breach if the vehicle has reached the danger, and returns now.
func (m *monitor) settle() (now float64) {
	now = m.now()
	if v := m.latest.Load(); !(now < v.danger) {
		m.breach = v.after
	}
	return max(now, 0)
}

func (m *monitor) publish(danger float64) {
	v := &verdict{danger, m.breach, m.breach}
	if m.breach == nil && !math.IsInf(danger, 1) {
		v.before = fmt.Errorf("an obstacle lies across the course at %.2f s", danger)
		v.after = fmt.Errorf("the course ran into an obstacle at %.2f s, and nothing is promised from then on", danger)
	}
	m.latest.Store(v)
}

// clearUntil returns a time until which obstacles leave a course clear from now on, or +Inf.
func (m *monitor) clearUntil(c *Course, now float64, obstacles []collision.Obstacle) float64 {
	if len(obstacles) == 0 {
		return math.Inf(1)
	}
	m.space.Reset(&scenarios.Scene{Obstacles: obstacles, Planar: m.planar})
	return m.space.ClearUntil(c.ahead(now), now)
}

// update judges the course again after a change. Obstacles that were found clear of it are not tried
// again, since part of a motion that grazes one may be called blocked though the whole was proven clear.
func (m *monitor) update(remove []string, add []collision.Obstacle) {
	course, now := m.handover.course(), m.settle()
	if !math.IsInf(m.clearUntil(course, now, add), 1) {
		m.threats = append(without(m.threats, remove), add...)
	} else if len(m.threats) > 0 {
		m.threats = without(m.threats, remove)
	}
	danger := m.clearUntil(course, now, m.threats)
	if math.IsInf(danger, 1) {
		m.threats = nil
	}
	m.publish(danger)
}

// replace hands over to a course that is clear of all but the obstacles that its maker has not yet heard of.
// It reports whether that was in time.
func (m *monitor) replace(next *Course, join float64, unheard []collision.Obstacle) bool {
	old, now := m.danger(), m.settle()
	danger := m.clearUntil(next, now, unheard)
	m.publish(min(old, danger)) // a reader may have either course
	if !m.handover.replace(next, join) {
		m.publish(old)
		return false
	}
	if m.threats = nil; !math.IsInf(danger, 1) {
		m.threats = unheard
	}
	m.publish(danger)
	return true
}
