package steer

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
)

var inf = math.Inf(1)

var plane = model.Planning{Kind: model.DubinsAirplane, Dims: 3, Speed: 6.4598, TurnRate: 6.4598 / 30, ClimbRate: 0.64598}

var fleet = map[string]model.Planning{
	"airplane": plane,
	"car":      {Kind: model.DubinsCar, Dims: 2, Speed: 1, TurnRate: 0.1},
	"single2":  {Kind: model.SingleIntegrator, Dims: 2, Speed: 0.1},
	"single3":  {Kind: model.SingleIntegrator, Dims: 3, Speed: 0.5},
	"double2":  {Kind: model.DoubleIntegrator, Dims: 2, Accel: 0.5},
	"double3":  {Kind: model.DoubleIntegrator, Dims: 3, Accel: 2},
	"climber":  {Kind: model.SingleIntegrator, Dims: 3, Speed: 5, ClimbRate: 3, SinkRate: 1.5},
	"limited2": {Kind: model.DoubleIntegrator, Dims: 2, Upright: true, Accel: 5, Speed: 1, SinkRate: 0.2},
	"limited3": {Kind: model.DoubleIntegrator, Dims: 3, Accel: 1.5, Speed: 2, ClimbRate: 1, SinkRate: 0.5},
}

func mustNew(t testing.TB, p model.Planning) *Steering {
	t.Helper()
	s, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// randomState draws states over three orders of magnitude. One in four is on a
// coarse grid, where paths degenerate.
func randomState(rng *rand.Rand, s *Steering) State {
	scale, snap := max(s.radius, 1)*math.Pow(10, 3*rng.Float64()-2), rng.IntN(4) == 0
	number := func(scale, grid float64) float64 {
		if snap {
			return grid * float64(rng.IntN(5)-2)
		}
		return scale * rng.NormFloat64()
	}
	vector := func(scale, grid float64) r3.Vector {
		return r3.Vector{X: number(scale, grid), Y: number(scale, grid), Z: float64(s.limits.Dims-2) * number(scale/3, grid/4)}
	}
	position, velocity := vector(scale, max(s.radius, 1)), vector(1, 1)
	if m, ok := s.Model.(double); ok {
		velocity = velocity.Mul(min(1, cruising/m.gauge(velocity)))
	}
	return s.State(model.Reference{Position: position, Velocity: velocity, Heading: number(5, math.Pi/2)})
}

// integrate flies a path's inputs with the textbook formulas, not with Piece.
func integrate(s *Steering, p *Path) (end State, length float64) {
	end = p.Start
	for _, in := range p.Inputs[:p.N] {
		t, h, v := in.Duration, end.Heading, s.limits.Speed
		length += t * p.Start.Velocity.Norm()
		switch {
		case !s.HasHeading():
			end.Position = end.Position.Add(end.Velocity.Mul(t)).Add(in.Accel.Mul(t * t / 2))
			end.Velocity = end.Velocity.Add(in.Accel.Mul(t))
		case in.TurnRate == 0:
			end.Position = end.Position.Add(r3.Vector{X: v * math.Cos(h), Y: v * math.Sin(h), Z: end.Velocity.Z}.Mul(t))
		default:
			end.Heading += in.TurnRate * t
			r := v / in.TurnRate
			end.Position = end.Position.Add(r3.Vector{
				X: r * (math.Sin(end.Heading) - math.Sin(h)), Y: r * (math.Cos(h) - math.Cos(end.Heading)), Z: end.Velocity.Z * t,
			})
		}
	}
	return end, length
}

func checkLimits(t *testing.T, limits model.Planning, r model.Reference) {
	t.Helper()
	ok := math.Abs(r.TurnRate) <= limits.TurnRate && r.Accel.Norm() <= limits.Accel
	switch ground := math.Hypot(r.Velocity.X, r.Velocity.Y); {
	case limits.Turns():
		ok = ok && ground <= limits.Speed && ground > limits.Speed*(1-1e-12) && math.Abs(r.Velocity.Z) <= limits.ClimbRate
	case limits.Speed > 0:
		up := r.Velocity.Z
		if limits.Upright {
			up = r.Velocity.Y
		}
		ok = ok && r.Velocity.Norm() <= limits.Speed && up <= cmp.Or(limits.ClimbRate, inf) && -up <= cmp.Or(limits.SinkRate, inf)
	}
	if !ok {
		t.Fatalf("%+v is past the limits %+v", r, limits)
	}
}

// checkPath holds a path to the properties that all steering shares.
func checkPath(t *testing.T, s *Steering, p *Path, from State, goal *Goal) {
	t.Helper()
	end, length := integrate(s, p)
	tol := 1e-9 * (1 + p.Cost)
	turned := math.Abs(math.Remainder(end.Heading-p.End.Heading, 2*math.Pi))
	if p.Start.Position != from.Position || p.Start.Heading != from.Heading || s.HasVelocity() && p.Start.Velocity != from.Velocity {
		t.Fatalf("%+v does not start at %+v", p, from)
	}
	if !(end.Position.Distance(p.End.Position) <= tol) || !(turned <= 1e-9) || s.HasVelocity() && !(end.Velocity.Distance(p.End.Velocity) <= tol) {
		t.Fatalf("%+v ends at %+v", p, end)
	}
	if s.HasVelocity() {
		length = p.Duration()
	}
	if !(math.Abs(length-p.Cost) <= tol) {
		t.Fatalf("%+v has a true cost of %g", p, length)
	}
	if least := s.Estimate(from, goal); !(least <= p.Cost+tol) {
		t.Fatalf("%+v costs less than the estimate %g for %+v", p, least, goal)
	}
	var buffer [MaxPieces]Piece
	for _, piece := range p.Pieces(&buffer) {
		checkLimits(t, s.limits, piece.Start)
		checkLimits(t, s.limits, piece.At(piece.Duration))
	}
	if at := p.At(inf).Position; !(at.Distance(end.Position) <= tol) {
		t.Fatalf("the pieces of %+v end at %v, not %v", p, at, end.Position)
	}
}

var rounds = flag.Int("rounds", 1, "multiplies the number of random paths")

func TestEveryPathEndsAtItsGoalWithinTheLimits(t *testing.T) {
	for name, limits := range fleet {
		t.Run(name, func(t *testing.T) {
			s, rng := mustNew(t, limits), rand.New(rand.NewPCG(1, 2))
			for range 25_000 * *rounds {
				from, to := randomState(rng, s), randomState(rng, s)
				margin := randomState(rng, s).Position.Abs().Mul(float64(rng.IntN(2)))
				goal := Goal{Box: Box{to.Position.Sub(margin), to.Position.Add(margin)}}
				var p Path
				if !s.Reach(&p, &from, to.Position, inf) || p.End.Position != to.Position {
					t.Fatalf("no path from %+v to %v", from, to.Position)
				}
				checkPath(t, s, &p, from, &goal)
				if !s.Connect(&p, &from, &to, inf) || p.End != to {
					t.Fatalf("no path from %+v to %+v", from, to)
				}
				goal.Headed, goal.Facing = s.HasHeading(), to
				if s.HasVelocity() && to.Velocity.Norm() > 0 {
					goal.Box = Box{from.Position, from.Position} // the estimate is for stopping
					from.Velocity = r3.Vector{}
					s.Connect(&p, &from, &to, inf)
				}
				checkPath(t, s, &p, from, &goal)
			}
		})
	}
}

func TestDoubleIntegratorBetweenMovingStates(t *testing.T) {
	s, rng := mustNew(t, fleet["double3"]), rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		from, to := randomState(rng, s), randomState(rng, s)
		var p Path
		s.Connect(&p, &from, &to, inf)
		end, _ := integrate(s, &p)
		if !(end.Position.Distance(to.Position)+end.Velocity.Distance(to.Velocity) <= 1e-9) {
			t.Fatalf("%+v ends at %+v", p, end)
		}
		checkLimits(t, s.limits, p.At(p.Cost/4))
		checkLimits(t, s.limits, p.At(p.Cost))
		// No shorter pair of equal times keeps to the limit.
		for k := 0.02; k < 0.99 && p.N > 0; k += 0.02 {
			tau := k * p.Cost / 2
			mid := to.Position.Sub(from.Position).Mul(1 / tau).Sub(from.Velocity.Add(to.Velocity).Mul(0.5))
			if max(mid.Distance(from.Velocity), mid.Distance(to.Velocity))/tau < s.limits.Accel*(1-1e-6) {
				t.Fatalf("%+v could take %g s", p, 2*tau)
			}
		}
	}
}

