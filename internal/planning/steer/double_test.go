package steer

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
)

var multirotor = model.Planning{Kind: model.DoubleIntegrator, Dims: 3, Accel: 2, Speed: 6, ClimbRate: 3, SinkRate: 1.5}

// From rest to rest along a line, the least time is distance/speed + speed/accel.
func TestALongLegCruisesAtItsLimit(t *testing.T) {
	s := mustNew(t, multirotor)
	for to, speed := range map[r3.Vector]float64{{X: 100}: 6, {Z: 100}: 3, {Z: -100}: 1.5, {X: 80, Z: -60}: 2.5, {X: 96, Z: 28}: 6} {
		var p Path
		s.Reach(&p, &State{}, to, inf)
		followed, _ := s.Follow(nil, State{}, []r3.Vector{{}, to}, true, anywhere)
		for _, cost := range []float64{p.Cost, followed[0].Cost} {
			if want := 100/speed + speed/2; math.Abs(cost/want-1) > 1e-4 {
				t.Errorf("to %v takes %g s, want %g", to, cost, want)
			}
		}
	}
}

func TestAPieceIsHeldToEachSpeedAtBothEnds(t *testing.T) {
	single := multirotor
	single.Kind, single.Accel = model.SingleIntegrator, 0
	for want, v := range map[string]r3.Vector{"speed": {X: 6}, "climb rate": {Z: 3}, "sink rate": {Z: -1.5}} {
		past, push := v.Mul(1+1e-15), v.Normalize()
		for _, c := range []struct {
			limits model.Planning
			start  model.Reference
			keeps  bool
		}{
			{single, model.Reference{Velocity: v}, true},
			{single, model.Reference{Velocity: past}, false},
			{multirotor, model.Reference{Velocity: v.Sub(push), Accel: push}, true},
			{multirotor, model.Reference{Velocity: past.Sub(push), Accel: push}, false},
			{multirotor, model.Reference{Velocity: past, Accel: push.Mul(-1)}, false},
		} {
			if err := mustNew(t, c.limits).Admit(&Piece{c.start, 1}); (err == nil) != c.keeps || err != nil && !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: %v", c.start, err)
			}
		}
		if mustNew(t, multirotor).Connect(new(Path), &State{}, &State{Velocity: past}, inf) {
			t.Errorf("there is a path to the velocity %v", past)
		}
	}
}

func anywhere(*Path) bool { return true }

// checkFlown holds paths to being one motion within the limits, from a state to rest at a point, and returns their time.
func checkFlown(t *testing.T, s *Steering, paths []Path, from State, to r3.Vector) (seconds float64) {
	t.Helper()
	for i := range paths {
		p := &paths[i]
		for _, piece := range p.Pieces(new([MaxPieces]Piece)) {
			checkLimits(t, s.limits, piece.Start)
			checkLimits(t, s.limits, piece.At(piece.Duration))
		}
		end, _ := integrate(s, p)
		if p.Start != from || p.Cost != p.Duration() || !(end.Position.Distance(p.End.Position) < 1e-11 && end.Velocity.Distance(p.End.Velocity) < 1e-12) {
			t.Fatalf("%+v goes from %+v to %+v", p, from, end)
		}
		from, seconds = p.End, seconds+p.Cost
	}
	if from != (State{Position: to}) {
		t.Fatalf("the paths end at %+v, not at rest at %v", from, to)
	}
	return seconds
}

func TestEveryPolylineIsFlownWithinTheLimits(t *testing.T) {
	for name, limits := range fleet {
		if limits.Kind != model.DoubleIntegrator {
			continue
		}
		s, rng := mustNew(t, limits), rand.New(rand.NewPCG(3, 4))
		for range 1500 {
			from := randomState(rng, s)
			corners := []r3.Vector{s.Brake(from).End.Position}
			for range rng.IntN(8) {
				corners = append(corners, corners[len(corners)-1].Add(randomState(rng, s).Position))
			}
			stops, _ := s.Follow(nil, from, corners, false, anywhere)
			slowest, passed := checkFlown(t, s, stops, from, corners[len(corners)-1]), map[Path]bool{}
			blocked := rng.Float64() * float64(rng.IntN(2))
			paths, ok := s.Follow(nil, from, corners, true, func(p *Path) bool {
				passed[*p] = passed[*p] || p.End.Velocity == (r3.Vector{}) && (p.Start == from || p.Start.Velocity == r3.Vector{}) || rng.Float64() >= blocked
				return passed[*p]
			})
			if !ok {
				t.Fatalf("%s: no way along %v", name, corners)
			}
			for _, p := range paths {
				if !passed[p] && p.N > 0 {
					t.Fatalf("%s: %+v was not found free", name, p)
				}
			}
			if seconds := checkFlown(t, s, paths, from, corners[len(corners)-1]); blocked == 0 && seconds > slowest*(1+1e-9) {
				t.Fatalf("%s: along %v from %+v, rounding takes %g s and stopping %g s", name, corners, from, seconds, slowest)
			}
		}
	}
}

