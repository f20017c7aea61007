package tracker

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r3"
)

// WindKind names how a wind behaves.
type WindKind string

// The kinds of wind.
const (
	// Steady blows level, one way, at full speed.
	Steady WindKind = "steady"
	// Gusting swings in speed and direction, about the steady wind, over 0.3 to 10 s.
	Gusting WindKind = "gusting"
	// Hostile blows at full speed whichever way makes V rise fastest.
	Hostile WindKind = "hostile"
)

// Wind is the air's motion, as Options.Wind and Options.OwnWind take it. The zero value is calm.
type Wind struct {
	// Kind is empty for Steady.
	Kind WindKind
	// Speed is the largest norm, in m/s.
	Speed float64
	// Towards is where a steady wind blows to, in radians anticlockwise from +x.
	Towards float64
	// Seed picks the gusts.
	Seed uint64
}

func (w Wind) validate() error {
	switch {
	case !slices.Contains([]WindKind{"", Steady, Gusting, Hostile}, w.Kind):
		return fmt.Errorf("the wind is %s, %s or %s, not %q", Steady, Gusting, Hostile, w.Kind)
	case !(w.Speed >= 0 && w.Speed <= 1e3):
		return fmt.Errorf("the wind's speed must be from 0 to 1000 m/s, not %g", w.Speed)
	case !finite(w.Towards):
		return fmt.Errorf("the wind's direction must be finite, not %g", w.Towards)
	}
	return nil
}

type windField struct {
	Wind
	steady r3.Vector // a unit vector
	gusts  []gust
}

type gust struct {
	swing            r3.Vector
	frequency, phase float64
}

func newWindField(w Wind, dims int) windField {
	f := windField{Wind: w, steady: r3.Vector{X: math.Cos(w.Towards), Y: math.Sin(w.Towards)}}
	rng := rand.New(rand.NewPCG(w.Seed, 1))
	for period := 10.0; w.Kind == Gusting && period > 0.3; period /= 1.5 {
		swing := r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64() * float64(dims-2)}
		f.gusts = append(f.gusts, gust{swing.Mul(0.25), 2 * math.Pi / period, 2 * math.Pi * rng.Float64()})
	}
	return f
}

// at returns the wind by axis. It asks for the gradient of V only if it is hostile.
func (f *windField) at(t float64, uphill func() r3.Vector) [3]float64 {
	direction := f.steady
	switch {
	case f.Speed == 0:
	case f.Kind == Hostile:
		if worst := uphill().Normalize(); worst.Norm() > 0 {
			direction = worst
		}
	case f.Kind == Gusting:
		direction = direction.Mul(0.5)
		for _, g := range f.gusts {
			direction = direction.Add(g.swing.Mul(math.Sin(g.frequency*t + g.phase)))
		}
		direction = direction.Mul(1 / max(direction.Norm(), 1))
	}
	return [3]float64{f.Speed * direction.X, f.Speed * direction.Y, f.Speed * direction.Z}
}

// ownWind blows a level wind through a vehicle's own equations.
type ownWind struct {
	windField
	// variables are the wind's along x and y, among the adversary's values. A vehicle may lack one.
	variables [2]*float64
}

// blow sets the variables for a time. rise returns dV/dt under them.
func (w *ownWind) blow(t float64, rise func() float64) {
	if w.variables[0] == nil || w.variables[1] == nil { // a steady wind blows along the one axis there is
		w.steady = w.along(w.steady)
	}
	w.set(w.at(t, func() r3.Vector {
		slope := func(x, y float64) float64 {
			w.set([3]float64{x, y})
			ahead := rise()
			w.set([3]float64{-x, -y})
			return ahead - rise()
		}
		return r3.Vector{X: slope(w.Speed, 0), Y: slope(0, w.Speed)}
	}))
}

// along returns the direction, on the only axis that the vehicle has a wind along, that is nearest to another.
func (w *ownWind) along(d r3.Vector) r3.Vector {
	if w.variables[0] == nil {
		return r3.Vector{Y: math.Copysign(1, d.Y)}
	}
	return r3.Vector{X: math.Copysign(1, d.X)}
}

func (w *ownWind) set(wind [3]float64) {
	for axis, variable := range w.variables {
		if variable != nil {
			*variable = wind[axis]
		}
	}
}
