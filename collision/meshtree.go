package collision

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/geometry/distinct"
)

// meshNode is a leaf with order[first:first+count], or if count is zero has two
// children: the next node, and nodes[first].
type meshNode struct {
	Box
	first, count int32
}

// weld copies the triangles and the vertices that they use, merging equal ones. For each
// vertex it returns the first that rounds to the same point, and so is within pad of it.
func (m *Mesh) weld(vertices []r3.Vector, triangles [][3]int32) (joined []int32) {
	const perMetre = 1 << 21
	renamed := make([]int32, len(vertices)) // 1 for a vertex in use, and then its new index
	m.triangles = slices.Clone(triangles)
	for _, t := range triangles {
		renamed[t[0]], renamed[t[1]], renamed[t[2]] = 1, 1, 1
	}
	rounded := func(v r3.Vector) [3]int64 {
		return [3]int64{int64(math.Round(v.X * perMetre)), int64(math.Round(v.Y * perMetre)), int64(math.Round(v.Z * perMetre))}
	}
	m.vertices, joined = make([]r3.Vector, 0, len(vertices)), make([]int32, 0, len(vertices))
	firsts := distinct.New(len(vertices), func(i int32) [3]int64 { return rounded(m.vertices[i]) })
	for i, v := range vertices {
		if renamed[i] == 0 {
			continue
		}
		next := int32(len(m.vertices))
		first := firsts.First(rounded(v), next)
		if renamed[i] = first; first == next || m.vertices[first] != v {
			renamed[i] = next
			m.vertices, joined = append(m.vertices, v), append(joined, first)
		}
	}
	if len(m.vertices) < len(vertices)/2 {
		m.vertices, joined = slices.Clone(m.vertices), slices.Clone(joined) // and free the room that was not needed
	}
	for i, t := range m.triangles {
		m.triangles[i] = [3]int32{renamed[t[0]], renamed[t[1]], renamed[t[2]]}
	}
	return joined
}

// index builds the tree, by halving the triangles where their Morton codes first differ.
func (m *Mesh) index() {
	const axisBits = (64 - indexBits) / 3
	all := Box{m.vertices[0], m.vertices[0]}
	for _, v := range m.vertices {
		all.include(&Box{v, v})
	}
	size := all.size()
	scale := (1<<axisBits - 1) / max(size.X, size.Y, size.Z, pad)
	keys := make([]uint64, len(m.triangles))
	for i := range keys {
		f := m.facet(int32(i))
		b := f.bounds()
		at := b.centre().Sub(all.Min).Mul(scale)
		keys[i] = (spreadBits(at.X)|spreadBits(at.Y)<<1|spreadBits(at.Z)<<2)<<indexBits | uint64(i)
	}
	slices.Sort(keys)
	m.order = make([]int32, len(keys))
	for i, key := range keys {
		m.order[i] = int32(key & (1<<indexBits - 1))
	}
	m.nodes = make([]meshNode, 0, len(keys)*3/leafSize+1)
	m.branch(keys, 0)
}

// spreadBits puts two zeros between the bits of a number under 2^16.
func spreadBits(x float64) uint64 {
	n := uint64(x)
	n = (n | n<<16) & 0xff0000ff
	n = (n | n<<8) & 0xf00f00f00f
	n = (n | n<<4) & 0xc30c30c30c3
	return (n | n<<2) & 0x249249249249
}

// branch appends the tree over the triangles of order from first, and returns its bounds.
func (m *Mesh) branch(keys []uint64, first int) Box {
	at := len(m.nodes)
	m.nodes = append(m.nodes, meshNode{})
	var n meshNode
	if len(keys) <= leafSize {
		v := m.vertices[m.triangles[m.order[first]][0]]
		n = meshNode{Box{v, v}, int32(first), int32(len(keys))}
		for _, t := range m.order[first : first+len(keys)] {
			f := m.facet(t)
			n.include(new(f.bounds()))
		}
	} else {
		bit := bits.Len64(keys[0]^keys[len(keys)-1]) - 1
		half := sort.Search(len(keys), func(i int) bool { return keys[i]>>bit&1 != 0 })
		n.Box = m.branch(keys[:half], first)
		n.first = int32(len(m.nodes))
		n.include(new(m.branch(keys[half:], first+half)))
	}
	m.nodes[at] = n
	return n.Box
}
