// Package grids reads maps of free, occupied and unknown cells.
package grids

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/rosmap"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/occupancy"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// unknownSpace is the name of an obstacle that pictures draw faintly.
const unknownSpace = "unknown space"

// ReadOctoMap reads a tree, compact or full.
func ReadOctoMap(l *layer.Layer, src *source.File, opts *option.Set) error {
	tree, err := octomap.Decode(src.Bytes())
	if err != nil {
		return l.Failed(err)
	}
	l.Format = "OctoMap"
	tree.Leaves(func(octomap.Leaf) { l.Read++ })
	m, err := occupancy.FromOctoMap(tree)
	return useGrid(l, m, err, opts)
}

// ReadROSMap reads map_server's YAML, and the image that it names.
func ReadROSMap(l *layer.Layer, src *source.File, opts *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	open, closeAll := src.Opener()
	defer closeAll()
	grid, err := rosmap.Decode(l.Path, text, open)
	if err != nil {
		return l.Failed(err)
	}
	l.Format, l.Read = "ROS map", len(grid.Cells)
	l.Warn(grid.Warnings)
	m, err := occupancy.FromROS(grid)
	return useGrid(l, m, err, opts)
}

// ReadMovingAI reads a benchmark's map, and refuses its scenarios.
func ReadMovingAI(l *layer.Layer, src *source.File, opts *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	if movingai.DetectScenarios(text) {
		return l.Failed(errors.New("this is a Moving AI scenario file, which holds problems and no map; " +
			"import the map that it names"))
	}
	grid, err := movingai.Decode(text)
	if err != nil {
		return l.Failed(err)
	}
	l.Format, l.Takes = "Moving AI", []string{"{{Resolution}}"}
	for _, run := range grid.Blocked {
		l.Read += run.Length
	}
	side := cmp.Or(opts.Resolution, 1)
	l.Notes.Add(note.Assumed, "",
		fmt.Sprintf("a cell is %v m wide, and the centre of cell i is at (i + 0.5) × %[1]v m ({{Resolution}})", side))
	m, err := occupancy.FromMovingAI(grid, side)
	return useGrid(l, m, err, opts)
}

// useGrid takes a map, or the error of making it.
func useGrid(l *layer.Layer, m *occupancy.Map, err error, opts *option.Set) error {
	if err != nil {
		return l.Failed(err)
	}
	l.OwnHeights, l.Planar, l.Spatial, l.Takes = !m.Planar, m.Planar, !m.Planar, append(l.Takes, "{{UnknownFree}}")
	l.Build = func(v layer.View) error { return l.Failed(addGrid(l, m, v, opts)) }
	return nil
}

func addGrid(l *layer.Layer, m *occupancy.Map, v layer.View, opts *option.Set) (err error) {
	l.Cover(m.Extent)
	ground, heights := geom.Bounds(*l.Covers)
	if v.Planar && !m.Planar {
		if m, err = m.Shadow(l.Slice(heights, opts)); err != nil {
			return fmt.Errorf("between the heights of the vehicle ({{Altitude}}): %w", err)
		}
	}
	add := func(name string, cells *collision.Voxels) (err error) {
		if m.Planar && !v.Planar {
			cells, err = occupancy.Extrude(cells, wallHeights(opts))
		}
		if err == nil && cells.Count() > 0 {
			l.Add(name, cells)
		}
		return err
	}
	if m.Planar && !v.Planar {
		coverStorey(l, v, opts)
	}
	if err := add("occupied cells", m.Occupied); err != nil {
		return err
	}
	if opts.UnknownFree {
		l.Notes.Add(note.Assumed, "", "unknown cells are free, and so is all beyond the map ({{UnknownFree}})")
		return nil
	}
	l.Notes.Add(note.Assumed, "", "unknown cells are solid, and so is all beyond the map ({{UnknownFree}})")
	unknown, err := m.Unknown()
	if err != nil {
		return err
	}
	// A start off the map is blocked too. From any other, nothing beyond these boxes can be reached.
	within, _ := geom.Bounds(m.Extent)
	inner, around := geom.Extrude(within, heights), heights.Union(v.RouteHeights).Expanded(v.Margin)
	switch {
	case v.Planar:
		inner, around = geom.Extrude(within, r1.Interval{}), r1.Interval{}
	case m.Planar:
		inner, around = geom.Extrude(within, wallHeights(opts)), wallHeights(opts)
	}
	for _, box := range occupancy.Around(inner, geom.Extrude(ground.Union(v.Route).ExpandedByMargin(v.Margin), around)) {
		l.Add(unknownSpace, collision.Box{Min: geom.TidyVector(box.Min), Max: geom.TidyVector(box.Max)})
	}
	return add(unknownSpace, unknown)
}

// wallHeights are those of a planar map's cells, for a vehicle that flies. They stand on the floor.
func wallHeights(opts *option.Set) r1.Interval {
	return r1.Interval{Hi: cmp.Or(opts.DefaultHeight, geom.Sky)}
}

// coverStorey gives a planar map the heights that a vehicle may fly at.
func coverStorey(l *layer.Layer, v layer.View, opts *option.Set) {
	const storey = 3
	l.Covers.Min.Z, l.Covers.Max.Z = 0, max(opts.DefaultHeight, v.RouteHeights.Hi)+storey
	if opts.DefaultHeight > 0 {
		l.Notes.Add(note.Assumed, "",
			fmt.Sprintf("the map has no heights, so its solid cells are %v m tall ({{DefaultHeight}})", opts.DefaultHeight))
	} else {
		l.Notes.Add(note.Assumed, "",
			"the map has no heights, so its solid cells are solid at every height ({{DefaultHeight}})")
	}
}
