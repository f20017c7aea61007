package occupancy

import (
	"math"
	"math/bits"
	"slices"
)

// levels is how many sizes of square a pyramid has.
const levels = 5

// pyramid gives the least and the greatest depth in any window of an image, by a few look-ups.
// Level k has them for the square of side 2^k that begins at each pixel, as far as that is in the image.
type pyramid struct {
	columns, rows int
	base          []uint16
	squares       [levels][]extremes
}

type extremes struct{ least, most uint16 }

var noDepths = extremes{least: math.MaxUint16}

func (a extremes) with(b extremes) extremes {
	return extremes{min(a.least, b.least), max(a.most, b.most)}
}

// reset returns the depths, to be filled in before build.
func (p *pyramid) reset(columns, rows int) []uint16 {
	p.columns, p.rows, p.base = columns, rows, slices.Grow(p.base[:0], columns*rows)[:columns*rows]
	return p.base
}

func (p *pyramid) build() {
	for k := range p.squares {
		p.squares[k] = slices.Grow(p.squares[k][:0], len(p.base))[:len(p.base)]
	}
	for i, depth := range p.base {
		p.squares[0][i] = extremes{depth, depth}
	}
	for k := 1; k < levels; k++ {
		half := 1 << (k - 1)
		for row := range p.rows {
			out, low, high := p.row(k, row), p.row(k-1, row), p.row(k-1, min(row+half, p.rows-1))
			for i := range out {
				next := min(i+half, len(out)-1)
				out[i] = low[i].with(low[next]).with(high[i].with(high[next]))
			}
		}
	}
}

func (p *pyramid) row(level, row int) []extremes { return p.squares[level][row*p.columns:][:p.columns] }

// window takes the first and last column and row of a window in the image.
func (p *pyramid) window(left, right, bottom, top int) extremes {
	side := right - left + 1
	if height := top - bottom + 1; height < p.rows {
		side = min(side, height)
	}
	k := min(bits.Len(uint(side))-1, levels-1)
	side = 1 << k
	found, lastRow, lastColumn := noDepths, max(top+1-side, bottom), right+1-side
	for row := bottom; row <= top; row += side {
		squares := p.row(k, min(row, lastRow))
		for column := left; column < lastColumn; column += side {
			found = found.with(squares[column])
		}
		found = found.with(squares[lastColumn])
	}
	return found
}
