package synth

import (
	"cmp"
	"context"
	"math"

	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
)

// leastRoom is what every claim keeps in hand in the end, against rounding and integration error.
const leastRoom = 0.001

// ball searches over bounds with V = ‖w‖², stepping in the ellipsoid and the controller
// at once. It returns the trial that came nearest to the request, or nil if it cannot start.
//
// It first proves a bound for an easier request, and grows that into the real one.
func (s *search) ball(ctx context.Context) *trial {
	s.method, s.objective = Ball, cmp.Or(s.opts.Objective, Reach)
	s.template.Fitted, s.template.Ends = true, s.affordsEnds()
	s.setDegree(s.template, cmp.Or(s.opts.Degree, 4))
	at, ok := s.firstBound(ctx, math.Inf(1))
	if !ok && s.sys.Noise.Any() { // the linear starts know nothing of noise, and may be far thinner than it
		if quiet, found := s.firstBound(ctx, 0.05); found {
			at, ok = quiet, true
		}
	}
	if at.trial == nil {
		return nil
	}
	if ok && !at.shares.whole() {
		at = s.climb(ctx, at, growing)
	}
	if ok && !at.shares.whole() && s.meanShare(at.shares) > 0.85 {
		at = s.climb(ctx, at, straining)
	}
	if at.proven() && at.shares.whole() {
		return s.climb(ctx, at, tightening).trial
	}
	if at.proven() {
		s.eased = at.shares
	}
	return s.certify(ctx, s.ease(nil).placed(at.Candidate))
}

// affordsEnds reports whether the SDPs stay small with a claim for each end of each range, which is tighter than a weight.
func (s *search) affordsEnds() bool {
	const mostWork = 8 * 210 // eight corners in six states
	work, ends, found := poly.Size(len(s.sys.States), 4), proof.Candidate{Ends: true}, false
	for _, in := range s.sys.Inputs {
		work, found = work*max(ends.Corners(in), 1), found || in.Unknown != nil
	}
	return found && work <= mostWork
}

// firstBound looks for a proven bound, for as much of the request as comes easily.
// The noise starts at no more than that radius in w. If it finds none, it returns the nearest that it came.
func (s *search) firstBound(ctx context.Context, noiseRadius float64) (nearest place, ok bool) {
	const farShort = -0.5 // from where growing a smaller bound is quicker than mending this one
	starts := s.linearStarts(ctx)
	if s.sys.Planned != nil && len(starts) > 1 { // the linear system lacks the terms that make the fastest start too thin
		starts = append(starts[1:], starts[0])
	}
	for _, b := range starts {
		for scale := 1.0; scale > 0.01 && ctx.Err() == nil; scale /= 3 {
			share := scale * b.fit()
			if share < 1 {
				share *= 0.7
			}
			sh := s.sharesOf(share)
			if noise := &sh[len(s.sys.Inputs)]; s.sys.Noise.Any() {
				*noise = min(share, noiseRadius/s.fromLinear(b, scale).NoiseRadius(s.sys))
			}
			eased := s.ease(sh)
			t := eased.certifyLinear(ctx, b, scale)
			if t == nil || scale == 1 && eased.leastRoom(t) < farShort {
				continue
			}
			at := place{eased, t}
			s.recordPlace(at)
			if at = s.descend(ctx, at, restoring); at.proven() {
				return at, true
			}
			if nearest.trial == nil {
				nearest = at
			}
		}
	}
	return nearest, false
}

// climb descends, and goes on with each richer form of bound that promises enough.
func (s *search) climb(ctx context.Context, at place, g goal) place {
	at = s.descend(ctx, at, g)
	for _, enrich := range []func(place, goal) (*proof.Candidate, int){s.cubicFeedback, s.degreeSix} {
		c, degree := enrich(at, g)
		if c == nil || ctx.Err() != nil {
			continue
		}
		before := s.degree
		s.setDegree(c, degree)
		eased := s.ease(at.shares)
		if t := eased.certify(ctx, c); t != nil {
			if next := s.descend(ctx, place{eased, t}, g); next.proven() {
				at = next
				continue
			}
		}
		s.degree = before
	}
	return at
}

// mostStatesToEnrich is the size of model up to which richer forms can be afforded.
const mostStatesToEnrich = 8

// cubicFeedback lets K flatten out towards its limits, which is worth about a quarter more control.
// Noise is charged at the steepest slope of K, which takes that back.
func (s *search) cubicFeedback(at place, g goal) (*proof.Candidate, int) {
	n := len(at.Center)
	if n > mostStatesToEnrich || at.Feedback[0].Degree(n) > 2 || !g.worthMore(at, s.prices[proof.ControlLimit]/4) || at.sys.Noise.Any() {
		return nil, 0
	}
	c := at.Clone()
	for j, feedback := range c.Feedback {
		c.Feedback[j] = make(poly.Poly, poly.Size(n, 3)).Plus(1, feedback)
	}
	return c, s.degree
}

// degreeSix wins back the terms that certificates of degree 4 leave out.
func (s *search) degreeSix(at place, g goal) (*proof.Candidate, int) {
	if len(at.Center) > mostStatesToEnrich || s.opts.Degree != 0 || s.degree == 6 || !g.worthMore(at, at.lostToTails()*s.prices[proof.Invariance]) {
		return nil, 0
	}
	return at.Clone(), 6
}

// lostToTails returns the room that the fall of V loses to the terms that its certificate leaves out.
func (at place) lostToTails() float64 {
	return at.Space().Tail(at.claims[0].Target, at.degree) / at.pace(at.Candidate)
}

func (s *search) leastRoom(t *trial) float64 {
	_, least := s.rooms(t)
	return least
}

// setDegree sets the degree of the certificates, and expands c a little farther.
func (s *search) setDegree(c *proof.Candidate, degree int) {
	s.degree, c.Order = degree, degree+2
	if c.Fitted { // a fit leaves little beyond its degree
		c.Order--
	}
	for !poly.Fits(len(s.sys.States), c.Order+1) {
		c.Order--
	}
}

// rooms returns the least room of each kind of claim, and of them all.
func (s *search) rooms(t *trial) (byKind map[proof.Kind]float64, least float64) {
	byKind, least = map[proof.Kind]float64{}, math.Inf(1)
	for i, claim := range t.claims {
		room := s.room(t, i)
		if known, ok := byKind[claim.Kind]; !ok || room < known {
			byKind[claim.Kind] = room
		}
		least = min(least, room)
	}
	return byKind, least
}
