package scenery

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Above is the scenery seen from above. Where the flight is enclosed it is a floor plan, cut at the top of the tube.
type Above struct {
	Grid
	// Image has north at the top, and is clear where there is nothing.
	Image *image.NRGBA
	// Heights is the range of the colours, and Contour the height between the terrain's contour lines.
	Heights r1.Interval
	Contour float64
	// HasUnknown says that it shows unknown space, or terrain with no data.
	HasUnknown bool
}

// material is what a pixel shows.
type material uint8

const (
	nothing material = iota
	ground           // terrain
	surface          // the top of something built
	wall             // something built, where it is cut or the scene is planar
	unseen           // unknown space at the height of the flight, or terrain with no data
)

// survey finds the highest thing in each pixel that is not cut away.
type survey struct {
	Grid
	*Scenery
	materials []material
	tops      []float64
	// levels has the height of the flight near each pixel.
	levels []float64
}

// Above draws the image.
func (s *Scenery) Above() *Above {
	pixels := 1400.0
	if s.r.Scene.Planar {
		pixels = 2600
	} else if len(s.voxels)+len(s.unknown) == 0 || s.Enclosed && s.Stacked { // which has an image for each storey
		pixels = 1000
	}
	v := survey{Grid: s.newGrid(pixels), Scenery: s}
	n := v.Columns * v.Rows
	v.materials, v.tops, v.levels = make([]material, n), slices.Repeat([]float64{math.Inf(-1)}, n), make([]float64, n)
	for i, step := 0, 8; i < n && !s.r.Scene.Planar; i++ {
		if column, row := i%v.Columns, i/v.Columns; column%step == 0 && row%step == 0 {
			v.levels[i] = s.LevelAt(v.centre(column+step/2, row+step/2))
		} else {
			v.levels[i] = v.levels[i-column%step-row%step*v.Columns]
		}
	}
	for _, h := range s.terrains {
		v.addTerrain(h)
	}
	for _, grid := range s.voxels {
		v.eachBlock(grid, v.mark)
	}
	for _, m := range s.meshes {
		v.addMesh(m)
	}
	for _, grid := range s.unknown {
		v.eachBlock(grid, v.markUnknown)
	}
	for _, b := range s.beyond {
		v.eachUnder(b, func(pixel int) { v.markUnknown(pixel, b.Min.Z, b.Max.Z) })
	}
	return v.paint()
}

func (v *survey) eachBlock(grid *collision.Voxels, visit func(pixel int, lo, hi float64)) {
	for lo, hi := range grid.Blocks(v.View) {
		b := cellBox(grid, lo, hi)
		v.eachUnder(b, func(pixel int) { visit(pixel, b.Min.Z, b.Max.Z) })
	}
}

// mark notes something built between two heights.
func (v *survey) mark(pixel int, lo, hi float64) {
	level := v.levels[pixel]
	switch {
	case v.r.Scene.Planar || v.Enclosed && lo <= level+v.Tube.Hi && hi >= level+v.Tube.Lo:
		v.materials[pixel] = wall
	case v.Enclosed && lo > level || v.materials[pixel] >= wall:
	case hi > v.tops[pixel]:
		v.materials[pixel], v.tops[pixel] = surface, hi
	}
}

func (v *survey) markUnknown(pixel int, lo, hi float64) {
	if level := v.levels[pixel]; v.materials[pixel] != wall && (v.r.Scene.Planar || lo <= level && level <= hi) {
		v.materials[pixel] = unseen
	}
}

func (v *survey) addMesh(m *collision.Mesh) {
	for t := range trianglesIn(m, v.View) {
		v.eachUnderTriangle(t, v.mark)
	}
	for i := 0; i < len(v.levels) && v.Enclosed && m.Closed(); i++ {
		if p := v.centre(i%v.Columns, i/v.Columns); v.materials[i] != wall && m.Contains(r3.Vector{X: p.X, Y: p.Y, Z: v.levels[i]}) {
			v.materials[i] = wall
		}
	}
}