func TestRestToRestIsTimeOptimal(t *testing.T) {
	s := mustNew(t, fleet["double2"])
	var p Path
	s.Reach(&p, &State{}, r3.Vector{X: 3, Y: 4}, inf)
	if want := 2 * math.Sqrt(5/0.5); math.Abs(p.Cost-want) > 1e-7 {
		t.Errorf("it takes %g s, want %g", p.Cost, want)
	}
	from := State{Velocity: r3.Vector{X: 0.6, Y: -0.8}}
	p = s.Brake(from)
	checkPath(t, s, &p, from, &Goal{Box: Box{p.End.Position, p.End.Position}})
	if d := p.End.Position.Norm(); math.Abs(d-1) > 1e-12 {
		t.Errorf("it stops in %g m, want v²/2a = 1", d)
	}
}

func TestLimitOnlyPrunes(t *testing.T) {
	for name, limits := range fleet {
		s, rng := mustNew(t, limits), rand.New(rand.NewPCG(5, 6))
		for range 2000 {
			from, to := randomState(rng, s), randomState(rng, s)
			var p, q Path
			s.Connect(&p, &from, &to, inf)
			if !s.Connect(&q, &from, &to, p.Cost*1.001+1e-9) || q != p || s.Connect(&q, &from, &to, p.Cost) {
				t.Fatalf("%s: a limit changed %+v", name, p)
			}
		}
	}
}

