package refute

import (
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// budget is the most arithmetic operations in one hunt.
const budget = 1e10

// errOverBudget ends a hunt that could pass the budget, or does.
var errOverBudget = fmt.Errorf("the model, V and K are too large to search within the budget of %.0e operations", float64(budget))

// effort counts the operations in one run of a program. A function costs about twenty.
type effort float64

func (*effort) Constant(interval.Interval) struct{} { return struct{}{} }

func (e *effort) Apply(op expr.Op, _, _ struct{}, exponent int) struct{} {
	if *e += effort(max(exponent, 1)); op >= expr.Sin {
		*e += 20
	}
	return struct{}{}
}

func operations(names []string, outputs ...*expr.Expr) float64 {
	var count effort
	expr.Enclose(expr.Compile(names, outputs...), &count, make([]struct{}, len(names)))
	return float64(count)
}

// work estimates the operations of a hunt, if every climb runs to its end, and a ray takes a dozen values of V.
func (c Conjecture) work() float64 {
	sys := c.System
	n, signals := float64(len(sys.States)), sys.PlannedVariables()
	perClimb := samplesPerClimb + triesPerState*(n+float64(len(signals)))
	v, names := operations(sys.States, c.V), sys.Variables()
	perPoint := 12*v + operations(slices.Concat(sys.States, signals), c.K...)
	rise := risingClimbs * perClimb * (perPoint + 3*n*v + operations(names, sys.Drift...))
	return rise + float64(len(sys.Limits))*limitClimbs*perClimb*(perPoint+operations(names, sys.Rooms()...))
}
