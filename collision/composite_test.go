package collision

import (
	"fmt"
	"math"
	"testing"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// clutter is a large composite in the box of clutterSize from farOut, and the same solid as many small obstacles.
type clutter struct {
	name  string
	whole Shape
	parts []Shape
}

var clutterSize = vec(100, 100, 40)

func (r dice) inClutter() r3.Vector {
	return farOut.Add(scaled(clutterSize, vec(r.Float64(), r.Float64(), r.Float64())))
}

func (r dice) voxelClutter() clutter {
	size := vec(0.2, 0.25, 0.1)
	c, b := clutter{name: "voxels"}, NewVoxelBuilder(farOut, size)
	add := func(lo, hi Cell) {
		b.AddBlock(lo, hi)
		c.parts = append(c.parts, Box{farOut.Add(cellCorner(lo, size)), farOut.Add(cellCorner(hi, size))})
	}
	for range 30 {
		at := Cell{r.IntN(500), r.IntN(400), r.IntN(400)}
		add(at, Cell{at[0] + int(r.spread(1, 90)), at[1] + int(r.spread(1, 90)), at[2] + int(r.spread(1, 150))})
		at = Cell{r.IntN(500), r.IntN(400), r.IntN(400)}
		for range 150 {
			step := r.cell(2)
			at = Cell{at[0] + step[0], at[1] - step[1], at[2] + step[2]}
			add(at, at.plus(1))
		}
	}
	c.whole = must(b.Build())
	return c
}

func (r dice) meshClutter() clutter {
	c, all := clutter{name: "mesh"}, soup{}
	for i := range 400 {
		var s soup
		at, size := r.inClutter(), r.spread(0.1, 6)
		if corners := bodyCorners(r.unit().Abs().Mul(5*size), r.unit()); i%8 == 0 {
			s.addBox(r, at, corners)
			all.addBox(r, at, corners)
		} else {
			s.add(r, at, r.unit().Mul(size), r.unit().Mul(size), r.unit().Mul(size))
			all.add(r, r3.Vector{}, s.vertices...)
		}
		c.parts = append(c.parts, s.mesh())
	}
	c.whole = all.mesh()
	return c
}

func (r dice) terrainClutter(band *Band) clutter {
	const columns, rows = 41, 34
	g := HeightGrid{Origin: xy(farOut), Spacing: r2.Point{X: 2.5, Y: 3}, Columns: columns, Band: band}
	for i := range columns * rows {
		g.Heights = append(g.Heights, float32(farOut.Z+8+6*math.Sin(float64(i%columns)/5)*math.Cos(float64(i/columns)/4)+r.Float64()))
	}
	g.Heights[500], g.Heights[columns*rows-1] = float32(math.NaN()), float32(math.NaN())
	c := clutter{name: fmt.Sprint("terrain ", band), whole: must(NewHeightField(g))}
	for i := range columns * (rows - 1) {
		if z, square := g.Heights[i:], g; (i+1)%columns != 0 {
			square.Origin = g.Origin.Add(r2.Point{X: 2.5 * float64(i%columns), Y: 3 * float64(i/columns)})
			square.Columns, square.Heights = 2, []float32{z[0], z[1], z[columns], z[columns+1]}
			c.parts = append(c.parts, must(NewHeightField(square)))
		}
	}
	return c
}

func (r dice) clutters() []clutter {
	return []clutter{r.voxelClutter(), r.meshClutter(), r.terrainClutter(nil), r.terrainClutter(&Band{Low: 3, High: 28})}
}

func spaceOf(planar bool, shapes ...Shape) Space {
	s := Space{Planar: planar}
	for _, shape := range shapes {
		s.Obstacles = append(s.Obstacles, Obstacle{Shape: shape})
	}
	return s
}

// At the brink, each verdict may fall either way within its tolerance. So a motion that
// is free of the one must be free of the other with a keepout that is 5 mm smaller.
func TestCompositeAgreesWithItsPieces(t *testing.T) {
	t.Parallel()
	r := newDice(5)
	shrunk := func(v vehicle) *Keepout { return NewKeepout(Envelope{}, r3.Vector{}, v.clearance.Sub(splat(0.005))) }
	for _, c := range r.clutters() {
		for _, planar := range []bool{false, true} {
			worlds := [2]*World{worldIn(spaceOf(planar, c.whole)), worldIn(spaceOf(planar, c.parts...))}
			for _, v := range []vehicle{{clearance: vec(0.1, 0.1, 0.1)}, {clearance: vec(3, 1, 0.5)}} {
				k, smaller, blocked := v.keepout(), shrunk(v), 0
				for i := range 60 * *rounds {
					j, from, judge := r.journey(), r.inClutter(), worlds[i%2]
					for n := 0; n < 20 && j.free(judge, k, from); n++ {
						from = r.inClutter()
					}
					if !j.free(judge, k, from) {
						blocked++
						away := r.unit().Add(vec(0, 0, 0.5))
						from = brink(func(p r3.Vector) bool { return j.free(judge, k, p) }, from, away.Mul(0.3))
					}
					if !j.free(worlds[1-i%2], smaller, from) {
						t.Fatalf("%s, planar %v, case %d: the whole and its pieces disagree", c.name, planar, i)
					}
					at, attitude := r.inClutter(), r.unit()
					got, _ := worlds[0].BodyDistance(plane.body, at, attitude)
					if want, _ := worlds[1].BodyDistance(plane.body, at, attitude); !(math.Abs(got-want) <= 1e-6) {
						t.Fatalf("%s, planar %v, case %d: the distance is %g, want %g", c.name, planar, i, got, want)
					}
				}
				if blocked < 10 {
					t.Errorf("%s: %d blocked motions tell little", c.name, blocked)
				}
			}
		}
	}
}

// The distance to a box-shaped body is tested against the oracle, and is the judge here.
func TestBoxQueries(t *testing.T) {
	t.Parallel()
	r := newDice(6)
	free, solid := 0, 0
	for i := range 6000 * *rounds {
		s, size := r.specimen(r3.Vector{}), r.unit().Abs().Mul(r.spread(0.01, 8))
		w, piece := worldIn(spaceOf(i%4 == 3, s.shape)), s.pieces[0]
		inner := piece(s.approach(r.unit())).Add(piece(r.unit())).Add(piece(r.unit())).Mul(1.0 / 3)
		b := around(inner.Add(r.unit().Mul(r.spread(0.01, 20))), size.Mul(0.5))
		distance, _ := w.BodyDistance(size, b.centre(), r3.Vector{})
		if got := w.BoxFree(b); got && distance == 0 || !got && distance > 1e-5 {
			t.Fatalf("case %d: free is %v, at %g m from %T", i, got, distance, s.shape)
		} else if got {
			free++
		}
		if !w.BoxSolid(b) {
			continue
		}
		solid++
		for range 20 {
			share := vec(clamp(r.between(-1, 2), 0, 1), clamp(r.between(-1, 2), 0, 1), clamp(r.between(-1, 2), 0, 1))
			if d, _ := w.BodyDistance(r3.Vector{}, b.Min.Add(scaled(size, share)), r3.Vector{}); d > 0 {
				t.Fatalf("case %d: a solid box has a point %g m from %T", i, d, s.shape)
			}
		}
	}
	if free < 500 || solid < 200 {
		t.Errorf("%d free and %d solid boxes tell little", free, solid)
	}
	for _, b := range []Box{{Min: vec(1, 0, 0)}, {Max: vec(math.NaN(), 0, 0)}, {Max: vec(0, math.Inf(1), 0)}} {
		if new(World).BoxFree(b) || worldOf(nil).BoxSolid(b) {
			t.Errorf("%v is judged", b)
		}
	}
}

func TestCropsMakeUpTheWhole(t *testing.T) {
	t.Parallel()
	r, k := newDice(7), ball.keepout()
	for _, c := range r.clutters() {
		var tiles []Shape
		for i := range 6 * 6 * 4 {
			corner := farOut.Add(vec(float64(i%6-1), float64(i/6%6-1), float64(i/36-1)).Mul(31.7))
			tile := Box{corner, corner.Add(splat(31.7))}
			part := Crop(c.whole, tile)
			if part == nil {
				continue
			}
			tiles = append(tiles, part)
			limit := tile.grown(splat(3))
			if b := part.(interface{ Bounds() Box }).Bounds(); xy(limit.closest(b.Min)) != xy(b.Min) || xy(limit.closest(b.Max)) != xy(b.Max) {
				t.Fatalf("%s: the part in %v reaches %v", c.name, tile, b)
			}
		}
		whole, pieced := worldOf(c.whole), worldOf(tiles...)
		for i := range 500 {
			p := r.inClutter()
			if m, ok := c.whole.(*Mesh); ok && m.Contains(p) {
				continue
			}
			want, _ := whole.BodyDistance(r3.Vector{}, p, r3.Vector{})
			got, _ := pieced.BodyDistance(r3.Vector{}, p, r3.Vector{})
			if want < 15 && math.Abs(got-want) > 2e-6 || whole.PoseFree(k, p, 0) != pieced.PoseFree(k, p, 0) {
				t.Fatalf("%s, case %d: the parts are %g m away, and the whole %g", c.name, i, got, want)
			}
		}
	}
}

func TestCompositeChecksDoNotAllocate(t *testing.T) {
	r, k := newDice(8), plane.keepout()
	for _, c := range r.clutters() {
		w := worldOf(c.whole)
		if n := testing.AllocsPerRun(20, func() {
			p := r.inClutter()
			w.ArcFree(k, Arc{From: p, Curvature: 0.1, Length: 30})
			w.BodyDistance(plane.body, p, r3.Vector{})
			w.Buries(k, around(p, splat(1)))
			w.BoxFree(around(p, splat(1)))
			w.BoxSolid(around(p, splat(1)))
		}); n != 0 {
			t.Errorf("%s: %g allocations", c.name, n)
		}
	}
}

func TestCompositeWithNoConstructorIsSolidEverywhere(t *testing.T) {
	t.Parallel()
	for _, shape := range []Shape{(*Voxels)(nil), &Voxels{}, (*Mesh)(nil), &Mesh{}, (*HeightField)(nil), &HeightField{}} {
		if (Obstacle{Shape: shape}).Validate() == nil || worldOf(shape).PoseFree(ball.keepout(), farOut, 0) || Crop(shape, Box{}) != shape {
			t.Errorf("%#v passes", shape)
		}
	}
}
