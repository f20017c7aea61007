package cloud

import (
	"math/bits"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// axisBits is the length of a coordinate on a tree's lattice. Three fit in a word.
const axisBits = 21

// tree is a cloud rounded to a lattice, without repeats, in Morton order, and
// under a binary tree of boxes. Its own lengths are in steps of the lattice.
type tree struct {
	origin r3.Vector
	step   float64
	// keys interleave the bits of the coordinates, and packed has them side by side.
	keys, packed []uint64
	// An inner node's first child follows it.
	nodes []node
}

type node struct {
	low, high uint64 // packed
	// A leaf has count points from first on. In an inner node, first is the second child.
	first, count uint32
}

// build replaces the tree's cloud, and reuses its memory. The step is raised if the cloud is too wide for it.
func (t *tree) build(points []r3.Vector, extent collision.Box, step float64) {
	t.origin, t.step = extent.Min, max(step, width(extent)/(1<<axisBits-1))
	keys, scratch := slices.Grow(t.keys[:0], len(points)), slices.Grow(t.packed[:0], len(points))
	for _, p := range points {
		q := p.Sub(t.origin).Mul(1 / t.step)
		keys = append(keys, spread(uint64(q.X+0.5))|spread(uint64(q.Y+0.5))<<1|spread(uint64(q.Z+0.5))<<2)
	}
	keys, scratch = radixSort(keys, scratch[:len(keys)])
	t.keys = slices.Compact(keys)
	t.packed = scratch[:len(t.keys)]
	for i, key := range t.keys {
		t.packed[i] = gather(key) | gather(key>>1)<<axisBits | gather(key>>2)<<(2*axisBits)
	}
	t.nodes = slices.Grow(t.nodes[:0], len(t.keys)/4)
	t.split(0, len(t.keys))
}

func width(b collision.Box) float64 {
	size := b.Max.Sub(b.Min)
	return max(size.X, size.Y, size.Z)
}

// spread puts two zeros after each bit, and gather takes them out.
func spread(x uint64) uint64 {
	x = (x | x<<32) & 0x1f00000000ffff
	x = (x | x<<16) & 0x1f0000ff0000ff
	x = (x | x<<8) & 0x100f00f00f00f00f
	x = (x | x<<4) & 0x10c30c30c30c30c3
	return (x | x<<2) & 0x1249249249249249
}

func gather(x uint64) uint64 {
	x &= 0x1249249249249249
	x = (x | x>>2) & 0x10c30c30c30c30c3
	x = (x | x>>4) & 0x100f00f00f00f00f
	x = (x | x>>8) & 0x1f0000ff0000ff
	x = (x | x>>16) & 0x1f00000000ffff
	return (x | x>>32) & (1<<axisBits - 1)
}

// radixSort is several times as fast as slices.Sort. It returns the sorted slice, and the other.
func radixSort(keys, scratch []uint64) (sorted, spare []uint64) {
	const digit = 11
	var used uint64
	for _, key := range keys {
		used |= key
	}
	for shift := 0; used>>shift != 0; shift += digit {
		var next [1 << digit]uint32
		for _, key := range keys {
			next[key>>shift%(1<<digit)]++
		}
		var total uint32
		for i, count := range next {
			next[i], total = total, total+count
		}
		for _, key := range keys {
			at := &next[key>>shift%(1<<digit)]
			scratch[*at] = key
			*at++
		}
		keys, scratch = scratch, keys
	}
	return keys, scratch
}

// split adds the node of some points, parted at the highest bit in which their keys differ.
func (t *tree) split(from, to int) node {
	const leafSize = 16
	at := len(t.nodes)
	t.nodes = append(t.nodes, node{})
	n := node{first: uint32(from), count: uint32(to - from)}
	if to-from <= leafSize {
		n.low, n.high = enclose(t.packed[from:to]...)
	} else {
		shift := bits.Len64(t.keys[from]^t.keys[to-1]) - 1
		middle, _ := slices.BinarySearch(t.keys[from:to], t.keys[to-1]>>shift<<shift)
		left := t.split(from, from+middle)
		n.first, n.count = uint32(len(t.nodes)), 0
		right := t.split(from+middle, to)
		n.low, n.high = enclose(left.low, left.high, right.low, right.high)
	}
	t.nodes[at] = n
	return n
}

// enclose returns the corners of the box round some packed points.
func enclose(points ...uint64) (low, high uint64) {
	for mask := uint64(1<<axisBits - 1); mask != 1<<63; mask <<= axisBits {
		least, most := mask, uint64(0)
		for _, p := range points {
			least, most = min(least, p&mask), max(most, p&mask)
		}
		low, high = low|least, high|most
	}
	return low, high
}

func unpack(p uint64) r3.Vector {
	const mask = 1<<axisBits - 1
	return r3.Vector{X: float64(int32(p & mask)), Y: float64(int32(p >> axisBits & mask)),
		Z: float64(int32(p >> (2 * axisBits)))}
}
