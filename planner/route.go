package planner

import (
	"math"

	"github.com/tubeplan/tubeplan/internal/steer"
	"github.com/tubeplan/tubeplan/model"
)

// route is a chain of free paths from the start to the goal. A waypoint is where two meet.
type route []steer.Path

func (r route) cost() float64 {
	total := 0.0
	for i := range r {
		total += r[i].Cost
	}
	return total
}

// length returns the distance travelled, in metres.
func (t *problem) length(r route) float64 {
	if !t.steering.Coasts() {
		return r.cost()
	}
	total := 0.0
	var buffer [steer.MaxPieces]steer.Piece
	for i := range r {
		for _, piece := range r[i].Pieces(&buffer) {
			total += piece.Length()
		}
	}
	return total
}

// plan makes a plan of the very pieces that were checked, with whole turns
// added to their headings so that those join up.
func (t *problem) plan(r route) *Plan {
	count := 0
	for i := range r {
		count += r[i].N
	}
	segments := make([]Segment, 0, max(count, 1))
	heading := t.start.Heading
	var buffer [steer.MaxPieces]steer.Piece
	for i := range r {
		for _, piece := range r[i].Pieces(&buffer) {
			piece.Start.Heading += 2 * math.Pi * math.Round((heading-piece.Start.Heading)/(2*math.Pi))
			heading = piece.Start.Heading + piece.Start.TurnRate*piece.Duration
			segments = append(segments, Segment(piece))
		}
	}
	if count == 0 {
		segments = append(segments, Segment{Start: model.Reference{Position: t.start.Position, Velocity: t.start.Velocity, Heading: t.start.Heading}})
	}
	p := newPlan(t.steering.Limits(), segments, t.region)
	end := &r[len(r)-1].End
	p.last.Position = end.Position
	if t.steering.Coasts() {
		p.last.Velocity = end.Velocity
	}
	return p
}
