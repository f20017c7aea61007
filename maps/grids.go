package maps

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/rosmap"
	"github.com/tubeplan/tubeplan/maps/internal/occupancy"
)

// unknownSpace is the name of an obstacle that pictures draw faintly.
const unknownSpace = "unknown space"

func (l *layer) readOctoMap(src *source, opts *Options) error {
	tree, err := octomap.Decode(src.bytes())
	if err != nil {
		return l.failed(err)
	}
	l.format = "OctoMap"
	tree.Leaves(func(octomap.Leaf) { l.read++ })
	m, err := occupancy.FromOctoMap(tree)
	return l.useGrid(m, err, opts)
}

func (l *layer) readROSMap(src *source, opts *Options) error {
	text, err := src.text()
	if err != nil {
		return err
	}
	open, closeAll := src.opener()
	defer closeAll()
	grid, err := rosmap.Decode(l.path, text, open)
	if err != nil {
		return l.failed(err)
	}
	l.format, l.read = "ROS map", len(grid.Cells)
	l.warn(grid.Warnings)
	m, err := occupancy.FromROS(grid)
	return l.useGrid(m, err, opts)
}

func (l *layer) readMovingAI(src *source, opts *Options) error {
	text, err := src.text()
	if err != nil {
		return err
	}
	if movingai.DetectScenarios(text) {
		return l.failed(errors.New("this is a Moving AI scenario file, which holds problems and no map; import the map that it names"))
	}
	grid, err := movingai.Decode(text)
	if err != nil {
		return l.failed(err)
	}
	l.format, l.flags = "Moving AI", []string{"--resolution"}
	for _, run := range grid.Blocked {
		l.read += run.Length
	}
	side := cmp.Or(opts.Resolution, 1)
	l.notes.add(Assumed, "", fmt.Sprintf("a cell is %v m wide, and the centre of cell i is at (i + 0.5) × %[1]v m (--resolution)", side))
	m, err := occupancy.FromMovingAI(grid, side)
	return l.useGrid(m, err, opts)
}

// opener returns a function that opens the files that this one names, and one that closes them.
func (s *source) opener() (open func(name string) (*io.SectionReader, error), closeAll func()) {
	var opened []*source
	open = func(name string) (*io.SectionReader, error) {
		named, err := s.named(name)
		if err != nil {
			return nil, errors.New(strings.TrimPrefix(err.Error(), s.path+": "))
		}
		opened = append(opened, named)
		return named.bytes(), nil
	}
	return open, func() {
		for _, named := range opened {
			named.close()
		}
	}
}

// useGrid takes a map, or the error of making it.
func (l *layer) useGrid(m *occupancy.Map, err error, opts *Options) error {
	if err != nil {
		return l.failed(err)
	}
	l.ownHeights, l.planar, l.spatial, l.flags = !m.Planar, m.Planar, !m.Planar, append(l.flags, "--unknown")
	l.build = func(v view) error { return l.failed(l.addGrid(m, v, opts)) }
	return nil
}

func (l *layer) addGrid(m *occupancy.Map, v view, opts *Options) (err error) {
	l.cover(m.Extent)
	ground, heights := bounds(*l.covers)
	if v.planar && !m.Planar {
		if m, err = m.Shadow(l.slice(heights, opts)); err != nil {
			return fmt.Errorf("between the heights of the vehicle (--altitude): %w", err)
		}
	}
	add := func(name string, cells *collision.Voxels) (err error) {
		if m.Planar && !v.planar {
			cells, err = occupancy.Extrude(cells, wallHeights(opts))
		}
		if err == nil && cells.Count() > 0 {
			l.add(name, cells)
		}
		return err
	}
	if m.Planar && !v.planar {
		l.coverStorey(v, opts)
	}
	if err := add("occupied cells", m.Occupied); err != nil {
		return err
	}
	if opts.Unknown == "free" {
		l.notes.add(Assumed, "", "unknown cells are free, and so is all beyond the map (--unknown)")
		return nil
	}
	l.notes.add(Assumed, "", "unknown cells are solid, and so is all beyond the map (--unknown)")
	unknown, err := m.Unknown()
	if err != nil {
		return err
	}
	// A start off the map is blocked too. From any other, nothing beyond these boxes can be reached.
	within, _ := bounds(m.Extent)
	inner, around := extrude(within, heights), heights.Union(v.routeHeights).Expanded(v.margin)
	switch {
	case v.planar:
		inner, around = extrude(within, r1.Interval{}), r1.Interval{}
	case m.Planar:
		inner, around = extrude(within, wallHeights(opts)), wallHeights(opts)
	}
	for _, box := range occupancy.Around(inner, extrude(ground.Union(v.route).ExpandedByMargin(v.margin), around)) {
		l.add(unknownSpace, collision.Box{Min: tidyVector(box.Min), Max: tidyVector(box.Max)})
	}
	return add(unknownSpace, unknown)
}

// wallHeights are those of a planar map's cells, for a vehicle that flies. They stand on the floor.
func wallHeights(opts *Options) r1.Interval {
	return r1.Interval{Hi: cmp.Or(opts.DefaultHeight, sky)}
}

// coverStorey gives a planar map the heights that a vehicle may fly at.
func (l *layer) coverStorey(v view, opts *Options) {
	const storey = 3
	l.covers.Min.Z, l.covers.Max.Z = 0, max(opts.DefaultHeight, v.routeHeights.Hi)+storey
	if opts.DefaultHeight > 0 {
		l.notes.add(Assumed, "", fmt.Sprintf("the map has no heights, so its solid cells are %v m tall (--default-height)", opts.DefaultHeight))
	} else {
		l.notes.add(Assumed, "", "the map has no heights, so its solid cells are solid at every height (--default-height)")
	}
}
