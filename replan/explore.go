package replan

import (
	"context"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/planner"
)

// explore is advance for a vehicle that scans and can stop. Its nominal plan ends at rest in the next goal, or at a vantage.
func (p *Pilot) explore(ctx context.Context) (Result, error) {
	g, course, result := p.guide, p.Course(), Result{Status: Holding}
	opened := p.opened
	if p.opened = false; p.arrives() && math.IsInf(p.danger, 1) {
		return Result{Status: Arriving}, nil
	}
	visits := course.visited(p.known.mission, p.danger)
	if len(visits) == len(p.known.mission.goals) {
		return result, nil
	}
	goal := p.known.mission.goals[len(visits)]
	g.aim(collision.Box{Min: p.space.region.Nearest(goal.Min), Max: p.space.region.Nearest(goal.Max)}, opened)

	join := slices.Max(append(slices.Clip(visits), p.join()))
	at := course.at(join)
	soon := min(join+p.space.Steering.Brake(p.space.Steering.State(at)).Cost/3, p.danger)
	if result.Search = g.update(ctx, at.Position, course.at(soon).Position, p.known.scanned, p.opts.Search.TimeLimit); g.route == nil {
		if p.nominal, result.Reason = nil, g.reason(); course.mission != p.known.mission && ctx.Err() == nil {
			_, err := p.cutShort(p.join()) // rather than fly on to a goal that is no longer wanted
			return result, err
		}
		return result, ctx.Err()
	}
	// The vehicle has flown on meanwhile, and the route is joined from where it will be.
	join = max(join, p.join())
	if n := p.nominal; n == nil || n.leaves < join || len(n.visits) != len(visits)+1 || result.Search == planner.Solved {
		p.nominal = p.along(join, visits)
	}
	if err := ctx.Err(); err != nil {
		return Result{Status: Holding, Reason: "the replan was stopped"}, err
	}
	moved, err := p.extend(&result)
	if begins, _ := course.Hold(); moved || begins > join {
		g.waiting = math.Inf(1)
	} else {
		g.wait(course.hold().Start.Position, p.known.scanned)
	}
	return result, err
}

// along returns a nominal plan that leaves the course at a time and follows the route, or nil.
func (p *Pilot) along(join float64, visits []float64) *nominalPlan {
	pieces := p.guide.follow(p.space.Steering.State(p.Course().at(join)))
	if pieces == nil || !(join <= p.danger) {
		return nil
	}
	n := &nominalPlan{mission: p.known.mission, leaves: join}
	n.extend(join, pieces)
	n.ends = n.starts[len(n.starts)-1]
	if n.visits = append(slices.Clip(visits), n.ends); p.guide.vantage != nil {
		n.visits[len(visits)] = math.Inf(1)
	}
	return n
}

// extend commits to as much of the nominal plan as is in free space with its way to stop. It reports whether there was more of that.
func (p *Pilot) extend(result *Result) (moved bool, err error) {
	if p.nominal == nil {
		result.Reason = "the vehicle cannot turn onto the way that was found yet"
		return false, nil
	}
	n, from := *p.nominal, p.nominal.leaves
	b := p.space.lastStop(&n.motion, from, n.ends, p.sight())
	if moved = b.pieces != nil; moved && b.time < n.arrival() && math.IsInf(p.danger, 1) && p.Course().mission == n.mission {
		moved = b.pieces[len(b.pieces)-1].Start.Position.Distance(p.Course().hold().Start.Position) > p.mapped.cell/2
	}
	if result.Status = Advancing; moved {
		n.leaves = b.time
		if result.Status, err = p.commit(from, append(n.between(from, b.time), b.pieces...), &n); result.Status == Late {
			result.Reason = lateReason(from)
		}
	}
	if result.Status == Advancing {
		result.Hoped = n.hoped()
	}
	return moved, err
}

// lastStop returns about the last branch from a motion, between two times, that comes to rest in sight. The motion ends at rest.
func (s *space) lastStop(m *motion, from, to float64, seen sight) branch {
	allows := func(p steer.Piece) bool { return s.allows(&p, seen) }
	horizon := seen.horizon(m, from, to)
	if horizon == to {
		return branch{to, s.Steering.Backup(m.at(to), allows)}
	}
	early, late := from, horizon
	for range 10 {
		if middle := (early + late) / 2; s.brakeAlong(m.between(middle, horizon), func(steer.Piece) bool { return true }) != nil {
			early = middle
		} else {
			late = middle
		}
	}
	// A stop at the very edge of sight may not be proven in it.
	for _, share := range [...]float64{1, 0.97, 0.85, 0.5} {
		t := from + share*(early-from)
		if pieces := s.brakeAlong(m.between(t, horizon), allows); pieces != nil {
			return branch{t, pieces}
		}
	}
	return branch{}
}

// brakeAlong returns a backup trajectory that keeps to the path of some pieces, or nil if they are too short or one
// is not allowed. A straight stop would leave the path at a corner, just where that is least likely to be free.
// So it brakes on the straights, and flies each curve as it is, but slower in proportion.
func (s *space) brakeAlong(path []steer.Piece, allows func(steer.Piece) bool) (pieces []steer.Piece) {
	if len(path) == 0 {
		return nil
	}
	at := path[0].Start
	for _, given := range path {
		stop := s.Steering.Brake(s.Steering.State(at))
		v, a, length := given.Start.Velocity, given.Start.Accel, given.Length()
		straight, distance := v.Cross(a).Norm() <= 1e-9*v.Norm()*a.Norm(), stop.End.Position.Distance(at.Position)
		piece := steer.Piece{Start: at}
		switch {
		case stop.N == 0 || straight && distance <= length+1e-6:
			if rest := s.Steering.Backup(at, allows); rest != nil {
				return append(pieces, rest...)
			}
			return nil
		case straight:
			piece.Start.Accel, piece.Duration = stop.Inputs[0].Accel, stop.Cost*(1-math.Sqrt(1-length/distance))
		default:
			rate := min(at.Velocity.Norm()/v.Norm(), 1)
			piece.Start.Accel, piece.Duration = a.Mul(rate*rate), given.Duration/rate
		}
		if !allows(piece) {
			return nil
		}
		pieces, at = append(pieces, piece), piece.At(piece.Duration)
	}
	return nil
}
