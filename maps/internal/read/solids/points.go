package solids

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/cloud"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// addCloud yields the voxels of a file's points. In a planar scene, only those between some heights count.
func addCloud(l *layer.Layer, g *geometry.Geometry, v layer.View, heights r1.Interval, rounding r3.Vector,
	opts *option.Set) error {
	points, given := g.Points, len(g.Points)
	g.Points = nil
	if !v.Reach.IsEmpty() {
		if points = slices.DeleteFunc(points,
			func(p r3.Vector) bool { return !v.Reach.ContainsPoint(geom.Flat(p)) }); len(points) < given {
			l.Notes.Add(note.Skipped, "", note.Counted(given-len(points), "point")+" "+layer.BeyondCrop)
		}
	}
	if len(points) == 0 {
		return nil
	}
	const perPoint = 32 // bytes, to sort it and find its neighbours
	if err := memory.Reserve(perPoint * int64(len(points))); err != nil {
		return err
	}
	noteZeros(l, points, v)
	settings := cloud.Settings{Resolution: opts.Resolution, Spacing: opts.Spacing, Rounding: rounding}
	if v.Planar {
		settings.Slice = &heights
	}
	r, err := cloud.Voxelise(points, settings)
	switch {
	case errors.Is(err, cloud.ErrTooFine):
		return fmt.Errorf("%w; give a larger {{Resolution}}, or %s", err, advice.Crop)
	case err != nil:
		return fmt.Errorf("%w ({{Resolution}})", err)
	}
	if given > 4_000_000 {
		runtime.GC() // or the heap would grow to twice the size of the points before they were freed
	}
	if r.Voxels.Count() > 0 {
		l.Add("cloud", r.Voxels)
	}
	l.Notes.Add(note.Assumed, "", fmt.Sprintf("a spacing of %v m: points that near are of one surface, "+
		"and the gaps between them are solid ({{Spacing}})", r.Spacing))
	l.Notes.Add(note.Assumed, "", fmt.Sprintf("a resolution of %v m for the cells ({{Resolution}})", r.Resolution))
	if r.Coarsened {
		l.Notes.Add(note.Warning, "", "the cloud is too wide for its own spacing, so a coarser one is used; "+advice.Crop)
	}
	if r.Sparse > 0 {
		l.Notes.Add(note.Assumed, "", fmt.Sprintf("wider gaps, of up to %v m, are closed round %s ({{Spacing}})",
			r.Widest, note.Counted(r.Sparse, "sparser point")))
	}
	if r.Isolated > 0 {
		l.Notes.Add(note.Assumed, "", note.Counted(r.Isolated, "point")+" of no surface or wire: solid, but joined to nothing")
	}
	l.Notes.Add(note.Assumed, "", "space with no points is free, even where the scanner could not see")
	return nil
}

// dropNoReturns takes out the points that stand for a ray which met nothing.
func dropNoReturns(l *layer.Layer, g *geometry.Geometry, opts *option.Set) {
	const nowhere = 1e15 // in any unit
	var infinite, vast, zeros int
	g.Points = slices.DeleteFunc(g.Points, func(p r3.Vector) bool {
		switch {
		case !geometry.Finite(p):
			infinite++
		case p.Norm2() > nowhere*nowhere:
			vast++
		case opts.DropZeros && p == r3.Vector{}:
			zeros++
		default:
			return false
		}
		return true
	})
	for _, dropped := range []struct {
		count int
		why   string
	}{
		{infinite, " with no position: NaN or infinite"},
		{vast, " with no position: as large as a number can be"},
		{zeros, " at (0, 0, 0), as rays with no return ({{DropZeros}})"},
	} {
		if dropped.count > 0 {
			l.Notes.Add(note.Skipped, "", note.Counted(dropped.count, "point")+dropped.why)
		}
	}
}

// noteZeros tells of points at the very origin, which some drivers write in place of NaN.
func noteZeros(l *layer.Layer, points []r3.Vector, v layer.View) {
	zeros := 0
	for _, p := range points {
		if p == (r3.Vector{}) {
			zeros++
		}
	}
	const many, near = 10, 2 // m
	if zeros > many || zeros > 0 && v.Start != nil && v.Start.Norm() < near {
		l.Notes.Add(note.Assumed, "",
			note.Counted(zeros, "point")+" at (0, 0, 0): solid, though they may be rays with no return ({{DropZeros}})")
	}
}
