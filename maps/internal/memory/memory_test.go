package memory

import (
	"io/fs"
	"math"
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitCounts(t *testing.T) {
	t.Parallel()
	const gib = 1 << 30
	const status = "VmSize:\t 3145728 kB\nRssAnon:\t 1048576 kB\nVmData:\t 2097152 kB\n"
	for _, c := range []struct {
		limits, group string
		want          int64
	}{
		{"Max data size  unlimited  unlimited  bytes\nMax address space  unlimited  unlimited  bytes\n", "max\n", math.MaxInt64},
		{"Max address space  4294967296  unlimited  bytes\n", "max\n", gib},
		{"Max data size  4294967296  unlimited  bytes\n", "8589934592\n", 2 * gib},
		{"", "4294967296\n", 3 * gib},
	} {
		files := fstest.MapFS{
			"proc/self/limits": {Data: []byte(c.limits)}, "proc/self/status": {Data: []byte(status)}, "sys/fs/cgroup/memory.max": {Data: []byte(c.group)},
		}
		// This process's own free pages count as room.
		if got := left(func(path string) ([]byte, error) { return fs.ReadFile(files, path[1:]) }); got < c.want || got-c.want > gib/8 {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
