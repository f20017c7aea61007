package collision

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
)

// Boxes on a coarse grid share vertices, edges and faces, and those wound alike cut through each other too.
// Test points lie over vertices and edges, so that rays pass exactly through those.
func TestUnionOfBoxesIsSolidInside(t *testing.T) {
	t.Parallel()
	r := newDice(13)
	for i := range 400 * *rounds {
		s := soup{alike: i%2 == 0}
		var boxes []Box
		for range 1 + r.IntN(6) {
			lo, size := cellCorner(r.cell(2), splat(1)), splat(1)
			if s.alike {
				size = cellCorner(r.cell(1).plus(2), splat(1))
			}
			boxes = append(boxes, Box{lo, lo.Add(size)})
			s.addBox(r, lo.Add(size.Mul(0.5)), bodyCorners(size, zero))
		}
		if !s.alike {
			s.add(r, zero, s.vertices[0], s.vertices[1], vec(9.1, 9.2, 9.3)) // a fin
		}
		m := s.mesh()
		cellsOf(Cell{-5, -5, -3}, Cell{7, 7, 4}, func(c Cell) {
			p := cellCorner(c, vec(0.5, 0.5, 1)).Add(vec(0, 0, 0.25))
			inside, touching := false, false
			for _, b := range boxes {
				core := b.grown(splat(-0.1))
				inside = inside || core.closest(p) == p
				touching = touching || b.closest(p) == p && core.closest(p) != p
			}
			if !touching && m.Contains(p) != inside {
				t.Fatalf("case %d: inside should be %v at %v", i, inside, p)
			}
		})
	}
}

// globe is a sphere whose seam and poles differ by rounding, less some bands about its top.
func globe(r dice, missing int) *soup {
	at := func(i, j int) r3.Vector {
		return orient(vec(5, 0, 0), vec(0, math.Pi*(float64(j)/12-0.5), math.Pi*float64(i)/12))
	}
	s := &soup{}
	for i := range 24 {
		for j := range 12 - missing {
			s.add(r, zero, at(i, j), at(i+1, j), at(i+1, j+1), at(i, j+1))
		}
	}
	return s
}

func TestOnlyClosedPartsHaveAnInside(t *testing.T) {
	t.Parallel()
	r, k := newDice(14), ball.keepout()
	closed, twice, bowl := globe(r, 0), globe(r, 0), globe(r, 2)
	twice.triangles = append(twice.triangles, twice.triangles...)
	bowl.triangles = append(bowl.triangles, bowl.triangles...)
	for name, c := range map[string]struct {
		mesh  *Mesh
		solid bool
	}{
		"closed": {closed.mesh(), true}, "two-sided": {twice.mesh(), true}, "open": {bowl.mesh(), false},
		"hollow": {must(NewMesh(closed.vertices, closed.triangles, true)), false},
	} {
		w := worldOf(c.mesh)
		d, _ := w.BodyDistance(plane.body, zero, zero)
		for i, got := range []bool{c.mesh.Closed(), !w.PoseFree(k, zero, 0), d == 0, w.BoxSolid(around(zero, splat(2))), w.Buries(k, around(zero, splat(3)))} {
			if got != c.solid {
				t.Errorf("%s: answer %d is %v", name, i, got)
			}
		}
		if w.LineFree(k, zero, vec(9, 0, 0)) {
			t.Errorf("%s: the surface leaks", name)
		}
	}
}

func TestBadMeshes(t *testing.T) {
	t.Parallel()
	vertices := []r3.Vector{{}, {X: 1}, {Y: 1}, {Z: math.NaN()}, {Z: 2e9}}
	for cause, triangles := range map[string][][3]int32{
		"needs a triangle": nil, "names vertex 5": {{0, 1, 5}}, "names vertex -1": {{-1, 1, 2}}, "vertex 3 is not finite": {{0, 1, 3}}, "vertex 4": {{0, 1, 4}},
	} {
		if _, err := NewMesh(vertices, triangles, false); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
