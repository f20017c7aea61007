package replay

import (
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
)

type scene struct {
	Planar    bool         `json:"planar"`
	Upright   bool         `json:"upright"`
	Origin    []float64    `json:"origin"`
	Heading   float64      `json:"heading"`
	Frame     box          `json:"frame"`
	Region    box          `json:"region"`
	Floor     *float64     `json:"floor"`
	Ceiling   *float64     `json:"ceiling"`
	Goals     []box        `json:"goals"`
	Obstacles []obstacle   `json:"obstacles"`
	Large     *largeShapes `json:"large"`
	Cutaway   cutaway      `json:"cutaway"`
}

type box struct {
	Min []float64 `json:"min"`
	Max []float64 `json:"max"`
}

type obstacle struct {
	Name  string   `json:"name"`
	Rings []packed `json:"rings"`
	Z     packed   `json:"z"`
	Tint  float32  `json:"tint"`
	Ball  bool     `json:"ball,omitempty"`
	Seen  *float64 `json:"seen"`
}

// origin is the point that the page measures from. A float32 is good to only a
// quarter of a metre at 4000 km, so no position reaches the page as it is.
type origin r3.Vector

func (o origin) point(p r3.Vector) []float64 { return components(p.Sub(r3.Vector(o))) }

func (o origin) box(b collision.Box) box { return box{o.point(b.Min), o.point(b.Max)} }

func (o origin) track(t recording.Track) packed {
	return pack(t, func(k recording.Knot) []float64 {
		return append(append([]float64{k.Time}, o.point(k.Position)...), k.Heading)
	})
}

func (o origin) scene(r *recording.Recording) scene {
	upright, cut := r.Bound.Planning().Upright, scenery.NewCutaway(r)
	level := func(height *float64) *float64 {
		switch {
		case height == nil || r.Scene.Planar && !upright:
			return nil
		case upright:
			return finite(*height - o.Y)
		}
		return finite(*height - o.Z)
	}
	return scene{
		Planar: r.Scene.Planar, Upright: upright, Origin: components(r3.Vector(o)), Heading: r.Scene.Start.Heading,
		Frame: o.box(r.Frame()), Region: o.box(r.Scene.Region), Floor: level(r.Scene.Floor), Ceiling: level(r.Scene.Ceiling),
		Goals:     each(r.Goals(), func(g scenarios.Goal) box { return o.box(collision.Box{Min: g.Min, Max: g.Max}) }),
		Obstacles: each(r.Blocks(), o.obstacle), Large: o.largeShapes(r, cut), Cutaway: o.cutaway(cut),
	}
}

func (o origin) obstacle(b recording.Block) obstacle {
	ring := func(points []r2.Point) packed {
		return pack(points, func(p r2.Point) []float64 { return []float64{p.X - o.X, p.Y - o.Y} })
	}
	return obstacle{textfile.Line(b.Name), each(b.Rings, ring), packed{b.Z.Lo - o.Z, b.Z.Hi - o.Z}, float32(b.Tint), b.Ball, finite(b.Seen)}
}
