package distinct

import (
	"math/rand/v2"
	"testing"
)

func TestAgreesWithAMap(t *testing.T) {
	t.Parallel()
	var list []int
	index, firsts := New(0, func(item int32) int { return list[item] }), map[int]int32{}
	rng := rand.New(rand.NewPCG(1, 2))
	for item := range int32(20_000) {
		key := rng.IntN(9000)
		if _, seen := firsts[key]; !seen {
			firsts[key] = item
		}
		if got := index.First(key, item); got != firsts[key] {
			t.Fatalf("the first with %d is %d, not %d", key, firsts[key], got)
		}
		list = append(list, key)
	}
}
