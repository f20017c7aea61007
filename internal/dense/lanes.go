package dense

import "slices"

// Entry is a term Value·X_IJ of a linear function of a symmetric matrix X.
type Entry struct {
	I, J   int32
	Matrix int32 // which function it belongs to
	Value  float64
}

// Stack is a list of sparse symmetric n×n matrices A_m, each given by the
// entries of its function ⟨A_m, X⟩.
type Stack struct {
	n       int
	entries []Entry
	start   []int // of each matrix in entries, and of the end
}

// NewStack takes over entries, which must be in order of Matrix, counted from
// zero without gaps.
func NewStack(n int, entries []Entry) Stack {
	s := Stack{n: n, entries: entries}
	for k, e := range entries {
		if int(e.Matrix) == len(s.start) {
			s.start = append(s.start, k)
		}
		if int(e.Matrix) != len(s.start)-1 || min(e.I, e.J, e.Matrix) < 0 || int(max(e.I, e.J)) >= n {
			panic("dense: entry out of range or out of order")
		}
	}
	s.start = append(s.start, len(entries))
	return s
}

// Of returns the entries of matrix m.
func (s *Stack) Of(m int) []Entry { return s.entries[s.start[m]:s.start[m+1]] }

// From returns the entries of matrix m and of those after it.
func (s *Stack) From(m int) []Entry { return s.entries[s.start[m]:] }

// LaneCount is the number of matrices in [Lanes].
const LaneCount = 4

// Lanes holds four n×n matrices G = UᵀV of low rank, interleaved so that one
// vector instruction works on the same entry of all four.
type Lanes struct {
	n, rank int
	factors []float64 // by column, then row of the factors, then U or V, then lane
}

// Reset makes all four matrices zero, with room for factors of rank rows.
func (l *Lanes) Reset(n, rank int) {
	size := n * rank * 2 * LaneCount
	l.n, l.rank, l.factors = n, rank, slices.Grow(l.factors[:0], size)[:size]
	clear(l.factors)
}

// SetRow sets row t of U and of V in one lane.
func (l *Lanes) SetRow(lane, t int, u, v []float64) {
	at, step := t*2*LaneCount+lane, l.rank*2*LaneCount
	v = v[:l.n]
	for j, uj := range u[:l.n] {
		l.factors[at], l.factors[at+LaneCount] = uj, v[j]
		at += step
	}
}

// AddProducts adds ⟨A_m, G + Gᵀ⟩ to out[m·LaneCount + lane] for each lane's G
// and each matrix A_m of the stack from the first on. It computes only the
// entries of G that it needs.
func (l *Lanes) AddProducts(out []float64, s *Stack, first int) {
	if s.n != l.n || len(out) < (len(s.start)-1)*LaneCount {
		panic("dense: sizes do not match")
	}
	laneProducts(out, s.From(first), l.factors, l.rank)
}
