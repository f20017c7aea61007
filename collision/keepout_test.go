package collision

import (
	"math"
	"testing"

	"github.com/golang/geo/r3"
)

func (r dice) ellipsoid(size float64) Ellipsoid {
	e := Ellipsoid{Center: r.unit().Mul(r.often(size/2, 2))}
	for i := range e.Axes {
		e.Axes[i] = r.unit().Mul(r.often(r.between(0, size), 4))
	}
	return e
}

func TestKeepoutHoldsEveryCornerAtEveryAttitude(t *testing.T) {
	t.Parallel()
	r := newDice(5)
	fleet := []vehicle{plane, windy, small, anyYaw, {body: vec(4, 1, 0), env: Envelope{Attitude: aligned(r3.Vector{}, vec(0, 0, 2.5))}}}
	for range 20 * *rounds {
		fleet = append(fleet, vehicle{
			env:  Envelope{r.ellipsoid(r.spread(0.01, 2)), r.ellipsoid(r.spread(0.01, 2)), r.IntN(4) == 0},
			body: vec(r.often(r.spread(0.1, 4), 8), r.often(r.spread(0.1, 4), 8), r.often(r.spread(0.1, 1), 4)),
		})
	}
	for i, v := range fleet {
		k := v.keepout()
		var corners []r3.Vector
		for n := range 4000 {
			u := r.unit().Mul(min(1, float64(n%2)+r.Float64()))
			corners = append(corners, bodyCorners(v.body, pointOf(v.env.Attitude, u))...)
		}
		set, bounds := sum(ellipsoidSet(v.env.Position), cloud(corners...)), k.Bounds()
		for _, d := range append(spiral(400), vec(0, 0, 1), vec(1, 0, 0), vec(0, -1, 0)) {
			yaw := 0.0
			if v.env.AnyYaw {
				yaw = r.between(0, 7)
			}
			p := posed(set, r3.Vector{}, yaw)(d)
			if out := p.Sub(k.spatial[0].support(d)).Dot(d); out > 1e-9 {
				t.Fatalf("vehicle %d sticks out by %g m along %v", i, out, d)
			}
			if bounds.closest(p).Distance(p) > 1e-9 || math.Hypot(p.X, p.Y) > k.Radius()+1e-9 {
				t.Fatalf("vehicle %d: %v is outside %v or radius %g", i, p, bounds, k.Radius())
			}
		}
	}
}

func TestKeepoutIsTheRoundedCylinderWhereThereIsOne(t *testing.T) {
	t.Parallel()
	for _, anyYaw := range []bool{false, true} {
		env := Poses{Envelope{Position: aligned(r3.Vector{}, vec(9, 9, 9)), AnyYaw: anyYaw}, RoundedCylinder{Radius: 2, HalfHeight: 1, Rounding: 0.5}}
		k := NewKeepoutOf(env, r3.Vector{}, r3.Vector{})
		for _, d := range append(spiral(400), vec(0, 0, 1), vec(1, 0, 0)) {
			want := 2*math.Hypot(d.X, d.Y) + math.Abs(d.Z) + 0.5
			if got := k.spatial[0].support(d).Dot(d); got < want-1e-9 || got > want+0.01 || math.Abs(env.Furthest(d).Dot(d)-want) > 1e-9 {
				t.Fatalf("along %v the keepout reaches %g, and the solid %g", d, got, want)
			}
		}
		env.Within.Rounding = math.NaN()
		if !math.IsInf(NewKeepoutOf(env, r3.Vector{}, r3.Vector{}).Radius(), 1) {
			t.Error("a NaN does not block the keepout")
		}
	}
}

func TestCoreIsInsideItsPart(t *testing.T) {
	t.Parallel()
	for _, v := range vehicles {
		k := v.keepout()
		for _, p := range append(k.spatial, k.planar...) {
			core := ellipsoidSet(aligned(p.centre, vec(1/p.coreScale.X, 1/p.coreScale.Y, 1/p.coreScale.Z)))
			for _, d := range spiral(5000) {
				if out := core(d).Sub(p.support(d)).Dot(d); out > 1e-8 {
					t.Fatalf("%s: the core sticks out by %g m", v.name, out)
				}
			}
		}
	}
}

func TestPartInsideAnotherIsDropped(t *testing.T) {
	t.Parallel()
	swallowed := plane
	swallowed.clearance = vec(0.5, 0.5, 0.5)
	for _, c := range []struct {
		v     vehicle
		parts int
	}{{wide, 1}, {swallowed, 1}, {cross, 2}} {
		if got := len(c.v.keepout().spatial); got != c.parts {
			t.Errorf("%s has %d parts, want %d", c.v.name, got, c.parts)
		}
	}
	k := wide.keepout()
	if b := k.Bounds(); b.Max.Distance(wide.clearance) > 1e-12 || math.Abs(k.Radius()-6.6) > 0.003 {
		t.Errorf("bounds %v and radius %g are not the clearance's", b, k.Radius())
	}
}
