package replan

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

const (
	// A route keeps a cell from every return, since the cell beside a surface is seldom shown free.
	// Within so many margins, a metre costs more: up to 1 + nearCost.
	margins  = 3.0
	nearCost = 2.0
	// mostBlindSpots bounds those that are remembered.
	mostBlindSpots = 64
)

// field is where a route may go: clear of known obstacles and of returns, and through unseen space but for blind spots.
type field struct {
	*scanMap
	space *space
	// floor and ceiling are the heights at which the keepout meets those.
	floor, ceiling float64
	// margin is what a route must keep from a return, in cells.
	margin float64
	// blind has the places at which the vehicle waited in vain to see its way on. There, unseen space is closed.
	blind []collision.Sphere
}

func newField(m *scanMap, s *space, setting *collision.Space) field {
	f := field{scanMap: m, space: s, floor: math.Inf(-1), ceiling: math.Inf(1), margin: 1}
	if setting.Floor != nil && !setting.Planar {
		f.floor = *setting.Floor - m.hull.Extent.Min.Z
	}
	if setting.Ceiling != nil && !setting.Planar {
		f.ceiling = *setting.Ceiling - m.hull.Extent.Max.Z
	}
	return f
}

// gap returns the room about some positions, in cells and up to a limit.
func (f *field) gap(positions collision.Box, limit float64) float64 {
	return min(f.grid.Gap(&f.hull, positions, limit), (positions.Min.Z-f.floor)/f.cell, (f.ceiling-positions.Max.Z)/f.cell)
}

// open reports whether positions with a gap may be planned through, given the gap that is wanted.
func (f *field) open(positions collision.Box, gap, wanted float64) bool {
	blind := slices.ContainsFunc(f.blind, func(s collision.Sphere) bool {
		return (*steer.Box)(&positions).Nearest(s.Center).Sub(s.Center).Norm2() < s.Radius*s.Radius
	})
	return gap >= wanted && !blind || gap > 0 && f.free(positions)
}

// Weight is the cost of a metre at a position.
func (f *field) Weight(p r3.Vector) float64 {
	at, region := collision.Box{Min: p, Max: p}, f.space.region.Padded()
	if !region.Contains(p) {
		return math.Inf(1)
	}
	gap := f.gap(at, margins)
	if !f.open(at, gap, f.margin) || !f.space.Fits(p, 0) {
		return math.Inf(1)
	}
	near := (margins - gap) / (margins - 1)
	return 1 + nearCost*near*near
}

// Passable reports whether all of a line between two points of the region is open.
func (f *field) Passable(from, to r3.Vector) bool {
	return f.admits(&steer.Piece{Start: model.Reference{Position: from, Velocity: to.Sub(from)}, Duration: 1}, f.margin) &&
		f.space.Solids.LineFree(f.space.Keepout, from, to)
}

// admits reports whether a piece is open, with a margin in cells.
func (f *field) admits(p *steer.Piece, margin float64) bool {
	_, whole := f.passing(p, func(positions collision.Box) bool { return f.open(positions, f.gap(positions, margin), margin) })
	return whole
}

// flyable reports whether a path is in the region and open. It asks a little less than a line
// is asked, since the same line may be cut into other boxes.
func (f *field) flyable(path *steer.Path) bool {
	var buffer [steer.MaxPieces]steer.Piece
	for _, piece := range path.Pieces(&buffer) {
		if !f.admits(&piece, 0.8*f.margin) || !f.space.allows(&piece, anywhere) {
			return false
		}
	}
	return true
}

// addBlindSpot closes the unseen space about a place. Each time at one place closes more.
func (f *field) addBlindSpot(at r3.Vector) {
	radius := f.hull.Radius
	for _, old := range f.blind {
		if old.Center.Distance(at) < old.Radius/2 {
			radius = max(radius, min(1.5*old.Radius, 16*f.hull.Radius))
		}
	}
	if len(f.blind) == mostBlindSpots {
		f.blind = slices.Delete(f.blind, 0, 1)
	}
	f.blind = append(f.blind, collision.Sphere{Center: at, Radius: radius})
}
