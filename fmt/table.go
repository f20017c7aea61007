package fmtstar

import "math/bits"

type bucket struct {
	key   Node
	value int32
	used  bool
}

// table maps nodes to integers by open addressing. Unlike a built-in map it
// shrinks when cleared yet keeps its memory, so a small search after a large
// one is neither slow to start nor spread over cold cache lines.
type table struct {
	buckets []bucket
	spare   []bucket // holds the entries while buckets grows
	count   int
	shift   uint8
}

const leastBuckets = 256

func (t *table) clear() {
	t.count = 0
	t.resize(leastBuckets)
}

func (t *table) resize(n int) {
	if cap(t.buckets) < n {
		t.buckets = make([]bucket, n)
	} else {
		t.buckets = t.buckets[:n]
		clear(t.buckets)
	}
	t.shift = uint8(64 - bits.TrailingZeros(uint(n)))
}

// find returns the bucket that holds key, or the empty one that would.
func (t *table) find(key Node) *bucket {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ
	h := uint64(key) * golden
	for i := ((h ^ h>>32) * golden) >> (t.shift & 63); ; i = (i + 1) & uint64(len(t.buckets)-1) {
		if b := &t.buckets[i]; b.key == key || !b.used {
			return b
		}
	}
}

func (t *table) get(key Node) (int32, bool) {
	b := t.find(key)
	return b.value, b.used
}

// slot returns where the value of key is kept until the next call, and whether
// the key is new. A new key's value is zero.
func (t *table) slot(key Node) (value *int32, fresh bool) {
	b := t.find(key)
	if b.used {
		return &b.value, false
	}
	if t.count++; 2*t.count > len(t.buckets) {
		t.grow()
		b = t.find(key)
	}
	b.key, b.used = key, true
	return &b.value, true
}

func (t *table) grow() {
	t.spare = t.spare[:0]
	for _, b := range t.buckets {
		if b.used {
			t.spare = append(t.spare, b)
		}
	}
	factor := 2
	if len(t.buckets) < 1<<16 {
		factor = 4 // while memory is no concern, rehash less often
	}
	t.resize(factor * len(t.buckets))
	for _, b := range t.spare {
		*t.find(b.key) = b
	}
}
