package synth

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth/internal/gains"
)

// runMultirotor searches for a multirotor's gains.
func runMultirotor(ctx context.Context, m *model.Model, opts Options) (*bounds.Bound, error) {
	if opts.Method != "" && opts.Method != Peak || opts.Objective == Volume || opts.Degree != 0 || opts.VDegree != 0 {
		return nil, fmt.Errorf("a multirotor has only the method %s, which makes the reach small and has no degrees", Peak)
	}
	problem := boundfile.Problem(m)
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	_, sys := m.Dynamics()
	contained, err := opts.contained(sys)
	if err != nil {
		return nil, err
	}
	request, step := gains.Request{Problem: *problem, Bandwidth: cmp.Or(opts.Bandwidth, defaultBandwidth)}, 0
	request.Level, request.Vertical = entries(problem, contained)
	request.Progress = func(t *gains.Trial) {
		if step++; opts.Progress != nil {
			room := t.Tightest().Margin
			opts.Progress(Progress{Method: Peak, Step: step, Reach: t.Errors[:3], Room: room, Proven: room > 0, Best: room > 0, Share: 1})
		}
	}
	best := gains.Search(ctx, &request)
	if best.Settled && best.Tightest().Margin > 0 {
		return checked(&boundfile.Record{Model: m, Method: string(Peak), Multirotor: &best.Candidate})
	}
	if ctx.Err() != nil {
		return nil, fmt.Errorf("stopped before any bound was proven: %w", ctx.Err())
	}
	if !best.Settled {
		return nil, unsteady("shorten the delay, raise the rate, or narrow the range of the mass")
	}
	tightest := best.Tightest()
	return nil, &Failure{
		Condition: tightest.Name, task: "proves that " + tightest.Name,
		Evidence: []string{fmt.Sprintf("the nearest needs %.0f%% more room", math.Ceil(-100*tightest.Margin))},
		Advice:   []string{"lower the planner's acceleration, speed or sink rate, or state less wind"},
	}
}

// entries admit a hover in the full wind, as it is measured, with some room; and the starting errors that are asked for.
// A larger entry costs reach, since the worst wind may meet the worst start.
func entries(p *multirotor.Problem, contained [][]float64) (level, vertical multirotor.Entry) {
	const g, velocity, roll = dynamics.Gravity, dynamics.MultirotorVelocity, dynamics.MultirotorRoll
	// room returns the most that those states must be allowed: as they are measured, and then with their noise again.
	room := func(usual float64, states ...int) (most float64) {
		for _, i := range states {
			offset := usual
			for _, r := range contained {
				offset = max(offset, math.Abs(r[i]))
			}
			most = max(most, offset+2*p.Noise[i])
		}
		return most
	}
	near, slow, heaviest := 0.005*p.Planner.Speed, 0.025*p.Planner.Speed, p.Masses.Hi/p.Mass
	leaning := math.Atan(((p.Drag[0].Hi+p.Drag[1].Hi*p.Wind)*p.Wind+p.LevelError)/(p.Masses.Lo*g)) + 0.01
	slope := math.Tan(min(room(leaning, roll, dynamics.MultirotorPitch), 1))
	level = multirotor.Entry{Position: room(near, 0, 1), Velocity: room(slow, velocity, velocity+1), Force: g * heaviest * slope * math.Hypot(1, slope)}
	vertical = multirotor.Entry{
		Position: room(near, 2), Velocity: room(slow/2, velocity+2),
		Force: g*max(heaviest-1, 1-p.Masses.Lo/p.Mass) + p.VerticalError/p.Mass + 0.05,
	}
	level.ForceRate, vertical.ForceRate = 2.5*level.Force, 2.5*vertical.Force
	return level, vertical
}
