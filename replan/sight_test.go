package replan

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

func TestSpanAgainstDenseSamples(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	vector := func(size float64) r3.Vector {
		return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64() / 4}.Mul(size)
	}
	wholes, parts := 0, 0
	for trial := range 500 {
		seen := balls{centres: []r3.Vector{{}, vector(8), vector(8), vector(15)}, radius: 10, margin: 1}
		piece := steer.Piece{Start: model.Reference{Position: vector(1), Velocity: vector(2)}, Duration: 8 * rng.Float64()}
		if trial%2 == 0 {
			piece.Start.TurnRate = rng.NormFloat64() / 2
		} else {
			piece.Start.Accel = vector(1)
		}
		room := func(time float64) float64 {
			most := math.Inf(-1)
			for _, v := range seen.centres {
				most = max(most, 9-piece.At(time).Position.Distance(v))
			}
			return most
		}
		seconds, whole := seen.span(&piece)
		for k := range 1001 {
			if got := room(seconds * float64(k) / 1000); got < -1e-12 {
				t.Fatalf("trial %d: %g m out of sight within the span", trial, -got)
			}
		}
		if whole {
			wholes++
		} else if parts++; room(seconds) > 0.011 {
			t.Errorf("trial %d: the span ends with %g m to spare", trial, room(seconds))
		}
	}
	if wholes < 50 || parts < 50 {
		t.Errorf("%d pieces were in sight and %d were not, so the test shows little", wholes, parts)
	}
}
