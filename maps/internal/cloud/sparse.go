package cloud

import (
	"math"

	"github.com/golang/geo/r3"
)

// cellBits is the number of a key's bits within a cell of 8 steps, which is one spacing.
const cellBits = 9

// eachThinCell visits the points of each cell that may not lie in a surface of
// that spacing. Such a surface fills about 16 of a block's 4×4×4 cells, and a line 10 at most.
func (t *tree) eachThinCell(visit func(points []uint64)) {
	const blockBits, filled = cellBits + 6, 12
	var starts []int
	for i := 0; i < len(t.keys); {
		starts = append(starts[:0], i)
		for i++; i < len(t.keys) && (t.keys[i]^t.keys[i-1])>>blockBits == 0; i++ {
			if (t.keys[i]^t.keys[i-1])>>cellBits != 0 {
				starts = append(starts, i)
			}
		}
		if len(starts) >= filled {
			continue
		}
		starts = append(starts, i)
		for k, end := range starts[1:] {
			visit(t.packed[starts[k]:end])
		}
	}
}

// joinSparse closes the gaps round the points that are sparser than the rest. Cubes
// as wide as those gaps would fill a room from its floor, so it adds lines and flat patches.
func (r *Result) joinSparse(t *tree, g *grid) {
	// Rounding to the lattice lengthens a gap by up to √3 steps.
	spacing := r.Spacing / t.step
	enough, limit := spacing+math.Sqrt(3), max(widestGap/t.step, 4*spacing)
	t.eachThinCell(func(points []uint64) {
		p := unpack(points[0])
		n := t.neighbours(p, enough, limit)
		switch gap := n.gap(); {
		case gap == 0:
			r.Isolated += len(points)
		case gap > enough:
			r.Sparse, r.Widest = r.Sparse+len(points), max(r.Widest, roundUp(gap*t.step))
			g.join(p, n, spacing)
		}
	})
}

// join adds the lines to a point's neighbours on a wire, or else a patch of their plane.
func (g *grid) join(p r3.Vector, n neighbours, spacing float64) {
	along := n.first
	if n.back.Norm2() > along.Norm2() {
		along = n.back
	}
	if n.side == (r3.Vector{}) || along == (r3.Vector{}) {
		for _, step := range []r3.Vector{n.first, n.back, n.side} {
			if step.Norm() > spacing {
				g.addPatch(p.Add(step.Mul(0.5)), step.Mul(0.5), r3.Vector{}, max(spacing, step.Norm()/16))
			}
		}
		return
	}
	// The patch reaches the neighbours, so that it overlaps theirs where they are uneven. It
	// is narrow on a scan line, whose next points add their own.
	length := max(along.Norm(), 2*spacing)
	if 5*length > n.side.Norm() {
		length = n.gap()
	}
	across := n.side.Normalize()
	along = along.Sub(across.Mul(along.Dot(across))).Normalize()
	g.addPatch(p, across.Mul(n.gap()), along.Mul(length), max(spacing, n.gap()/5))
}

// addPatch adds the rectangle centre ± u ± v, as points at most some pitch apart.
func (g *grid) addPatch(centre, u, v r3.Vector, pitch float64) {
	rows, columns := math.Ceil(2*u.Norm()/pitch), max(1, math.Ceil(2*v.Norm()/pitch))
	for i := 0.5; i < rows; i++ {
		for j := 0.5; j < columns; j++ {
			g.add(centre.Add(u.Mul(2*i/rows-1)).Add(v.Mul(2*j/columns-1)), pitch*g.tree.step)
		}
	}
}
