package dynamics

import (
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// The most pieces that the signals' range is cut into, in all and along one of them.
const maxPieces, maxCuts = 216, 12

// Variation encloses f(z, p) − f(z, p̄) for some functions f, where p is the signals and p̄ their middle.
// A Taylor model in z alone would take each signal as its whole range at every use, which is far wider.
type Variation struct {
	planned   []Unknown
	others    []interval.Interval // the ranges of the other unknowns
	functions int
	groups    []variationGroup
}

// variationGroup is the functions that have the same signals.
type variationGroup struct {
	places, signals []int
	// program gives the functions, and then their slopes by each of the signals.
	program *expr.Program
	// pieces cover the signals' balls. They are cut along the signals that those slopes have.
	pieces [][]interval.Interval
}

// Central returns the functions with the signals at their middle.
func (s *System) Central(functions []*expr.Expr) []*expr.Expr {
	return fixed(functions, s.Planned, middle)
}

// Variation prepares the enclosure for functions of the Variables and the UnknownVariables.
func (s *System) Variation(functions []*expr.Expr) *Variation {
	names, others := s.PlannedVariables(), slices.DeleteFunc(s.Unknowns(), s.isPlanned)
	v := &Variation{planned: s.Planned, others: rangesOf(others), functions: len(functions)}
	used := func(functions ...*expr.Expr) (signals []int) {
		for k, name := range names {
			if slices.ContainsFunc(functions, func(f *expr.Expr) bool { return f.Uses(name) }) {
				signals = append(signals, k)
			}
		}
		return signals
	}
	var members [][]*expr.Expr // of each group
	for place, f := range functions {
		signals := used(f)
		if signals == nil {
			continue
		}
		g := slices.IndexFunc(v.groups, func(g variationGroup) bool { return slices.Equal(g.signals, signals) })
		if g < 0 {
			g, v.groups, members = len(v.groups), append(v.groups, variationGroup{signals: signals}), append(members, nil)
		}
		v.groups[g].places, members[g] = append(v.groups[g].places, place), append(members[g], f)
	}
	for g, functions := range members {
		var slopes []*expr.Expr
		for _, k := range v.groups[g].signals {
			slopes = append(slopes, Jacobian(functions, names[k:k+1])[0]...)
		}
		v.groups[g].program = expr.Compile(slices.Concat(s.Variables(), variablesOf(others), names), slices.Concat(functions, slopes)...)
		v.groups[g].pieces = s.cut(used(slopes...))
	}
	return v
}

// Coupling returns the Variation of each Split rate's slope by each of the Variables, rate by rate.
func (s *System) Coupling() *Variation {
	var slopes []*expr.Expr
	rates := s.withPlanned()
	for _, i := range s.Split {
		slopes = append(slopes, slices.Concat(Jacobian(rates[i:i+1], s.Variables())...)...)
	}
	return s.Variation(slopes)
}

// cut returns boxes that cover the balls of the Planned unknowns, cut evenly along some of their variables.
func (s *System) cut(along []int) [][]interval.Interval {
	cuts := int(min(math.Pow(maxPieces+0.5, 1/float64(len(along))), maxCuts))
	boxes := [][]interval.Interval{rangesOf(s.Planned)}
	for _, k := range along {
		var finer [][]interval.Interval
		for _, box := range boxes {
			for n, from := 1, box[k].Lo; n <= cuts; n++ {
				piece := slices.Clone(box)
				if piece[k].Lo = from; n < cuts {
					piece[k].Hi = box[k].Lo + (box[k].Hi-box[k].Lo)*float64(n)/float64(cuts)
				}
				if from = piece[k].Hi; !s.missesPlanned(piece) {
					finer = append(finer, piece)
				}
			}
		}
		boxes = finer
	}
	return boxes
}

// Operations counts those on intervals in a call of Enclose.
func (v *Variation) Operations() (count int) {
	for _, g := range v.groups {
		count += (len(g.pieces) + 1) * g.program.Len()
	}
	return count
}

// Enclose holds each difference for every z in a box of the Variables, and for every value of
// the unknowns. It takes the tighter of the plain difference and its mean value form.
func (v *Variation) Enclose(box []interval.Interval) []interval.Interval {
	var centre []interval.Interval
	var owners []int // the unknown of each signal
	for n, u := range v.planned {
		for range u.Variables {
			centre, owners = append(centre, interval.Point(u.Middle)), append(owners, n)
		}
	}
	differences := make([]interval.Interval, v.functions)
	for _, g := range v.groups {
		central := expr.Enclose(g.program, expr.Intervals{}, slices.Concat(box, v.others, centre))
		all := slices.Clone(central)
		for _, piece := range g.pieces {
			for k, value := range expr.Enclose(g.program, expr.Intervals{}, slices.Concat(box, v.others, piece)) {
				all[k] = all[k].Hull(value)
			}
		}
		for f, place := range g.places {
			squares := make([]interval.Interval, len(v.planned))
			for k, signal := range g.signals {
				squares[owners[signal]] = squares[owners[signal]].Add(interval.Point(all[(k+1)*len(g.places)+f].Mag()).Pow(2))
			}
			var most interval.Interval
			for n, square := range squares {
				most = most.Add(interval.Point(square.Hi).Sqrt().Mul(interval.Point(v.planned[n].Radius)))
			}
			differences[place] = all[f].Sub(central[f]).Meet(interval.Symmetric(most.Hi))
		}
	}
	return differences
}
