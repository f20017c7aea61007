package scenery

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/collision"
)

// Cutaway says where a picture cuts solids of every kind, so that a flight among them shows.
type Cutaway struct {
	// Enclosed says that much of the flight is under a roof or between walls, so pictures cut away what is over it.
	Enclosed bool
	// Stacked says that the flight passes over itself, as on stairs, so that no one height suits a place.
	Stacked bool
	// Tube is the range of heights that is kept clear about a planned position.
	Tube r1.Interval

	frame collision.Box
	// route samples the plan or the way to a gap, or else has the start and the goals.
	route []r3.Vector
}

// NewCutaway looks round from the flight for a roof and walls.
func NewCutaway(r *recording.Recording) Cutaway {
	c := Cutaway{Tube: r.Tube.Heights(), frame: r.Frame(), route: routeOf(r)}
	if r.Scene.Planar {
		return c
	}
	var built collision.World
	built.Reset(collision.Space{Obstacles: slices.DeleteFunc(slices.Clone(r.Scene.Obstacles), func(o collision.Obstacle) bool {
		_, terrain := o.Shape.(*collision.HeightField)
		return terrain || recording.Unknown(o)
	})})
	c.Enclosed, c.Stacked = c.enclosedBy(&built), c.passesOverItself()
	if r.Gap != nil { // nothing over it may hide it, however little of the way is under a roof
		c.Enclosed = c.Enclosed || !built.BoxFree(hull([]r3.Vector{r.Gap.Place, r.Gap.Place.Add(r3.Vector{Z: c.far()})}))
	}
	return c
}

func routeOf(r *recording.Recording) []r3.Vector {
	const samples = 200
	route, track := []r3.Vector{r.Scene.Start.Position}, r.Track
	if len(track) == 0 && r.Gap != nil {
		track = r.Gap.Track()
	}
	if len(track) == 0 {
		for _, goal := range r.Goals() {
			route = append(route, goal.Min.Add(goal.Max).Mul(0.5))
		}
		return route
	}
	for i := range samples {
		route = append(route, track.At(track.Duration()*float64(i+1)/samples).Position)
	}
	return route
}

// far is how far a roof or a wall is looked for.
func (c Cutaway) far() float64 { return 2 * c.frame.Max.Distance(c.frame.Min) }

func (c Cutaway) enclosedBy(built *collision.World) bool {
	roofed, walled := 0, 0
	for _, from := range c.route {
		from.Z += c.Tube.Hi
		open := func(direction r3.Vector) bool {
			return built.BoxFree(widened(hull([]r3.Vector{from, from.Add(direction.Mul(c.far()))}), c.Tube.Length()/4))
		}
		if !open(r3.Vector{}) { // as at a start that is blocked, which says nothing of a roof
			continue
		}
		if !open(r3.Vector{Z: 1}) {
			roofed++
		}
		if !slices.ContainsFunc([]r3.Vector{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}, open) {
			walled++
		}
	}
	return 8*roofed > len(c.route) || 2*walled > len(c.route)
}

func (c Cutaway) passesOverItself() bool {
	for _, a := range c.route {
		for _, b := range c.route {
			if rise := b.Z - a.Z; rise > c.Tube.Length() && rise > flat(b.Sub(a)).Norm() {
				return true
			}
		}
	}
	return false
}

// LevelAt returns the planned height where the route comes nearest, as seen from above.
func (c Cutaway) LevelAt(p r2.Point) (z float64) {
	least := math.Inf(1)
	for _, at := range c.route {
		if off := flat(at).Sub(p); off.Dot(off) < least {
			least, z = off.Dot(off), at.Z
		}
	}
	return z
}

// Levels returns LevelAt for each pixel of a grid.
func (c Cutaway) Levels() (g Grid, levels []float64) {
	const pixels = 96
	size := flat(c.frame.Max.Sub(c.frame.Min))
	side := max(size.X, size.Y, 1e-3) / pixels
	g = Grid{Origin: flat(c.frame.Min), Pixel: r2.Point{X: side, Y: side}}
	g.Columns, g.Rows = int(size.X/side)+1, int(size.Y/side)+1
	for i := range g.Columns * g.Rows {
		levels = append(levels, c.LevelAt(g.centre(i%g.Columns, i/g.Columns)))
	}
	return g, levels
}

// Storeys returns at most that many heights, a distance apart, in the order of how long the flight stays near each.
// It stops once no more than a share of the flight is farther than that distance from them all.
func (c Cutaway) Storeys(most int, apart, share float64) (heights []float64) {
	for left := slices.Clone(c.route); float64(len(left)) > share*float64(len(c.route)) && len(heights) < most; {
		stay := func(at r3.Vector) (weight float64) {
			for _, other := range left {
				weight += max(apart-math.Abs(other.Z-at.Z), 0)
			}
			return weight
		}
		z := slices.MaxFunc(left, func(a, b r3.Vector) int { return cmp.Compare(stay(a), stay(b)) }).Z
		heights = append(heights, z)
		left = slices.DeleteFunc(left, func(p r3.Vector) bool { return math.Abs(p.Z-z) <= apart })
	}
	return heights
}

// At returns the cut at one height everywhere. It is thinner, since the flight is only near that height.
func (c Cutaway) At(z float64) Cutaway {
	c.route, c.Tube = []r3.Vector{{Z: z}}, r1.Interval{Lo: c.Tube.Lo / 2, Hi: c.Tube.Hi / 2}
	return c
}
