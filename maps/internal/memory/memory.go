// Package memory refuses work that would not fit, since Go cannot recover from a failed allocation.
package memory

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strconv"
)

// Reserve returns an error if so many more bytes would pass a limit that Linux sets on the
// process. Before much is taken it frees what it can, so that garbage does not add to the peak.
func Reserve(bytes int64) error {
	const little, much = 4 << 20, 32 << 20
	if bytes >= much {
		runtime.GC()
	}
	if bytes < little || bytes <= left(os.ReadFile) {
		return nil
	}
	debug.FreeOSMemory()
	if room := left(os.ReadFile); bytes > room {
		return fmt.Errorf("it needs about %d MiB more memory, and this process may take only %d; "+
			"use a smaller part of the map, or raise the limit", bytes>>20, max(room, 0)>>20)
	}
	return nil
}

// left returns the least that any limit leaves, by the files that tell of them. Elsewhere than on Linux there are none.
func left(read func(path string) ([]byte, error)) int64 {
	const kiB = 1 << 10
	number := func(path, before string) (int64, bool) {
		text, _ := read(path) // a file that is absent sets no limit
		parts := regexp.MustCompile(`(?m)^` + before + `\s*(\d+)`).FindSubmatch(text)
		if parts == nil {
			return 0, false
		}
		n, err := strconv.ParseInt(string(parts[1]), 10, 64)
		return n, err == nil
	}
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	// The heap's free pages count against a limit, and will be used again.
	mapped, resident := int64(heap.HeapIdle), int64(heap.HeapIdle-heap.HeapReleased)
	least := int64(math.MaxInt64)
	for _, l := range []struct {
		path, limit, used string
		reused            int64
	}{
		{"/proc/self/limits", "Max address space", "VmSize:", mapped},
		{"/proc/self/limits", "Max data size", "VmData:", mapped},
		{"/sys/fs/cgroup/memory.max", "", "RssAnon:", resident},
		{"/sys/fs/cgroup/memory/memory.limit_in_bytes", "", "RssAnon:", resident},
	} {
		if limit, ok := number(l.path, l.limit); ok {
			used, _ := number("/proc/self/status", l.used)
			least = min(least, limit-max(0, used*kiB-l.reused))
		}
	}
	return least
}
