package refute

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// closedLoop evaluates the system under K at single states.
type closedLoop struct {
	sys                      *dynamics.System
	control, field, rooms    *expr.Evaluator
	u, fieldOut, roomsAtHand []float64
	// signals has the value of each of the system's PlannedVariables.
	signals []float64
}

func newClosedLoop(c Conjecture) *closedLoop {
	sys := c.System
	drift, rooms, signals := sys.Drift, sys.Rooms(), sys.PlannedVariables()
	if sys.Planned != nil {
		drift = sys.ActualDrift
		for l, limit := range sys.Limits {
			rooms[l] = limit.Actual
		}
	}
	field := slices.Concat(slices.Concat(dynamics.Jacobian([]*expr.Expr{c.V}, sys.States)...), drift)
	for _, in := range sys.Inputs {
		field = append(field, slices.Concat(in.Columns...)...)
	}
	variables := slices.Concat(sys.Variables(), signals)
	return &closedLoop{
		sys: sys, control: expr.Compile(slices.Concat(sys.States, signals), c.K...).Evaluator(), signals: make([]float64, len(signals)),
		field: expr.Compile(variables, field...).Evaluator(), rooms: expr.Compile(variables, rooms...).Evaluator(),
		u: make([]float64, len(c.K)), fieldOut: make([]float64, len(field)), roomsAtHand: make([]float64, len(sys.Limits)),
	}
}

// place takes a point of the search: a direction in the states, and then one for each planned unknown. It
// sets the signals, which are mostly at the edge of their range. It returns the first part, and each unknown's values.
func (l *closedLoop) place(d []float64) (direction []float64, planned [][]float64) {
	const stretch = 8
	direction, d = d[:len(l.sys.States)], d[len(l.sys.States):]
	for rest, k := l.signals, 0; k < len(l.sys.Planned); k++ {
		u := l.sys.Planned[k]
		size := len(u.Variables)
		floats.ScaleTo(rest[:size], u.Radius/max(floats.Norm(d[:size], 2), 1.0/stretch), d[:size])
		floats.AddConst(u.Middle, rest[:size])
		planned, rest, d = append(planned, slices.Clone(rest[:size])), rest[size:], d[size:]
	}
	return direction, planned
}

// rise returns the largest dV/dt at r, and the inputs that give it. An input adds G·d, so its worst is along G.
func (l *closedLoop) rise(r []float64) (rate float64, inputs [][]float64) {
	l.control.Eval(l.u, r, l.signals)
	l.field.Eval(l.fieldOut, r, l.u, l.signals)
	vectors := slices.Collect(slices.Chunk(l.fieldOut, len(r)))
	grad, columns := vectors[0], vectors[2:]
	rate = floats.Dot(grad, vectors[1])
	for _, in := range l.sys.Inputs {
		gains := make([]float64, len(in.Columns))
		for k := range gains {
			gains[k], columns = floats.Dot(grad, columns[0]), columns[1:]
		}
		if norm := floats.Norm(gains, 2); norm != 0 {
			rate += in.Radius * norm
			floats.Scale(in.Radius/norm, gains)
		}
		inputs = append(inputs, gains)
	}
	return defined(rate), inputs
}

// excess returns how far past a limit the closed loop is at r.
func (l *closedLoop) excess(r []float64, limit int) float64 {
	l.control.Eval(l.u, r, l.signals)
	l.rooms.Eval(l.roomsAtHand, r, l.u, l.signals)
	return defined(-l.roomsAtHand[limit])
}
