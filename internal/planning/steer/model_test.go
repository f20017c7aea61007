package steer

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
)

// eachModel runs a property on every model of the fleet, which must have one of each kind.
func eachModel(t *testing.T, test func(t *testing.T, s *Steering, rng *rand.Rand)) {
	tested := map[model.Kind]bool{}
	for name, limits := range fleet {
		tested[limits.Kind] = true
		t.Run(name, func(t *testing.T) { test(t, mustNew(t, limits), rand.New(rand.NewPCG(9, 10))) })
	}
	for kind := range models {
		if !tested[kind] {
			t.Errorf("the fleet has no %s", kind)
		}
	}
}

// checkChain holds pieces to the limits, and to joining up from a state on.
func checkChain(t *testing.T, s *Steering, from State, pieces []Piece) {
	t.Helper()
	var drift Drift
	before := Piece{Start: from.Reference()}
	for _, p := range pieces {
		checkLimits(t, s.limits, p.Start)
		if err := s.Admit(&p); err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		if err := s.Join(&drift, &before, &p.Start); err != nil {
			t.Fatalf("%+v from %+v: %v", pieces, from, err)
		}
		before = p
	}
}

func TestEveryModelAdmitsItsOwnPathsAndBoundsThem(t *testing.T) {
	eachModel(t, func(t *testing.T, s *Steering, rng *rand.Rand) {
		for range 2000 {
			from, to := randomState(rng, s), randomState(rng, s)
			var p Path
			s.Connect(&p, &from, &to, inf)
			checkChain(t, s, from, p.Pieces(new([MaxPieces]Piece)))
			if least := s.LeastCost(to.Position.Sub(from.Position)); !(least <= p.Cost+1e-9) {
				t.Fatalf("%+v costs less than %g", p, least)
			}
			a, b, at := from.Position, to.Position, p.At(rng.Float64()*p.Duration()).Position
			hull := Box{r3.Vector{X: min(a.X, b.X), Y: min(a.Y, b.Y), Z: -inf}, r3.Vector{X: max(a.X, b.X), Y: max(a.Y, b.Y), Z: inf}}
			if off := hull.Nearest(at).Sub(at).Abs(); !(max(off.X, off.Y) <= s.Stray(a, b, p.Duration())+1e-9) {
				t.Fatalf("%+v strays to %v", p, at)
			}
		}
	})
}

func TestNoModelAdmitsANumberThatIsNotFiniteOrTwiceItsLimit(t *testing.T) {
	eachModel(t, func(t *testing.T, s *Steering, _ *rand.Rand) {
		var path Path
		s.Reach(&path, new(s.Pose(r3.Vector{}, 0)), r3.Vector{X: 100, Y: 100}, inf)
		good := path.Pieces(new([MaxPieces]Piece))[0]
		p := good
		r := &p.Start
		for _, number := range []*float64{&p.Duration, &r.Position.X, &r.Position.Z, &r.Velocity.Y, &r.Accel.X, &r.Heading, &r.TurnRate} {
			for _, bad := range []float64{math.NaN(), inf, -inf} {
				p = good
				if *number = bad; s.Admit(&p) == nil {
					t.Errorf("%+v is admitted", p)
				}
			}
		}
		p = good
		if r.Velocity, r.Accel = r.Velocity.Mul(2), r.Accel.Mul(2); s.Admit(&p) == nil {
			t.Errorf("%+v is admitted", p)
		}
	})
}

func TestEveryBackupEndsInATerminalSetWithinReach(t *testing.T) {
	eachModel(t, func(t *testing.T, s *Steering, rng *rand.Rand) {
		found := 0
		for range 300 {
			from, allowed := randomState(rng, s), map[Piece]bool{}
			pieces := s.Backup(from.Reference(), func(p Piece) bool {
				allowed[p] = rng.IntN(3) > 0
				return allowed[p]
			})
			if pieces == nil {
				continue
			}
			found++
			checkChain(t, s, from, pieces)
			terminal := s.Terminal(from.Velocity.Norm())
			for _, p := range pieces {
				if !allowed[p] || p.At(rng.Float64()*p.Duration).Position.Distance(from.Position) > terminal.Reach {
					t.Fatalf("%+v is not allowed, or is out of reach", p)
				}
			}
			lap := pieces[len(pieces)-1]
			if lap.Duration != terminal.Lap || !(lap.At(1000*max(lap.Duration, 1)).Position.Distance(lap.Start.Position) < 1e-6) {
				t.Fatalf("%+v does not repeat every %g s", lap, terminal.Lap)
			}
		}
		if found == 0 {
			t.Error("there was never a backup")
		}
	})
}

func TestNoModelCallsAPieceThroughAPostClear(t *testing.T) {
	eachModel(t, func(t *testing.T, s *Steering, rng *rand.Rand) {
		keepout := collision.NewKeepout(collision.Envelope{}, r3.Vector{}, r3.Vector{X: 0.01, Y: 0.01, Z: 0.01})
		var empty, world collision.World
		for range 200 {
			from, to := randomState(rng, s), randomState(rng, s)
			var path Path
			s.Connect(&path, &from, &to, inf)
			for _, p := range path.Pieces(new([MaxPieces]Piece)) {
				at := p.At(rng.Float64() * p.Duration).Position
				world.Reset(collision.Space{Obstacles: []collision.Obstacle{{Shape: collision.Box{Min: at, Max: at}}}})
				if !s.Sweep(&empty, keepout, &p) || s.Sweep(&world, keepout, &p) {
					t.Fatalf("%+v is misjudged, with or without a post at %v", p, at)
				}
			}
		}
	})
}
