package sdp

import "context"

// Settings tunes a solve. The zero value gives the defaults.
type Settings struct {
	Tolerance     float64 // on the relative residuals and gap; 1e-8 by default
	MaxIterations int     // 100 by default
}

// Solve solves p.
func Solve(_ context.Context, p *Problem, _ Settings) *Solution {
	return &Solution{Status: Stalled, values: make([]float64, p.vars)}
}
