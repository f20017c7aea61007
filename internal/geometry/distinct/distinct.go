// Package distinct finds equal items in a list of millions, such as a mesh's vertices.
package distinct

import "hash/maphash"

// Index is a hash table that holds only the items' numbers, and asks the list for their
// keys. It takes 5 to 11 bytes an item, where a map from points takes 40 to 80.
type Index[Key comparable] struct {
	keyOf func(item int32) Key
	seed  maphash.Seed
	// slots hold an item's number plus one, or zero. Their count is a power of two.
	slots []int32
	count int
}

// New returns an empty index, with room for some items.
func New[Key comparable](room int, keyOf func(item int32) Key) *Index[Key] {
	size := 16
	for 3*size < 4*room {
		size *= 2
	}
	return &Index[Key]{keyOf: keyOf, seed: maphash.MakeSeed(), slots: make([]int32, size)}
}

// First returns the earlier item with a key. If there is none it records
// and returns next, which must have that key by the time of the next call.
func (x *Index[Key]) First(key Key, next int32) int32 {
	if 4*x.count >= 3*len(x.slots) {
		x.grow()
	}
	slot := x.find(key)
	if *slot == 0 {
		*slot = next + 1
		x.count++
	}
	return *slot - 1
}

func (x *Index[Key]) find(key Key) *int32 {
	mask := uint64(len(x.slots) - 1)
	for at := maphash.Comparable(x.seed, key); ; at++ {
		if slot := &x.slots[at&mask]; *slot == 0 || x.keyOf(*slot-1) == key {
			return slot
		}
	}
}

func (x *Index[Key]) grow() {
	old := x.slots
	x.slots = make([]int32, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			*x.find(x.keyOf(slot - 1)) = slot
		}
	}
}
