package dynamics

import (
	"errors"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Feed-forward cancels most of the reference's effect on a rate g(z, p), for the states and controls z and the
// signals p. An enclosure of the slope by p cannot see that. So the effect is split at the trim z₀. By the mean value theorem,
//
//	g(z, p) − g(z, p̄) = [g(z₀, p) − g(z₀, p̄)] + Σ (zⱼ − z₀ⱼ) [∂g/∂zⱼ(ζ, p) − ∂g/∂zⱼ(ζ, p̄)]
//
// for some ζ between z₀ and z. The first bracket is the residual, which is bounded once and for all. The others are the Coupling.

// ErrResidual is the fault of a Schedule whose Residual is too small.
var ErrResidual = errors.New("the feed-forward is not shown to leave only the residual that is stated")

// ResidualBudget is the most operations on intervals that the check of a residual may take.
const ResidualBudget = 20_000_000

// withPlanned returns the ActualDrift with every unknown but the signals at its middle.
func (s *System) withPlanned() []*expr.Expr {
	return fixed(s.ActualDrift, slices.DeleteFunc(s.Unknowns(), s.isPlanned), middle)
}

func (s *System) isPlanned(u Unknown) bool {
	return slices.ContainsFunc(s.Planned, func(p Unknown) bool { return p.Variables[0] == u.Variables[0] })
}

// PlannedVariables lists the variables of the Planned unknowns in order.
func (s *System) PlannedVariables() []string { return variablesOf(s.Planned) }

// Residuals returns the residual of each state, over the PlannedVariables.
func (s *System) Residuals() []*expr.Expr {
	rates, names, atTrim := s.withPlanned(), s.Variables(), map[string]*expr.Expr{}
	for i, x := range slices.Concat(s.Trim, s.TrimControls) {
		atTrim[names[i]] = expr.Number(x)
	}
	for i, centre := range fixed(rates, s.Planned, middle) {
		rates[i] = rates[i].Minus(centre).Substitute(atTrim)
	}
	return rates
}

// split makes that split for the states that have a semi-axis. CheckResidual is yet to show that they suffice.
func (s *System) split(semiAxes map[string]float64) {
	if len(semiAxes) == 0 {
		return
	}
	residual, unsplit := Input{Name: "residual of the feed-forward", Radius: 1, Residual: true}, s.withPlanned()
	for i, name := range s.States {
		if size := semiAxes[name]; size > 0 {
			s.Split, s.semiAxes, unsplit[i] = append(s.Split, i), append(s.semiAxes, size), expr.Number(0)
			residual.Columns = append(residual.Columns, s.Axes([]int{i}, size)...)
		}
	}
	var inputs []Input
	for _, in := range s.Inputs {
		if s.isPlanned(*in.Unknown) {
			if !slices.ContainsFunc(unsplit, func(e *expr.Expr) bool { return e.Uses(in.Unknown.Variables...) }) {
				s.inLimits = append(s.inLimits, *in.Unknown) // its variables still need their range
				continue
			}
			in.Slopes, in.Columns = Jacobian(unsplit, in.Unknown.Variables), nil
			for _, column := range in.Slopes {
				in.Columns = append(in.Columns, fixed(column, s.Planned, middle))
			}
		}
		inputs = append(inputs, in)
	}
	s.Inputs = slices.Concat(inputs, []Input{residual})
}

// CheckResidual shows that the residual lies in its ellipsoid for every value
// of the signals, by splitting their range into boxes. It gives up when the budget is spent.
func (s *System) CheckResidual(budget int) error {
	if s.Split == nil {
		return nil
	}
	residuals, scaled := s.Residuals(), make([]*expr.Expr, len(s.Split))
	for row, i := range s.Split {
		scaled[row] = residuals[i].Over(expr.Number(s.semiAxes[row]))
	}
	names := s.PlannedVariables()
	values, slopes := expr.Compile(names, scaled...), expr.Compile(names, slices.Concat(Jacobian(scaled, names)...)...)
	for boxes := [][]interval.Interval{rangesOf(s.Planned)}; len(boxes) > 0; {
		box := boxes[len(boxes)-1]
		if boxes = boxes[:len(boxes)-1]; s.missesPlanned(box) {
			continue
		}
		if budget -= 2*values.Len() + slopes.Len() + 3*len(scaled)*len(names); budget < 0 {
			return ErrResidual
		}
		switch square, k := squaredNorm(values, slopes, box); {
		case square.Lo > 1:
			return ErrResidual
		case !(square.Hi <= 1):
			low, high := slices.Clone(box), box
			low[k].Hi, _ = box[k].MidRad()
			high[k].Lo = low[k].Hi
			boxes = append(boxes, low, high)
		}
	}
	return nil
}

// missesPlanned reports whether a box of the signals lies outside one of their balls.
func (s *System) missesPlanned(box []interval.Interval) bool {
	for _, u := range s.Planned {
		var square interval.Interval
		for _, x := range box[:len(u.Variables)] {
			square = square.Add(x.Sub(interval.Point(u.Middle)).Pow(2))
		}
		if box = box[len(u.Variables):]; square.Lo > interval.Point(u.Radius).Pow(2).Hi {
			return true
		}
	}
	return false
}

// squaredNorm encloses that of some functions on a box, with the help of their
// mean value form. It also returns the side that does the most to widen it.
func squaredNorm(values, slopes *expr.Program, box []interval.Interval) (square interval.Interval, widest int) {
	centre := make([]interval.Interval, len(box))
	for k, side := range box {
		mid, _ := side.MidRad()
		centre[k] = interval.Point(mid)
	}
	plain, near := expr.Enclose(values, expr.Intervals{}, box), expr.Enclose(values, expr.Intervals{}, centre)
	most := 0.0
	for k, column := range slices.Collect(slices.Chunk(expr.Enclose(slopes, expr.Intervals{}, box), len(near))) {
		width := 0.0
		for i, slope := range column {
			change := slope.Mul(box[k].Sub(centre[k]))
			near[i], width = near[i].Add(change), width+change.Mag()
		}
		if width > most {
			most, widest = width, k
		}
	}
	for i := range plain {
		square = square.Add(plain[i].Meet(near[i]).Pow(2))
	}
	return square, widest
}