func (v *survey) addTerrain(h *collision.HeightField) {
	v.eachUnder(h.Bounds(), func(pixel int) {
		p, b := v.centre(pixel%v.Columns, pixel/v.Columns), h.Bounds()
		switch z := h.HeightAt(p); {
		case z > v.tops[pixel]:
			v.materials[pixel], v.tops[pixel] = ground, z
		case math.IsNaN(z) && b.Min.X < p.X && p.X < b.Max.X && b.Min.Y < p.Y && p.Y < b.Max.Y:
			v.materials[pixel], v.tops[pixel] = unseen, math.Inf(1)
		}
	})
}

// The colours are those of the replay's palette.js.
var (
	wallColour   = color.NRGBA{0x6b, 0x78, 0x88, 0xff}
	unseenColour = color.NRGBA{0xd5, 0xda, 0xe1, 0xff}
	builtColours = []r3.Vector{{X: 134, Y: 190, Z: 140}, {X: 170, Y: 181, Z: 198}}
	floorColours = []r3.Vector{{X: 226, Y: 236, Z: 222}, {X: 176, Y: 206, Z: 184}}
	landColours  = []r3.Vector{{X: 150, Y: 196, Z: 146}, {X: 206, Y: 212, Z: 160}, {X: 205, Y: 186, Z: 156}, {X: 236, Y: 234, Z: 232}}
)

func (v *survey) paint() *Above {
	a := &Above{Grid: v.Grid, Image: image.NewNRGBA(image.Rect(0, 0, v.Columns, v.Rows)), Heights: v.heights()}
	a.Contour = roundStep(a.Heights.Length() / 16)
	for i, m := range v.materials {
		c := wallColour
		switch m {
		case nothing:
			continue
		case unseen:
			c, a.HasUnknown = unseenColour, true
		case ground, surface:
			c = v.shade(i, a)
		}
		a.Image.SetNRGBA(i%v.Columns, v.Rows-1-i/v.Columns, c)
	}
	return a
}

// heights returns the range of nearly all the tops, so that a few spires do not take the whole scale.
func (v *survey) heights() r1.Interval {
	var tops []float64
	for i := 0; i < len(v.tops); i += 37 {
		if m := v.materials[i]; m == ground || m == surface {
			tops = append(tops, v.tops[i])
		}
	}
	if len(tops) == 0 {
		tops = []float64{v.View.Min.Z, v.View.Max.Z}
	}
	slices.Sort(tops)
	low := tops[len(tops)/100]
	return r1.Interval{Lo: low, Hi: max(tops[len(tops)*99/100], low+v.Tube.Length(), low+0.1)}
}

// shade colours a pixel by its height, lights it from the north-west, and draws the terrain's contours.
func (v *survey) shade(i int, a *Above) color.NRGBA {
	m, z, colours := v.materials[i], v.tops[i], builtColours
	if m == ground {
		colours = landColours
	} else if v.Enclosed {
		colours = floorColours
	}
	at := r1.Interval{Hi: 0.999}.ClampPoint((z-a.Heights.Lo)/a.Heights.Length()) * float64(len(colours)-1)
	c := colours[int(at)].Add(colours[int(at)+1].Sub(colours[int(at)]).Mul(at - math.Floor(at)))
	beside := func(j int) float64 {
		if j < len(v.tops) && (v.materials[j] == ground || v.materials[j] == surface) {
			return v.tops[j]
		}
		return z
	}
	east, north := z, beside(i+v.Columns)
	if (i+1)%v.Columns != 0 {
		east = beside(i + 1)
	}
	normal := r3.Vector{X: (z - east) / v.Pixel.X, Y: (z - north) / v.Pixel.Y, Z: 1}.Normalize()
	light := 0.72 + 0.4*max(normal.Dot(r3.Vector{X: -0.5, Y: 0.5, Z: 0.7}), 0)
	if band := math.Floor(z / a.Contour); m == ground && (band != math.Floor(east/a.Contour) || band != math.Floor(north/a.Contour)) {
		light *= 0.86
	}
	channel := func(x float64) uint8 { return uint8(min(x*light, 255)) &^ 1 } // fewer colours pack better
	return color.NRGBA{channel(c.X), channel(c.Y), channel(c.Z), 0xff}
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < x {
			step *= factor
		}
	}
	return step
}
