package geometry

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
)

// SetSystem gives the points the units of a coordinate system, or NaN where those are
// not known. It refuses a system whose coordinates are not lengths over level ground.
func (g *Geometry) SetSystem(s crs.System) error {
	if err := CheckSystem(s); err != nil {
		return err
	}
	if s.Turned {
		g.Warnings = append(g.Warnings, crs.TurnedAxes)
	}
	level, vertical := s.Unit, s.Heights.Unit
	switch {
	case s.Kind == crs.Unstated && vertical == 0:
		return nil
	case !(level > 0):
		g.Unit = r3.Vector{X: math.NaN(), Y: math.NaN(), Z: cmp.Or(max(vertical, 0), math.NaN())}
		return nil
	case vertical > 0 || math.IsNaN(vertical):
	case level != 1:
		vertical = level
		g.Warnings = append(g.Warnings, "the file gives no unit for z, so that of x and y is used, which is not the metre")
	default:
		if vertical = 1; s.Heights != (crs.Heights{}) {
			g.Warnings = append(g.Warnings,
				"the unit of its vertical system is not known, so z is taken in metres, as x and y are")
		}
	}
	g.Unit = r3.Vector{X: level, Y: level, Z: vertical}
	if s.Overridden {
		g.Warnings = append(g.Warnings, crs.OverriddenUnit)
	}
	points := g.Points
	if len(points) == 0 {
		points = g.Vertices
	}
	middle := Middle(points).Mul(level)
	warning, err := s.CheckScale(r2.Point{X: middle.X, Y: middle.Y})
	if err != nil {
		return fmt.Errorf("%w; %s", err, reproject)
	}
	if warning != "" {
		g.Warnings = append(g.Warnings, warning)
	}
	return nil
}

const reproject = "project the cloud to a local grid, such as its UTM zone, in the program that made it"

// CheckSystem refuses what SetSystem would, wherever the points lay.
func CheckSystem(s crs.System) error {
	what := map[crs.Kind]string{
		crs.Degrees: "degrees", crs.OtherDatum: "degrees", crs.Geocentric: "metres from the Earth's centre",
		crs.WebMercator: "Web Mercator, which stretches distances",
		crs.Stretched:   fmt.Sprintf("in a projection (%.80s) that stretches lengths, which would widen every gap", s.Name),
	}[s.Kind]
	switch {
	case what != "":
		return fmt.Errorf("its coordinates are %s; %s", what, reproject)
	case s.Heights.Down:
		return errors.New("its z is a depth, which grows downwards; turn it into a height, in the program that made it")
	}
	return nil
}
