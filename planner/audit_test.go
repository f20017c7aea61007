package planner_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// patient keeps a loaded machine from deciding a test.
var patient = planner.Options{TimeLimit: time.Minute}

// mustSolve plans a scene, and audits the plan.
func mustSolve(t *testing.T, scene *scenarios.Scene, b planner.Bound) planner.Result {
	t.Helper()
	result := solve(t, newPlanner(scene, b), scene, patient)
	audit(t, scene, b, result)
	return result
}

// audit holds a result to the package's promise. It samples the plan, and shares
// no code with the checks that the planner made.
func audit(t *testing.T, scene *scenarios.Scene, b planner.Bound, result planner.Result) {
	t.Helper()
	if result.Status != planner.Solved {
		t.Fatalf("%s: %v: %s", scene.Name, result.Status, result.Reason)
	}
	plan, limits := result.Plan, b.Planning()
	if first := plan.At(0); first.Position != scene.Start.Position || limits.Turns() && first.Heading != scene.Start.Heading ||
		limits.Kind == model.DoubleIntegrator && first.Velocity != scene.Start.Velocity {
		t.Fatalf("%s: the plan begins at %+v", scene.Name, first)
	}
	if len(result.Visits) != len(scene.Via) {
		t.Fatalf("%s: %d visits for %d goals on the way", scene.Name, len(result.Visits), len(scene.Via))
	}
	for i, when := range result.Visits {
		if i > 0 && when < result.Visits[i-1] || !inGoal(plan.At(when), scene.Via[i], 1e-6) {
			t.Fatalf("%s: visit %d, at %g s, is to %+v", scene.Name, i, when, plan.At(when))
		}
	}
	if last := plan.At(plan.Duration()); !inGoal(last, scene.Goal, 0) || limits.Kind == model.DoubleIntegrator && last.Velocity.Norm() > 0 {
		t.Fatalf("%s: the plan ends at %+v", scene.Name, last)
	}
	auditMotion(t, scene, limits, plan)
	auditRoom(t, scene, b, plan)
	if err := plan.Check(scene, b); err != nil {
		t.Fatalf("%s: %v", scene.Name, err)
	}
	if _, err := planner.NewPlan(limits, plan.Segments()); err != nil {
		t.Fatalf("%s: %v", scene.Name, err)
	}
}

func inBox(p, low, high r3.Vector, slack float64) bool {
	below, above := low.Sub(p), p.Sub(high)
	return max(below.X, below.Y, below.Z, above.X, above.Y, above.Z) <= slack
}

func inGoal(r model.Reference, g scenarios.Goal, slack float64) bool {
	return inBox(r.Position, g.Min, g.Max, slack) && (g.Heading == nil || math.Abs(math.Remainder(r.Heading-*g.Heading, 2*math.Pi)) < 1e-9)
}

// auditMotion checks by differences that the plan is a motion of its model, in
// steps that are short across each break, where a jump would show.
func auditMotion(t *testing.T, scene *scenarios.Scene, limits model.Planning, plan *planner.Plan) {
	t.Helper()
	step := func(from, to float64) float64 {
		a, b, dt := plan.At(from), plan.At(to), to-from
		d, slack := b.Position.Sub(a.Position), 1e-7
		ok := inBox(b.Position, scene.Region.Min, scene.Region.Max, 0)
		switch limits.Kind {
		case model.SingleIntegrator:
			ok = ok && d.Norm() <= limits.Speed*dt+slack
		case model.DoubleIntegrator:
			ok = ok && b.Velocity.Distance(a.Velocity) <= limits.Accel*dt+slack && d.Distance(a.Velocity.Mul(dt)) <= limits.Accel*dt*dt/2+slack
		default:
			drift := math.Hypot(d.X-limits.Speed*dt*math.Cos(a.Heading), d.Y-limits.Speed*dt*math.Sin(a.Heading))
			ok = ok && drift <= limits.Speed*limits.TurnRate*dt*dt/2+slack &&
				math.Abs(b.Heading-a.Heading) <= limits.TurnRate*dt+1e-9 && math.Abs(d.Z) <= limits.ClimbRate*dt+slack
		}
		if !limits.Turns() && limits.Dims == 3 {
			keeps := func(moved, limit float64) bool { return limit == 0 || moved <= limit*dt+slack }
			ok = ok && keeps(d.Norm(), limits.Speed) && keeps(d.Z, limits.ClimbRate) && keeps(-d.Z, limits.SinkRate)
		}
		if !ok {
			t.Fatalf("%s: in %g s the plan goes from %+v to %+v", scene.Name, dt, a, b)
		}
		return d.Norm()
	}
	const steps = 1000
	length := 0.0
	for i := range steps {
		length += step(plan.Duration()*float64(i)/steps, plan.Duration()*float64(i+1)/steps)
	}
	if length > plan.Length()+1e-5 || length < 0.99*plan.Length() {
		t.Fatalf("%s: the plan's chords add up to %g m, and its length is %g m", scene.Name, length, plan.Length())
	}
	for _, when := range plan.Breaks() {
		step(max(when-1e-6, 0), min(when+1e-6, plan.Duration()))
	}
}

// auditRoom puts the body at poses on the edge of the bound, and measures its distance to every solid.
func auditRoom(t *testing.T, scene *scenarios.Scene, b planner.Bound, plan *planner.Plan) {
	t.Helper()
	var world collision.World
	world.Reset(collision.Space{Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling, Planar: scene.Planar, Upright: b.Planning().Upright})
	rng, env := rand.New(rand.NewPCG(1, 2)), collision.PosesOf(b)
	unit := func() r3.Vector {
		return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Normalize()
	}
	edge := func(e collision.Ellipsoid) r3.Vector {
		u := unit()
		return e.Center.Add(e.Axes[0].Mul(u.X)).Add(e.Axes[1].Mul(u.Y)).Add(e.Axes[2].Mul(u.Z))
	}
	const samples = 1500
	for i := range samples + 1 {
		at := plan.At(plan.Duration() * float64(i) / samples)
		if env.AnyYaw {
			at.Heading = 2 * math.Pi * rng.Float64()
		}
		off, attitude := edge(env.Position), edge(env.Attitude).Add(r3.Vector{Z: at.Heading})
		if env.Within != (collision.RoundedCylinder{}) {
			off = env.Furthest(unit())
		}
		sin, cos := math.Sincos(at.Heading)
		centre := at.Position.Add(r3.Vector{X: cos*off.X - sin*off.Y, Y: sin*off.X + cos*off.Y, Z: off.Z})
		if gap, nearest := world.BodyDistance(scene.Body, centre, attitude); gap <= 0 {
			t.Fatalf("%s: at %v the body touches solid %d", scene.Name, centre, nearest.Obstacle)
		}
	}
}