func TestPieceLengthAndBoundsMatchSampling(t *testing.T) {
	for name, limits := range fleet {
		s, rng := mustNew(t, limits), rand.New(rand.NewPCG(7, 8))
		for range 150 {
			from, to := randomState(rng, s), randomState(rng, s)
			var p Path
			s.Connect(&p, &from, &to, inf)
			for _, piece := range p.Pieces(new([MaxPieces]Piece)) {
				box, length := sample(&piece)
				tol := 1e-4*length + 1e-9
				if got := piece.Length(); math.Abs(got-length) > tol {
					t.Fatalf("%s: %+v is %g long, want %g", name, piece, got, length)
				}
				if loose := box.Grown(tol); !piece.Within(&loose) {
					t.Fatalf("%s: %+v is not within %+v", name, piece, loose)
				}
				for side := range 6 {
					tight := box.Grown(tol)
					*[]*float64{&tight.Min.X, &tight.Max.X, &tight.Min.Y, &tight.Max.Y, &tight.Min.Z, &tight.Max.Z}[side] += 2 * tol * float64(1-side%2*2)
					if piece.Within(&tight) {
						t.Fatalf("%s: %+v is within %+v", name, piece, tight)
					}
				}
			}
		}
	}
}

func sample(p *Piece) (box Box, length float64) {
	n := 500 * (1 + int(math.Abs(p.Start.TurnRate*p.Duration)/4))
	last := p.Start.Position
	box = Box{last, last}
	for i := range n {
		q := p.At(p.Duration * float64(i+1) / float64(n)).Position
		box.Min = r3.Vector{X: min(box.Min.X, q.X), Y: min(box.Min.Y, q.Y), Z: min(box.Min.Z, q.Z)}
		box.Max = r3.Vector{X: max(box.Max.X, q.X), Y: max(box.Max.Y, q.Y), Z: max(box.Max.Z, q.Z)}
		length, last = length+q.Distance(last), q
	}
	return box, length
}

func TestNewNamesWhatIsWrong(t *testing.T) {
	for want, limits := range map[string]model.Planning{
		"unknown planning model": {Kind: "boat"},
		"3 dimensions":           {Kind: model.DubinsCar, Dims: 3, Speed: 1, TurnRate: 1},
		"climb rate":             {Kind: model.DubinsAirplane, Dims: 3, Speed: 1, TurnRate: 1},
		"speed":                  {Kind: model.SingleIntegrator, Dims: 2, Speed: math.NaN()},
		"acceleration":           {Kind: model.DoubleIntegrator, Dims: 2, Accel: inf},
		"must be finite":         {Kind: model.DoubleIntegrator, Dims: 3, Accel: 1, Speed: 1, SinkRate: math.NaN()},
		"vertical axis":          {Kind: model.SingleIntegrator, Dims: 2, Speed: 1, ClimbRate: 1},
	} {
		if _, err := New(limits); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", limits, err, want)
		}
	}
}

func BenchmarkConnect(b *testing.B) {
	for name, limits := range fleet {
		b.Run(name, func(b *testing.B) {
			s, rng := mustNew(b, limits), rand.New(rand.NewPCG(1, 2))
			var states [256]State
			for i := range states {
				states[i] = randomState(rng, s)
			}
			var p Path
			for i := uint8(0); b.Loop(); i++ {
				s.Connect(&p, &states[i], &states[i+1], inf)
			}
		})
	}
}
