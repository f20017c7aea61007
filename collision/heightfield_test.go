package collision

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
)

func slope(band *Band) HeightGrid {
	return HeightGrid{Spacing: r2.Point{X: 40, Y: 100}, Columns: 4, Heights: []float32{0, 30, 60, 90, 0, 30, 60, float32(math.NaN())}, Band: band}
}

// On a slope of 3 in 4, a ball of radius 1 touches a plane that is 1.25 m over or under its centre.
func TestBandOverASlope(t *testing.T) {
	t.Parallel()
	k, base := ball.keepout(), []float32{-5, 25, 55, 85, -5, 25, 55, 85}
	for _, c := range []struct {
		band      *Band
		low, high float64
	}{{nil, 0, inf}, {&Band{Low: 50, High: 120}, 50, 120}, {&Band{Low: 50, High: inf}, 50, inf}, {&Band{High: 120, Base: base}, 0, 115}} {
		w := worldOf(must(NewHeightField(slope(c.band))))
		for above, want := range map[float64]bool{c.low - 30: false, c.low + 1.24: false, c.low + 1.26: true, min(c.high, 1e6) - 1.26: true, c.high - 1.24: false, c.high + 30: false} {
			if w.LineFree(k, vec(8, 50, 6+above), vec(72, 60, 54+above)) != want || !want && above < inf && !w.Buries(k, around(vec(8, 50, 6+above+5*math.Copysign(0.1, above-c.low-2)), zero)) {
				t.Errorf("%v: free should be %v at %g m", c.band, want, above)
			}
		}
		if d, _ := w.BodyDistance(zero, vec(8, 50, 16), zero); math.Abs(d-8) > 1e-6 {
			t.Errorf("%v: the ground is %g m away, want 8", c.band, d)
		}
	}
}

func TestNoDataIsSolidAtEveryHeight(t *testing.T) {
	t.Parallel()
	h := must(NewHeightField(slope(nil)))
	w, k := worldOf(h), ball.keepout()
	for _, z := range []float64{-1e7, 100, 1e7} {
		if w.PoseFree(k, vec(79.1, 5, z), 0) || !w.BoxSolid(around(vec(100, 50, z), splat(9))) || w.PoseFree(k, vec(78.9, 5, z), 0) != (z > 0) {
			t.Errorf("misjudged at z = %g", z)
		}
	}
	if !math.IsNaN(h.HeightAt(r2.Point{X: 81, Y: 1})) || !math.IsNaN(h.HeightAt(r2.Point{X: -1})) || w.Top() != faraway {
		t.Error("a height is known where there is none")
	}
}

func TestHeightAtIsTheSolidsTop(t *testing.T) {
	t.Parallel()
	r := newDice(15)
	h := r.terrainClutter(nil).whole.(*HeightField)
	w := worldOf(h)
	for range 1000 {
		p := xy(r.inClutter())
		if z := h.HeightAt(p); !math.IsNaN(z) {
			on, _ := w.BodyDistance(zero, lift(p, z), zero)
			if over, _ := w.BodyDistance(zero, lift(p, z+1e-4), zero); on > 1e-7 || over < 1e-5 {
				t.Fatalf("at %v the ground is %g m from its height, and %g m from just over it", p, on, over)
			}
		}
	}
}

func TestBadHeightFields(t *testing.T) {
	t.Parallel()
	for cause, spoil := range map[string]func(*HeightGrid){
		"in rows of 3":   func(g *HeightGrid) { g.Columns = 3 },
		"in rows of 0":   func(g *HeightGrid) { g.Columns = 0 },
		"in rows of 8":   func(g *HeightGrid) { g.Columns = 8 },
		"the spacing":    func(g *HeightGrid) { g.Spacing.Y = math.NaN() },
		"not finite":     func(g *HeightGrid) { g.Origin.X = math.NaN() },
		"reach beyond":   func(g *HeightGrid) { g.Spacing.X = inf },
		"post 1":         func(g *HeightGrid) { g.Heights[1] = float32(-inf) },
		"from NaN to 5":  func(g *HeightGrid) { g.Band = &Band{Low: math.NaN(), High: 5} },
		"from 5 to NaN":  func(g *HeightGrid) { g.Band = &Band{Low: 5, High: math.NaN()} },
		"from -1 to 5":   func(g *HeightGrid) { g.Band = &Band{Low: -1, High: 5} },
		"base has 1":     func(g *HeightGrid) { g.Band = &Band{High: 5, Base: []float32{1}} },
		"base: post 7 i": func(g *HeightGrid) { g.Band = &Band{High: 5, Base: []float32{7: 2e8}} },
	} {
		g := slope(nil)
		spoil(&g)
		if _, err := NewHeightField(g); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
