package octomap

import (
	"errors"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// walker reads the nodes, which are stored depth first.
type walker struct {
	rest     []byte
	nodeSize int
	visit    func(Leaf)
	nodes    int64
	err      error
}

func (t *Tree) walk(visit func(Leaf)) *walker {
	w := &walker{rest: t.data, nodeSize: t.nodeSize, visit: visit}
	root := Leaf{Corner: [3]int{-rootSize / 2, -rootSize / 2, -rootSize / 2}, Size: rootSize}
	if t.nodeSize > 0 {
		w.full(root)
	} else {
		w.compact(root)
	}
	return w
}

func (w *walker) take(n int) []byte {
	if w.err == nil && len(w.rest) < n {
		w.err = scan.CutShort("it ends within the tree")
	}
	if w.err != nil {
		return nil
	}
	w.nodes++
	node := w.rest[:n]
	w.rest = w.rest[n:]
	return node
}

// child returns an eighth of a cube. Bits 0, 1 and 2 of i choose the upper half in x, y and z.
func (w *walker) child(cube Leaf, i int) Leaf {
	half := cube.Size / 2
	if half == 0 {
		w.err = errors.New("the tree is deeper than OctoMap's 16 levels; the file is damaged")
	}
	return Leaf{Corner: [3]int{cube.Corner[0] + i&1*half, cube.Corner[1] + i>>1&1*half, cube.Corner[2] + i>>2*half}, Size: half}
}

// compact reads a node with children, which has two bits for each.
func (w *walker) compact(cube Leaf) {
	const unknown, occupied, inner = 0, 2, 3
	node := w.take(2)
	if node == nil {
		return
	}
	codes := int(node[0]) | int(node[1])<<8
	if codes == 0 { // a whole tree that is one leaf
		cube.Occupied = true
		w.visit(cube)
	}
	for i := range 8 {
		switch code := codes >> (2 * i) & 3; code {
		case unknown:
		case inner:
			w.compact(w.child(cube, i))
		default:
			leaf := w.child(cube, i)
			leaf.Occupied = code == occupied
			w.nodes++
			w.visit(leaf)
		}
	}
}

func (w *walker) full(cube Leaf) {
	node := w.take(w.nodeSize)
	if node == nil {
		return
	}
	children := node[w.nodeSize-1]
	if children == 0 {
		cube.Occupied = !(scan.Float32.Read(node) < 0)
		w.visit(cube)
	}
	for i := range 8 {
		if children>>i&1 != 0 {
			w.full(w.child(cube, i))
		}
	}
}
