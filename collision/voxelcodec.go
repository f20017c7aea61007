package collision

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"github.com/golang/geo/r3"
)

// A set of children is packed as one byte under 64, its only member; or as
// listed + n and then n ≤ 7 members; or as whole and then its word.
const (
	listed = 64
	whole  = listed + 8
	// voxelHeader is the root's level, and its corner as three int32.
	voxelHeader = 13
)

var errCellsCut = errors.New("the packed cells end early; the file may be cut short")

// Pack returns the cells in the compact form of a scene file, which package scenarios describes.
func (v *Voxels) Pack() []byte {
	t := &v.tree
	data := []byte{byte(len(t.levels))}
	for _, i := range t.corner {
		data = binary.LittleEndian.AppendUint32(data, uint32(i-MaxCell))
	}
	for level := len(t.levels); level > 0; level-- {
		for _, n := range t.levels[level-1] {
			data = appendSet(appendSet(data, n.full), n.partial)
		}
	}
	for _, brick := range t.bricks {
		data = appendSet(data, brick)
	}
	return data
}

func appendSet(data []byte, set uint64) []byte {
	switch n := bits.OnesCount64(set); {
	case n >= whole-listed:
		return binary.LittleEndian.AppendUint64(append(data, whole), set)
	case n != 1:
		data = append(data, byte(listed+n))
	}
	for ; set != 0; set &= set - 1 {
		data = append(data, byte(bits.TrailingZeros64(set)))
	}
	return data
}

// UnpackVoxels is the inverse of [Voxels.Pack]. Before it takes any memory, it checks that the data holds all that it promises.
func UnpackVoxels(origin, size r3.Vector, data []byte) (*Voxels, error) {
	if err := checkGrid(origin, size); err != nil {
		return nil, err
	}
	if len(data) < voxelHeader {
		return nil, errCellsCut
	}
	level := int(data[0])
	if level < 1 || level > topLevel {
		return nil, fmt.Errorf("the packed cells have %d levels, not from 1 to %d", level, topLevel)
	}
	t := voxelTree{levels: make([][]voxelNode, level)}
	for i := range t.corner {
		t.corner[i] = int(int32(binary.LittleEndian.Uint32(data[1+4*i:]))) + MaxCell
		if t.corner[i] < 0 || t.corner[i] >= 2*MaxCell {
			return nil, errCellRange
		}
	}
	if t.corner != t.corner.floor(level) {
		return nil, errors.New("the packed cells' corner is not aligned to the grid's tree")
	}
	counts, err := countNodes(data[voxelHeader:], level)
	if err != nil {
		return nil, err
	}
	if err := t.unpack(setReader{data: data, at: voxelHeader}, counts); err != nil {
		return nil, err
	}
	return newVoxels(origin, size, t)
}

// setLength is that of a packed set, by its first byte.
var setLength = func() (table [256]uint8) {
	for first := range table {
		table[first] = uint8(1 + min(max(first-listed, 0), 8))
	}
	return table
}()

// countNodes returns the number of nodes at each level, having found that they fill the data.
func countNodes(data []byte, top int) (counts [topLevel + 1]int, err error) {
	counts[top] = 1
	at, nodes := 0, 0
	for level := top; level > 0; level-- {
		for range counts[level] {
			if at < len(data) {
				at += int(setLength[data[at]])
			}
			if at >= len(data) || at+int(setLength[data[at]]) > len(data) {
				return counts, errCellsCut
			}
			members := int(setLength[data[at]]) - 1
			if data[at] < listed {
				members = 1
			}
			if data[at] == whole {
				members = bits.OnesCount64(binary.LittleEndian.Uint64(data[at+1:]))
			}
			counts[level-1] += members
			at += int(setLength[data[at]])
		}
		if nodes += counts[level]; max(nodes, counts[level-1]) > maxBricks {
			return counts, errManyBricks
		}
	}
	for range counts[0] {
		if at >= len(data) {
			return counts, errCellsCut
		}
		at += int(setLength[data[at]])
	}
	switch {
	case at > len(data):
		return counts, errCellsCut
	case at < len(data):
		return counts, errors.New("the packed cells are damaged: more follows their end")
	}
	return counts, nil
}

// unpack reads the levels and the bricks.
func (t *voxelTree) unpack(r setReader, counts [topLevel + 1]int) error {
	for level := len(t.levels); level > 0 && r.err == nil; level-- {
		nodes, below := make([]voxelNode, counts[level]), 0
		for i := range nodes {
			n := voxelNode{full: r.next(), partial: r.next(), first: uint32(below)}
			if n.full&n.partial != 0 || n.full|n.partial == 0 && level < len(t.levels) {
				r.fail()
			}
			nodes[i], below = n, below+bits.OnesCount64(n.partial)
		}
		t.levels[level-1] = nodes
	}
	if r.err != nil {
		return r.err
	}
	t.bricks = make([]uint64, counts[0])
	for i := range t.bricks {
		if t.bricks[i] = r.next(); t.bricks[i] == 0 {
			r.fail()
		}
	}
	return r.err
}

// setReader reads sets of children that countNodes has passed, and keeps the first fault.
type setReader struct {
	data []byte
	at   int
	err  error
}

func (r *setReader) fail() {
	if r.err == nil {
		r.err = fmt.Errorf("the packed cells are damaged near byte %d", r.at)
	}
}

func (r *setReader) next() (set uint64) {
	packed := r.data[r.at:][:setLength[r.data[r.at]]]
	switch r.at += len(packed); {
	case packed[0] < listed:
		return 1 << packed[0]
	case packed[0] == whole:
		return binary.LittleEndian.Uint64(packed[1:])
	}
	for _, member := range packed[1:] {
		set |= 1 << member
	}
	if bits.OnesCount64(set) != int(packed[0]-listed) || packed[0] > whole {
		r.fail()
	}
	return set
}
