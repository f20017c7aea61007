package recording

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/planner"
)

// Gap is the tightest place on the best way, where there is no plan.
type Gap struct{ planner.Gap }

// Label gives the width and the width needed, with enough digits to tell them apart.
func (g *Gap) Label() string {
	const mostDigits = 6
	digits, measure := 2, "wide"
	for digits < mostDigits && fmt.Sprintf("%.*f", digits, g.Width) == fmt.Sprintf("%.*f", digits, g.Needed) {
		digits++
	}
	if g.Vertical {
		measure = "high"
	}
	return fmt.Sprintf("%.*f m %s, %.*f m needed", digits, g.Width, measure, digits, g.Needed)
}

// NeededSides returns where the Sides would be if the gap were as wide as is needed.
func (g *Gap) NeededSides() [2]r3.Vector {
	middle, half := g.Sides[0].Add(g.Sides[1]).Mul(0.5), g.Sides[1].Sub(g.Sides[0]).Normalize().Mul(g.Needed/2)
	return [2]r3.Vector{middle.Sub(half), middle.Add(half)}
}

// Heading returns the direction in which the way would go on through the gap, in radians from +x.
func (g *Gap) Heading() float64 {
	onward := r3.Vector{X: 1}
	for _, from := range slices.Backward(g.Way) {
		if step := g.Place.Sub(from); math.Hypot(step.X, step.Y) > g.Needed/2 {
			onward = step
			break
		}
	}
	if across := g.Sides[1].Sub(g.Sides[0]); !g.Vertical {
		square := r3.Vector{X: -across.Y, Y: across.X}
		onward = square.Mul(math.Copysign(1, square.Dot(onward)))
	}
	return math.Atan2(onward.Y, onward.X)
}

// Track returns the way to the gap, as if it were flown at 1 m/s. Each leg is split, so that it can be cut at a storey.
func (g *Gap) Track() Track {
	const steps = 16
	track := Track{{Position: g.Way[0]}}
	for _, to := range g.Way[1:] {
		from := track[len(track)-1]
		for step := range steps {
			along := to.Sub(from.Position).Mul(float64(step+1) / steps)
			track = append(track, Knot{Time: from.Time + along.Norm(), Position: from.Position.Add(along)})
		}
	}
	return track
}
