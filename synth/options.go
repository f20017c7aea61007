package synth

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Method names a way to search.
type Method string

// The methods.
const (
	// Ball steps in an ellipsoid and a quadratic controller at once. It needs a
	// linearisation at trim that some controller can steady.
	Ball Method = "ball"
	// Alternate is the method of Singh et al., which improves K and V in turn.
	Alternate Method = "alternate"
	// Peak tunes a multirotor's gains, and bounds the loop from peak to peak. It is the only method for one.
	Peak Method = "peak"
)

// Objective names what a search makes small.
type Objective string

// The objectives.
const (
	// Reach is the sum of the squared reach on each position axis.
	Reach Objective = "reach"
	// Volume is the log det of an ellipsoid around the bound, over all the states.
	Volume Objective = "volume"
)

// defaultBandwidth is about 10 Hz.
const defaultBandwidth = 60

// Options adjust a search. The zero value suits most models.
type Options struct {
	// Method is empty for Ball where it applies, and else Alternate.
	Method Method
	// Objective is empty for the method's own.
	Objective Objective
	// Wind is the largest norm of a disturbance of the position rates, in m/s.
	// It may change at will. Zero leaves that of the model's Conditions.
	Wind float64
	// Rate, unless zero, is the least rate at which the controller is sampled and held,
	// in Hz. Zero leaves that of the model's Conditions, which state the others too.
	Rate float64
	// Contain lists starting errors that the bound must hold, each as offsets
	// from trim by the name of a relative state.
	Contain []map[string]float64
	// Degree is that of the invariance certificates of Ball: 4, or 6 for wide
	// sets. Zero raises it as needed.
	Degree int
	// VDegree is that of V under Alternate: 2 or 4. Zero picks the one that suits the model.
	VDegree int
	// Bandwidth is about the fastest feedback that Ball will use, in rad/s; zero
	// means 60. Without it, many models have ever smaller bounds at ever higher gains.
	Bandwidth float64
	// Progress, if set, is called after each step, from the goroutine that called Run.
	Progress func(Progress)
}

// Progress describes one step of a search.
type Progress struct {
	Method Method
	Step   int
	// Reach is the largest error of the step's set on each position axis, in metres.
	Reach []float64
	// Room is the least room of any claim, on a scale where 1 is large.
	Room float64
	// Proven says that the step's set is a bound, and Best that it is the best so far.
	Proven, Best bool
	// Share is under 1 while the search is on an easier request, which has at least that share
	// of each of the planner's limits and the conditions. Reach and Room are then about that one.
	Share float64
}

func (o Options) validate() error {
	switch {
	case !slices.Contains([]Method{"", Ball, Alternate, Peak}, o.Method):
		return fmt.Errorf("the method %q is not %s, %s or %s", o.Method, Ball, Alternate, Peak)
	case !slices.Contains([]Objective{"", Reach, Volume}, o.Objective):
		return fmt.Errorf("the objective %q is neither %s nor %s", o.Objective, Reach, Volume)
	case !slices.Contains([]int{0, 4, 6}, o.Degree):
		return fmt.Errorf("the degree of the certificates must be 4 or 6, not %d", o.Degree)
	case !slices.Contains([]int{0, 2, 4}, o.VDegree):
		return fmt.Errorf("the degree of V must be 2 or 4, not %d", o.VDegree)
	case o.VDegree == 4 && o.Method == Ball:
		return fmt.Errorf("a V of degree 4 needs the method %s", Alternate)
	}
	for i, x := range []float64{o.Wind, o.Rate, o.Bandwidth} {
		if !(x >= 0 && x <= 1e6) {
			return fmt.Errorf("the %s must be from 0 to 1e6, not %g", []string{"wind", "rate", "bandwidth"}[i], x)
		}
	}
	return nil
}

// apply checks the options, and returns the model under their wind and rate.
func (o Options) apply(m *model.Model) (*model.Model, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	c := m.Conditions()
	c.Wind, c.Rate = cmp.Or(o.Wind, c.Wind), cmp.Or(o.Rate, c.Rate)
	m, err := m.With(c)
	if err != nil {
		return nil, err
	}
	vehicle, _ := m.Dynamics()
	if err := vehicle.Ranges.Uncovered; err != nil {
		return nil, err
	}
	if idle := vehicle.Ranges.Idle; len(idle) > 0 {
		return nil, fmt.Errorf("the range of %s would change nothing: no equation, limit or condition depends on it", idle[0])
	}
	return m, nil
}

// contained returns the starting errors as states.
func (o Options) contained(sys *dynamics.System) (states [][]float64, err error) {
	for _, offsets := range o.Contain {
		r := slices.Clone(sys.Trim)
		for _, name := range slices.Sorted(maps.Keys(offsets)) {
			i := slices.Index(sys.States, name)
			if i < 0 {
				return nil, fmt.Errorf("a starting error names %q, which is not a relative state (%s)%s",
					name, strings.Join(sys.States, ", "), document.DidYouMean(name, sys.States))
			}
			if r[i] += offsets[name]; !(math.Abs(offsets[name]) <= 1e6) {
				return nil, fmt.Errorf("the starting error in %s must be within ±1e6, not %g", name, offsets[name])
			}
		}
		for l, room := range sys.Compile(sys.Rooms()...).At(r, sys.TrimControls) {
			if !(room > 0) {
				return nil, fmt.Errorf("a starting error does not keep the state limit %s", sys.Limits[l].Name)
			}
		}
		states = append(states, r)
	}
	return states, nil
}
