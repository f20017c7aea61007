package synth

import (
	"context"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/model"
)

// Run searches for a bound. If ctx ends first, it returns the best proven bound
// so far, or the context's error if there is none. If the search ends with
// none, the error is a *Failure.
func Run(ctx context.Context, m *model.Model, opts Options) (*bounds.Bound, error) {
	m, err := opts.apply(m)
	if err != nil {
		return nil, err
	}
	if m, err = m.Scheduled(nil); err != nil {
		return nil, err
	}
	switch {
	case boundfile.Problem(m) != nil:
		return runMultirotor(ctx, m, opts)
	case opts.Method == Peak:
		return nil, fmt.Errorf("the method %s is for a model with a multirotor section", Peak)
	case m.Smoothing() > 0:
		return runSmoothed(ctx, m, opts)
	}
	return run(ctx, m, opts)
}

// run searches with one feed-forward.
func run(ctx context.Context, m *model.Model, opts Options) (*bounds.Bound, error) {
	s, err := newSearch(m, opts)
	if err != nil {
		return nil, err
	}
	var last *trial
	if s.method != Alternate {
		last = s.ball(ctx)
	}
	if s.method == Alternate || s.opts.Method == "" && last == nil && m.Schedule() == nil && ctx.Err() == nil {
		last = s.alternate(ctx)
	}
	switch {
	case s.best == nil && ctx.Err() != nil:
		return nil, fmt.Errorf("stopped before any bound was proven: %w", ctx.Err())
	case s.best == nil && m.Schedule() != nil: // the search with none gives the reason
		return nil, &Failure{}
	case s.best == nil:
		failure := impossible(m)
		if failure == nil {
			failure = s.diagnose(ctx, last)
		}
		if failure.Proven = s.eased != nil; failure.Proven {
			failure.Advice = slices.Insert(failure.Advice, 0, s.suggestion())
		}
		return nil, failure
	}
	return checked(&boundfile.Record{Model: m, Method: string(s.method), Candidate: s.best.Candidate, Proof: s.best.proof})
}

// checked returns a record's bound by way of its file, so that nothing is taken on trust.
func checked(record *boundfile.Record) (*bounds.Bound, error) {
	file, err := record.Marshal()
	if err != nil {
		return nil, err
	}
	return bounds.Parse("the new bound", file)
}
