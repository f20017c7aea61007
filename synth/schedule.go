package synth

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// option is a model with one feed-forward, and its linearCost.
type option struct {
	*model.Model
	cost float64
}

// runSmoothed searches with feed-forward, and then with none if that may do better. It keeps the smaller reach.
func runSmoothed(ctx context.Context, plain *model.Model, opts Options) (*bounds.Bound, error) {
	options, err := schedules(ctx, plain, opts)
	if err != nil {
		return nil, err
	}
	var best *bounds.Bound
	least, steps := math.Inf(1), 0
	if report := opts.Progress; report != nil {
		opts.Progress = func(p Progress) {
			steps++
			p.Step, p.Best = steps, p.Best && floats.Norm(p.Reach, 2) < least
			report(p)
		}
	}
	for _, o := range options {
		// The linear system leaves out only what makes a bound larger, and the cost is about 2 log reach.
		if best != nil && (o.Schedule() != nil || o.cost > 2*math.Log(least) || ctx.Err() != nil) {
			continue
		}
		var b *bounds.Bound
		if b, err = run(ctx, o.Model, opts); err == nil && floats.Norm(b.Reach(), 2) < least {
			best, least = b, floats.Norm(b.Reach(), 2)
		} else if err != nil && best == nil && !errors.As(err, new(*Failure)) {
			break
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}

// schedules returns each feed-forward that is worth a search, the most promising first, and then none.
// It can take the reference's velocity and acceleration, or the velocity alone, which leaves no jerk to answer.
func schedules(ctx context.Context, plain *model.Model, opts Options) (options []option, err error) {
	const hopeless = 8 // the cost with none may be far too low, for a linear system has no quadratic drag
	unmoved, err := plain.Scheduled(&dynamics.Schedule{})
	if err != nil {
		return nil, err
	}
	none := option{plain, linearCost(ctx, plain, opts)}
	var last map[string][]float64
	for derivatives := 1; derivatives <= 2; derivatives++ {
		gains := trimGains(unmoved, derivatives)
		if maps.EqualFunc(gains, last, slices.Equal) {
			continue
		}
		if scheduled := withResidual(plain, gains); scheduled != nil {
			options = append(options, option{scheduled, linearCost(ctx, scheduled, opts)})
		}
		last = gains
	}
	options = slices.DeleteFunc(options, func(o option) bool { return !(o.cost < none.cost+hopeless) })
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
	return append(options, none), nil
}

// linearCost returns twice the logarithm of the linearised system's least reach, and much more if it passes a limit.
func linearCost(ctx context.Context, m *model.Model, opts Options) float64 {
	cost := math.Inf(1)
	if s, err := newSearch(m, opts); err == nil {
		s.method = Ball
		for _, b := range s.linearBounds(ctx) {
			cost = min(cost, 2*math.Log(floats.Norm(s.fromLinear(b, 1/b.fit()).Reach(s.sys), 2))-20*math.Log(b.fit()))
		}
	}
	return cost
}
