package merge

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/read/elevations"
	"github.com/tubeplan/tubeplan/maps/internal/terrain"
)

// ground is a scene's terrain.
type ground struct {
	heightSource
	// field is the solid in the scene, which is nowhere below the elevations.
	field  *collision.HeightField
	extent r2.Rect
}

// heightSource are a terrain's heights at places in the scene.
type heightSource interface {
	// At is NaN, and Range empty, where there is no data.
	At(r2.Point) float64
	Range(r2.Rect) r1.Interval
}

// chooseGround reads the terrain under the crop, if a file has one.
func (m *merger) chooseGround() error {
	var paths []string
	var holder *layer.Layer
	for _, l := range m.layers {
		if l.HasTerrain() {
			holder, paths = l, append(paths, l.Path)
		}
	}
	switch {
	case holder == nil && m.opts.Above != nil:
		return errors.New("{{Above}} needs terrain among the maps; over flat ground, give {{Altitude LOW,HIGH}}")
	case holder == nil:
		return nil
	case m.scene.Planar:
		return fmt.Errorf("%s: terrain is not for a planar scene; give a model that flies, and points with a height",
			holder.Path)
	case len(paths) > 1:
		return fmt.Errorf("a scene has one terrain, and %d files hold some; to make one of several rasters, %s",
			len(paths), advice.Convert(advice.ToMosaic, paths...))
	}
	for _, l := range m.layers {
		if l != holder && l.Draft != nil && l.Draft.Scene.Floor != nil {
			return fmt.Errorf("%s: its heights count from a flat floor, and the terrain would bury them; "+
				"import its maps together with %s", l.Path, holder.Path)
		}
	}
	read := m.keepField
	if holder.Raster != nil {
		read = m.readRaster
	}
	if err := read(holder); err != nil {
		return fmt.Errorf("%s: %w", holder.Path, err)
	}
	return nil
}

func (m *merger) band(base []float32) *collision.Band {
	if m.opts.Above == nil {
		return nil
	}
	return &collision.Band{Low: m.opts.Above.Lo, High: m.opts.Above.Hi, Base: base}
}

func (m *merger) readRaster(l *layer.Layer) error {
	placement, err := m.placement(l)
	if err != nil {
		return err
	}
	r := l.Raster
	t, err := terrain.Read(r, placement, m.survey.reach)
	switch {
	case errors.Is(err, terrain.ErrOutside):
		return fmt.Errorf("the crop misses the terrain, whose middle is at %s in its own coordinates",
			note.Tuple(geom.Coordinates(geom.Lift(elevations.RasterMiddle(r), 0), true)))
	case errors.Is(err, raster.ErrTooLarge):
		return fmt.Errorf("%w; %s", err, advice.Crop)
	case err != nil:
		return err
	}
	if !l.Geographic {
		corners := t.Extent.Vertices()
		warning, err := r.System.CheckScale(append(corners[:], t.Extent.Center())...)
		if err != nil {
			return fmt.Errorf("%w; %s", err, advice.Convert(advice.ToDegrees, l.Path))
		}
		if warning != "" {
			l.Notes.Add(note.Warning, "", warning)
		}
	}
	if r.NoData == nil && !r.Masked {
		if filled := t.DropFill(); filled > 0 {
			l.Notes.Add(note.Warning, "", note.Counted(filled,
				"cell")+" of exactly 0, far below all the rest: taken as no data, which the file declares no number for")
		} else if t.Range(t.Extent) == (r1.Interval{}) {
			l.Notes.Add(note.Warning, "", "every cell here is exactly 0, and the file declares no number for no data: "+
				"this may be sea, or a fill that hides the ground")
		}
	}
	if t.Undeclared > 0 {
		l.Notes.Add(note.Warning, "", note.Counted(t.Undeclared,
			"cell")+" with an elevation that no ground has, such as -9999 or 32767: taken as no data")
	}
	s := t.Surface()
	if !slices.ContainsFunc(s.Heights, func(z float32) bool { return !math.IsNaN(float64(z)) }) {
		return errors.New("no ground is known here: the cells have no data, or too few of them lie together")
	}
	if t.Unknown > 0 {
		l.Notes.Add(note.Assumed, "", note.Counted(t.Unknown, "cell")+" with no data: solid at every height")
	}
	if s.Coarsened {
		l.Notes.Add(note.Warning, "", fmt.Sprintf("the terrain is coarsened to posts %.3g m apart, "+
			"each as high as the ground round it; for its full detail, %s", max(s.Spacing.X, s.Spacing.Y), advice.Crop))
	}
	field, err := collision.NewHeightField(collision.HeightGrid{Origin: s.Origin, Spacing: s.Spacing, Columns: s.Columns,
		Heights: s.Heights, Band: m.band(s.Base)})
	if err != nil {
		return err
	}
	l.Read, m.ground = t.Cells, &ground{t, field, t.Extent}
	l.Add("terrain", field)
	m.notes.Add(note.Assumed, "", "z is elevation, in the terrain's own datum")
	return nil
}

// keepField takes an earlier scene's terrain, and gives it the band of the options.
func (m *merger) keepField(l *layer.Layer) error {
	at := slices.IndexFunc(l.Features, layer.IsField)
	field := l.Features[at].Shape.(*collision.HeightField)
	if slices.ContainsFunc(l.Features[at+1:], layer.IsField) {
		return errors.New("it has several height fields, and an import knows one terrain")
	}
	if grid := field.Grid(); m.opts.Above != nil {
		var base []float32
		if grid.Band != nil {
			base = grid.Band.Base
		}
		if grid.Band = m.band(base); base == nil {
			l.Notes.Add(note.Warning, "", "the top of {{Above}} counts from the scene's ground, "+
				"which on a slope is above the raster's; import the raster itself to count from that")
		}
		var err error
		if field, err = collision.NewHeightField(grid); err != nil {
			return err
		}
		l.Features[at].Shape = field
	}
	extent, _ := geom.Bounds(field)
	m.ground = &ground{posts{field}, field, extent}
	return nil
}

// posts are the elevations of a height field whose raster is not at hand.
type posts struct{ field *collision.HeightField }

func (p posts) At(at r2.Point) float64 { return p.field.HeightAt(at) }

func (p posts) Range(r r2.Rect) r1.Interval {
	g, heights := p.field.Grid(), r1.EmptyInterval()
	span := func(i r1.Interval, origin, spacing float64, count int) (from, to int) {
		clamp := func(x float64) int { return int(max(0, min(x, float64(count)))) }
		return clamp(math.Floor((i.Lo - origin) / spacing)), clamp(math.Ceil((i.Hi-origin)/spacing) + 1)
	}
	left, right := span(r.X, g.Origin.X, g.Spacing.X, g.Columns)
	for row, end := span(r.Y, g.Origin.Y, g.Spacing.Y, len(g.Heights)/g.Columns); row < end; row++ {
		for _, z := range g.Heights[row*g.Columns:][left:max(left, right)] {
			if !math.IsNaN(float64(z)) {
				heights = heights.AddPoint(float64(z))
			}
		}
	}
	return heights
}
