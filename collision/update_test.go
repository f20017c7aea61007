package collision

import (
	"testing"

	"github.com/golang/geo/r3"
)

// The world grows until its groups split at two levels, and then shrinks to nothing.
func TestAWorldThatIsChangedAnswersAsOneIndexedAfresh(t *testing.T) {
	t.Parallel()
	r := newDice(41)
	anywhere := func() r3.Vector {
		return r3.Vector{X: r.between(-300, 300), Y: r.between(-300, 300), Z: r.between(-30, 30)}
	}
	keepout := NewKeepout(Envelope{}, r3.Vector{}, splat(1))
	var shapes []Shape
	var live []int
	for i := range 200 {
		shapes, live = append(shapes, r.specimen(anywhere()).shape), append(live, i)
	}
	world, blocked, free := worldOf(shapes...), 0, 0
	for round := 0; len(live) > 0; round++ {
		for range 500 {
			if round < 10 && r.IntN(10) > 0 {
				shapes, live = append(shapes, r.specimen(anywhere()).shape), append(live, len(shapes))
				world.Add(len(shapes)-1, shapes[len(shapes)-1])
			} else if len(live) > 0 {
				k := r.IntN(len(live))
				world.Remove(live[k], shapes[live[k]])
				live[k], live = live[len(live)-1], live[:len(live)-1]
			}
		}
		var kept []Shape
		for _, i := range live {
			kept = append(kept, shapes[i])
		}
		fresh := worldOf(kept...)
		if world.Top() != fresh.Top() {
			t.Fatalf("round %d: the top is %g, want %g", round, world.Top(), fresh.Top())
		}
		for range 300 {
			from := anywhere()
			to := from.Add(r.unit().Mul(30))
			want := fresh.LineFree(keepout, from, to)
			if world.LineFree(keepout, from, to) != want {
				t.Fatalf("round %d: from %v to %v is not free = %v", round, from, to, want)
			}
			if want {
				free++
			} else {
				blocked++
			}
		}
	}
	if blocked < 200 || free < 200 {
		t.Errorf("only %d lines were blocked and %d free", blocked, free)
	}
}