func TestAnEarlyCornerIsTakenOnlyIfThereIsRoomToTurn(t *testing.T) {
	s, rng, taken := mustNew(t, multirotor), rand.New(rand.NewPCG(5, 6)), 0
	const tries = 1500
	for range tries {
		from := randomState(rng, s)
		ahead := s.Brake(from).End.Position.Sub(from.Position)
		corners := []r3.Vector{from.Position.Add(ahead.Mul(0.05 + 0.9*rng.Float64()))}
		for range rng.IntN(4) {
			corners = append(corners, corners[len(corners)-1].Add(ahead.Mul(2*rng.Float64())).Add(randomState(rng, s).Position.Normalize().Mul(ahead.Norm()/3)))
		}
		if paths, ok := s.Follow(nil, from, corners, true, anywhere); ok {
			checkFlown(t, s, paths, from, corners[len(corners)-1])
			taken++
		}
	}
	if taken < tries/10 || taken > 9*tries/10 {
		t.Errorf("%d of %d were taken", taken, tries)
	}
}

// avoiding samples a path against a solid.
func avoiding(solid func(r3.Vector) bool) func(*Path) bool {
	return func(p *Path) bool {
		for i := range 501 {
			if solid(p.At(p.Duration() * float64(i) / 500).Position) {
				return false
			}
		}
		return true
	}
}

// The polyline grazes the corner of a block, as a shortest one does.
func TestACornerIsTakenAsFastAsItsRoomAllows(t *testing.T) {
	s, corners := mustNew(t, multirotor), []r3.Vector{{X: -60}, {}, {Y: 60}}
	block := func(p r3.Vector) bool { return p.X < -1e-3 && p.Y > 1e-3 }
	last := math.Inf(1)
	for _, c := range []struct {
		name  string
		solid func(r3.Vector) bool
		least float64 // m/s
	}{
		{"the open", func(r3.Vector) bool { return false }, 5.999},
		{"a block", block, 4},
		{"a street", func(p r3.Vector) bool { return block(p) || p.X > 0.3 || p.Y < -0.3 }, 1.2},
		{"a pipe", func(p r3.Vector) bool { return block(p) || p.X > 1e-3 || p.Y < -1e-3 }, 0},
	} {
		from := State{Position: corners[0]}
		paths, ok := s.Follow(nil, from, corners, true, avoiding(c.solid))
		if !ok {
			t.Fatalf("there is no way through %s", c.name)
		}
		checkFlown(t, s, paths, from, corners[2])
		if speed := paths[0].End.Velocity.Norm(); speed < c.least || speed >= last {
			t.Errorf("in %s, the corner is taken at %g m/s", c.name, speed)
		}
		last = paths[0].End.Velocity.Norm()
	}
}

// On a circle, the acceleration allows a speed of √(accel radius).
func TestAFinePolygonIsFlownAsACircle(t *testing.T) {
	s := mustNew(t, multirotor)
	var corners []r3.Vector
	for i := range 200 {
		sin, cos := math.Sincos(float64(i) / 10)
		corners = append(corners, r3.Vector{X: 8 * cos, Y: 8 * sin})
	}
	paths, _ := s.Follow(nil, State{Position: corners[0]}, corners, true, anywhere)
	if speed := paths[100].End.Velocity.Norm(); math.Abs(speed-4) > 0.02 {
		t.Errorf("the speed is %g m/s", speed)
	}
}

func TestOnlyAModelThatStopsFollowsAPolylineAndOnlyIfItIsFree(t *testing.T) {
	corners := []r3.Vector{{}, {X: 3}, {X: 3}, {X: 3, Y: 4}}
	for name, limits := range fleet {
		s := mustNew(t, limits)
		paths, ok := s.Follow(nil, State{}, corners, true, anywhere)
		if ok != s.Stops() || ok && (len(paths) != 2 || paths[1].End.Position != corners[3]) {
			t.Errorf("%s: %v, with %+v", name, ok, paths)
		}
		if paths, ok = s.Follow(nil, State{}, corners, true, avoiding(func(p r3.Vector) bool { return p.Y > 3 })); ok || len(paths) > 0 {
			t.Errorf("%s follows a polyline that is blocked", name)
		}
	}
}
