package bounds

import (
	"fmt"

	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
)

// Fact is one line of a bound's description. Its wording is for people, and may change.
type Fact struct {
	Name, Text string
	// Advice, unless empty, says what might give a better bound.
	Advice string
	// Brief says that it changes how a plan is flown, and so belongs in a short report too.
	Brief bool
}

// Describe returns what is particular to this kind of bound: how it smooths
// its plans if it does, the form of its controller, and where a flight may start.
func (b *Bound) Describe() (facts []Fact) {
	if window := b.Smoothing().Window; window > 0 {
		const form = "over %g s: the reference runs %.3g s behind the plan, and within %.3f m of it"
		smoothing := Fact{Name: "smoothing", Text: fmt.Sprintf(form, window, b.Lag(), b.Stray()), Brief: true}
		if b.record.Multirotor == nil && b.Model().Schedule() == nil {
			smoothing.Advice = "feed-forward gave no smaller bound, so this one has none: try a longer smoothing, or a smoothing of 0"
		}
		facts = append(facts, smoothing)
	}
	if c := b.record.Multirotor; c != nil {
		return append(facts, describeMultirotor(b.Method(), c)...)
	}
	return append(facts, b.describePolynomials()...)
}

func describeMultirotor(method string, c *multirotor.Candidate) []Fact {
	loop := func(name string, l multirotor.Loop) Fact {
		const form = "gains of %.3g/s^2 and %.3g/s; an entry of %.3g m, %.3g m/s and %.3g m/s^2"
		return Fact{Name: name, Text: fmt.Sprintf(form, l.Gains.Position, l.Gains.Velocity, l.Entry.Position, l.Entry.Velocity, l.Entry.Force)}
	}
	return []Fact{
		{Name: "method", Text: fmt.Sprintf("%s, with %.3g/s of drag fed forward", method, c.Drag)},
		loop("level", c.Level), loop("vertical", c.Vertical),
	}
}

func (b *Bound) describePolynomials() []Fact {
	c, degreeK := b.record.Candidate, 0
	for _, feedback := range c.Feedback {
		degreeK = max(degreeK, feedback.Degree(len(c.Center)))
	}
	facts := []Fact{{Name: "method", Text: fmt.Sprintf("%s, with V of degree %d and feedback of degree %d", b.Method(), c.Degree(), degreeK)}}
	for _, r := range c.Contains {
		facts = append(facts, Fact{Name: "contains", Text: fmt.Sprintf("%v = %.6g", b.system.States, r)})
	}
	return facts
}
