package dense

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// parallelFlops is the least work that repays waking another thread, about 25 µs.
const parallelFlops = 1e6

// Team shares loops between the processor's threads. Once its context has
// ended it skips the work that remains, and results are meaningless.
type Team struct {
	done  <-chan struct{}
	spare atomic.Int32 // threads that no loop is using
}

// NewTeam returns a team of GOMAXPROCS threads that works until ctx ends.
func NewTeam(ctx context.Context) *Team {
	t := &Team{done: ctx.Done()}
	t.spare.Store(int32(runtime.GOMAXPROCS(0) - 1))
	return t
}

// Cancelled reports whether the team's context has ended.
func (t *Team) Cancelled() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// For calls task(0) to task(n−1), which must not depend on each other, and
// returns when all have. flops estimates their total cost. Loops may nest.
func (t *Team) For(n int, flops float64, task func(i int)) {
	if n > 1 && flops >= parallelFlops && t.spare.Load() > 0 {
		t.share(n, task)
		return
	}
	for i := 0; i < n && !t.Cancelled(); i++ {
		task(i)
	}
}

// share waits for tasks, not for helpers, so a helper that starts late costs nothing.
func (t *Team) share(n int, task func(i int)) {
	var loop struct {
		next    atomic.Int64
		pending sync.WaitGroup
	}
	loop.pending.Add(n)
	work := func() {
		for i := int(loop.next.Add(1)) - 1; i < n; i = int(loop.next.Add(1)) - 1 {
			if !t.Cancelled() {
				task(i)
			}
			loop.pending.Done()
		}
		t.spare.Add(1)
	}
	for range min(n-1, int(t.spare.Load())) {
		t.spare.Add(-1)
		go work()
	}
	work() // lends this thread to the inner loops of tasks that are still running
	loop.pending.Wait()
	t.spare.Add(-1)
}
