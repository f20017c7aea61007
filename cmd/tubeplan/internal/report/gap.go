package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
)

// Body is a vehicle's size, as a scene gives it.
type Body struct {
	Size, Clearance r3.Vector
	// Scene names the scene that it is from, if it is from one.
	Scene string
}

// NarrowestGap is the least opening that a vehicle passes, in metres, with a few millimetres to spare.
type NarrowestGap struct {
	Body []float64 `json:"body"`
	// Width is for a way along x, and AnyWidth for one that leads any way. They differ for a body that does not turn.
	Width    float64 `json:"width"`
	AnyWidth float64 `json:"any_width"`
	// Height is zero for a vehicle that stays on the ground.
	Height float64 `json:"height,omitempty"`

	body Body
}

// NewNarrowestGap returns the gap that a body needs under a bound.
func NewNarrowestGap(b *bounds.Bound, body Body) (*NarrowestGap, error) {
	promise, err := tube.Of(b)
	if err != nil {
		return nil, err
	}
	t, err := promise.Around(body.Size, body.Clearance)
	if err != nil {
		return nil, err
	}
	const spare = 0.005 // metres, which the planner's search needs to find the line through
	needs := func(across r3.Vector) float64 { return math.Ceil(1000*(t.Needs(across)+spare)) / 1000 }
	g := &NarrowestGap{Body: coordinates(body.Size, b.Planning().Dims == 2 && body.Size.Z == 0), body: body}
	if b.Planning().Upright {
		g.Width, g.Height = needs(r3.Vector{X: 1}), needs(r3.Vector{Y: 1})
		g.AnyWidth = g.Width
		return g, nil
	}
	const directions = 36
	for i := range directions {
		sin, cos := math.Sincos(math.Pi * float64(i) / directions)
		g.AnyWidth = max(g.AnyWidth, needs(r3.Vector{X: sin, Y: cos}))
	}
	if g.Width = needs(r3.Vector{Y: 1}); b.Planning().Dims == 3 {
		g.Height = needs(r3.Vector{Z: 1})
	}
	return g, nil
}

// coordinates returns a point or a size as a scene has it.
func coordinates(v r3.Vector, planar bool) []float64 {
	if planar {
		return []float64{v.X, v.Y}
	}
	return []float64{v.X, v.Y, v.Z}
}

// opening puts the gap into words.
func (g *NarrowestGap) opening() string {
	text := fmt.Sprintf("%.3f m wide", g.Width)
	if g.Height > 0 {
		text += fmt.Sprintf(" and %.3f m high", g.Height)
	}
	if g.AnyWidth > 1.01*g.Width {
		text += fmt.Sprintf(" on a way along x; up to %.3f m wide on any other", g.AnyWidth)
	}
	return text
}

// whose says what body the gap is for.
func (g *NarrowestGap) whose() string {
	sizes := func(metres []float64) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(metres), "[]"), " ", " x ") + " m"
	}
	text := sizes(g.Body)
	if g.body.Size == (r3.Vector{}) {
		text = "of no size"
	}
	if g.body.Clearance != (r3.Vector{}) {
		text += ", with a clearance of " + sizes(coordinates(g.body.Clearance, len(g.Body) == 2))
	}
	if g.body.Scene != "" {
		text += ", as in the scene " + g.body.Scene
	}
	return text + "; --body gives another"
}
