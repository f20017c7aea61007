package synth

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel calls job(0) … job(n−1) on all cores. A panic in a job is raised
// again in the caller's goroutine, where it can be recovered.
func inParallel(n int, job func(i int)) {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		failure atomic.Pointer[func()]
	)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					raise := func() { panic(cause) }
					failure.Store(&raise)
				}
			}()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				job(i)
			}
		})
	}
	workers.Wait()
	if raise := failure.Load(); raise != nil {
		(*raise)()
	}
}
