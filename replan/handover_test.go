package replan

import (
	"math"
	"runtime"
	"sync"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

// marked is a rest whose place tells which commit made it.
func marked(mark float64) []steer.Piece {
	return []steer.Piece{{Start: model.Reference{Position: r3.Vector{X: mark}}}}
}

// The writer joins so close ahead of the reader that it is often late. Whatever
// the reader was given must be what the final course says of that time.
func TestWhatWasReadNeverChanges(t *testing.T) {
	t.Parallel()
	const reads, tick = 200_000, 1e-6
	var h handover
	h.begin(new(Course).spliced(0, 0, marked(0)))
	seen, done := make([]float64, reads), make(chan struct{})
	var reader sync.WaitGroup
	reader.Go(func() {
		defer close(done)
		for i := range seen {
			if seen[i] = h.read(float64(i) * tick).Position.X; i%100 == 0 {
				runtime.Gosched()
			}
		}
	})
	taken := 0
	for mark, running := 1, true; running; mark++ {
		join := max(h.now(), 0) + float64(mark%50)*tick
		if h.replace(h.course().spliced(0, join, marked(float64(mark))), join) {
			taken++
		}
		select {
		case <-done:
			running = false
		default:
			runtime.Gosched()
		}
	}
	reader.Wait()
	for i, mark := range seen {
		if final := h.course().At(float64(i) * tick).Position.X; final != mark {
			t.Fatalf("read %d came from commit %g, and the course has commit %g there", i, mark, final)
		}
	}
	if taken == 0 {
		t.Error("no commit was taken")
	}
}

func TestAReaderPastTheJoinRefusesAPendingOffer(t *testing.T) {
	t.Parallel()
	var h handover
	h.begin(new(Course).spliced(0, 0, marked(0)))
	o := &offer{old: h.course(), new: h.course().spliced(0, 1, marked(1)), join: 1}
	h.latest.Store(o)
	if h.read(0.5); o.fate.Load() != pending {
		t.Error("a read before the join settled the offer")
	}
	if got := h.read(1).Position.X; got != 0 || o.fate.Load() != refused {
		t.Errorf("a read at the join gave commit %g, and left the fate %d", got, o.fate.Load())
	}
}

func TestATimeThatIsNotFiniteLeavesTheClock(t *testing.T) {
	t.Parallel()
	var h handover
	h.begin(new(Course).spliced(0, 0, marked(7)))
	h.read(3)
	for _, time := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 2} {
		if got := h.read(time).Position.X; got != 7 || h.now() != 3 {
			t.Errorf("at %g: x = %g, and the clock is at %g", time, got, h.now())
		}
	}
}
