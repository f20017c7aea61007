package collision

import (
	"testing"

	"github.com/golang/geo/r3"
)

func TestAParabolaAlongALineIsCheckedAsFarAsItGoes(t *testing.T) {
	t.Parallel()
	w, k := worldOf(Box{vec(6, -1, -1), vec(7, 1, 1)}), NewKeepout(Envelope{}, r3.Vector{}, splat(0.1))
	for name, c := range map[string]struct {
		speed, accel, duration float64
		free                   bool
	}{
		"from rest, short of the wall":    {0, 1, 3, true},
		"from rest, through it":           {0, 1, 4, false},
		"to rest, short of it":            {3, -1, 3, true},
		"into it and back, to end short":  {4, -1, 7, false},
		"into it and back to the start":   {4, -1, 8, false},
		"away from it and back, to touch": {-1, 1, 4.6, false},
	} {
		if got := w.ParabolaFree(k, r3.Vector{}, vec(c.speed, 0, 0), vec(c.accel, 0, 0), c.duration); got != c.free {
			t.Errorf("%s: free is %v", name, got)
		}
	}
}
