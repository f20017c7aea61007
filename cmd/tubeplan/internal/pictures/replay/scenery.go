package replay

import (
	"bytes"
	"image/png"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
	"github.com/tubeplan/tubeplan/collision"
)

// largeShapes is the voxel grids, meshes and height fields. page/flight.js describes each field.
type largeShapes struct {
	View       box       `json:"view"`
	HasUnknown bool      `json:"hasUnknown"`
	Heights    packed    `json:"heights"`
	Contour    float64   `json:"contour"`
	Layers     []layer   `json:"layers"`
	Faces      packed    `json:"faces"`
	Unknown    packed    `json:"unknown"`
	Triangles  packed    `json:"triangles"`
	Wires      packed    `json:"wires"`
	Terrains   []sampled `json:"terrains"`
	Seen       *sampled  `json:"seen"`
}

// layer is the large shapes from above, when the vehicle is near a height.
type layer struct {
	Level   float64 `json:"level"`
	Image   []byte  `json:"image"`
	Grid    grid    `json:"grid"`
	Outline packed  `json:"outline"`
}

type cutaway struct {
	Enclosed bool     `json:"enclosed"`
	Tube     packed   `json:"tube"`
	Levels   *sampled `json:"levels"`
}

type grid struct {
	Origin  []float64 `json:"origin"`
	Step    []float64 `json:"step"`
	Columns int       `json:"columns"`
	Rows    int       `json:"rows"`
}

type sampled struct {
	grid
	Values packed `json:"values"`
}

func (o origin) grid(g scenery.Grid) grid {
	return grid{[]float64{g.Origin.X - o.X, g.Origin.Y - o.Y}, []float64{g.Pixel.X, g.Pixel.Y}, g.Columns, g.Rows}
}

func (o origin) cutaway(c scenery.Cutaway) cutaway {
	out := cutaway{Enclosed: c.Enclosed, Tube: packed{c.Tube.Lo, c.Tube.Hi}}
	if !c.Stacked {
		g, levels := c.Levels()
		out.Levels = &sampled{o.grid(g), each(levels, func(z float64) float64 { return z - o.Z })}
	}
	return out
}

// addLayers adds one, or one for each storey of a building in which the flight passes over itself.
func (o origin) addLayers(l *largeShapes, s *scenery.Scenery, triangles [][3]r3.Vector) {
	const mostStoreys = 8
	heights := r1.EmptyInterval()
	add := func(s *scenery.Scenery, level float64) {
		above := s.Above()
		var picture bytes.Buffer
		_ = png.Encode(&picture, above.Image) // it has pixels, and a buffer takes them
		outline := pack(s.Outline(triangles), func(ends [2]r2.Point) []float64 {
			return []float64{ends[0].X - o.X, ends[0].Y - o.Y, ends[1].X - o.X, ends[1].Y - o.Y}
		})
		l.Layers = append(l.Layers, layer{level - o.Z, picture.Bytes(), o.grid(above.Grid), outline})
		l.HasUnknown, l.Contour = l.HasUnknown || above.HasUnknown, max(l.Contour, above.Contour)
		heights = heights.Union(above.Heights)
	}
	if s.Enclosed && s.Stacked {
		for _, level := range s.Storeys(mostStoreys, s.Tube.Length()/2, 0) {
			add(s.Cut(s.At(level)), level)
		}
	} else {
		add(s, o.Z)
	}
	l.Heights = packed{heights.Lo - o.Z, heights.Hi - o.Z}
}

// largeShapes returns nil if there are none to draw.
func (o origin) largeShapes(r *recording.Recording, cut scenery.Cutaway) *largeShapes {
	s := scenery.New(r, cut)
	if s == nil {
		return nil
	}
	l, triangles := &largeShapes{View: o.box(s.View), Terrains: []sampled{}}, s.Triangles()
	o.addLayers(l, s, triangles)
	if g, times := s.Sightings(); times != nil {
		l.Seen = &sampled{o.grid(g), times}
	}
	if r.Scene.Planar {
		return l
	}
	solid, unknown := s.Faces()
	terrains, holes := s.Terrains()
	l.Faces, l.Unknown, l.Terrains = pack(solid, o.face), pack(append(unknown, holes...), o.face), each(terrains, o.terrain)
	l.Wires = pack(s.Wires(), func(ends [2]r3.Vector) []float64 { return pack(ends[:], o.point) })
	l.Triangles = pack(triangles, func(t [3]r3.Vector) []float64 { return pack(t[:], o.point) })
	return l
}

// face gives two opposite corners: the lower first if it faces up its axis.
func (o origin) face(f scenery.Face) []float64 {
	if f.Rising {
		return append(o.point(f.Min), o.point(f.Max)...)
	}
	return append(o.point(f.Max), o.point(f.Min)...)
}

func (o origin) terrain(g collision.HeightGrid) sampled {
	posts := scenery.Grid{Origin: g.Origin, Pixel: g.Spacing, Columns: g.Columns, Rows: len(g.Heights) / g.Columns}
	return sampled{o.grid(posts), each(g.Heights, func(z float32) float64 { return float64(z) - o.Z })}
}
