package collision

import (
	"flag"
	"math"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random cases")

// allowance is what a check may give away, in metres.
func (v vehicle) allowance() float64 {
	size := v.body.Norm()/2 + v.clearance.Norm() + v.env.Position.Axes[0].Norm()
	numerical := min(0.003, 0.003*size+1e-4)
	if v.env.Attitude.Axes == [3]r3.Vector{} || v.name == wide.name {
		return numerical
	}
	return numerical + 0.01*v.body.Norm()/2
}

// brink slides a motion from a blocked start until it is free, and returns a start that only just is.
func brink(free func(r3.Vector) bool, blocked, step r3.Vector) r3.Vector {
	for ; !free(blocked.Add(step)); step = step.Mul(1.3) {
		blocked = blocked.Add(step)
	}
	nearest := blocked.Add(step)
	for range 40 {
		if middle := blocked.Add(nearest).Mul(0.5); free(middle) {
			nearest = middle
		} else {
			blocked = middle
		}
	}
	return nearest
}

// Where a verdict flips, brute force must find a gap, and only a small one.
func TestVerdictFlipsJustShortOfContact(t *testing.T) {
	t.Parallel()
	for seed, v := range vehicles {
		t.Run(v.name, func(t *testing.T) {
			r, k, worst := newDice(uint64(seed)), v.keepout(), 0.0
			sets := map[bool][]convex{false: v.sets(false), true: v.sets(true)}
			cases := 60
			if v.env.Attitude != (Ellipsoid{}) || v.env.AnyYaw {
				cases = 12 // their oracle is slow
			}
			for i := range cases / 4 * *rounds {
				planar, place := i%4 == 3, farOut.Mul(float64(r.IntN(2)))
				s, j := r.specimen(place), r.journey()
				w := worldIn(Space{Obstacles: []Obstacle{{Shape: s.shape}}, Planar: planar})
				free := func(from r3.Vector) bool { return j.free(w, k, place.Add(from)) }
				p, heading := j.at(r.Float64())
				toward, away := s.approach(r.unit()), s.approach(r.unit())
				touching := s.pieces[0](toward).Sub(posed(sets[planar][0], p, heading)(r.unit()))
				if free(touching) {
					t.Fatalf("case %d: a motion that touches %v is called free", i, s.shape)
				}
				nearest := brink(free, touching, away.Mul(0.3))
				g := j.leastGap(sets[planar], s.pieces, nearest, planar)
				if worst = max(worst, g); g <= 0 || g > v.allowance() {
					t.Errorf("case %d: the verdict on %v flips at a gap of %g m", i, s.shape, g)
				}
			}
			t.Logf("gives away at most %.2f mm", 1000*worst)
		})
	}
}

func (j journey) leastGap(sets, solids []convex, from r3.Vector, planar bool) float64 {
	solids = append([]convex(nil), solids...)
	if planar {
		for i := range solids {
			solids[i] = flattened(solids[i])
		}
	}
	return leastGap(sets, solids, func(t float64) (r3.Vector, float64) {
		p, heading := j.at(t)
		if p = p.Add(from); planar {
			p.Z = 0
		}
		return p, heading
	})
}

// Each case has a point that is in both the sweep and the obstacle, mostly on the surface of both.
func TestNoTouchingMotionIsFree(t *testing.T) {
	t.Parallel()
	for seed, v := range vehicles {
		r, k := newDice(uint64(100+seed)), v.keepout()
		sets := map[bool][]convex{false: v.sets(false), true: v.sets(true)}
		var w World
		for i := range 2500 * *rounds {
			planar, place := i%4 == 3, farOut.Mul(float64(r.IntN(2)))
			s, j, d := r.specimen(place), r.journey(), r.unit()
			w.Reset(Space{Obstacles: []Obstacle{{Shape: s.shape}}, Planar: planar})
			when := clamp(r.between(-0.2, 1.2), 0, 1)
			p, heading := j.at(when)
			if later, _ := j.at(when + 1e-6); i%2 == 0 { // graze
				along := later.Sub(p).Normalize()
				d = d.Sub(along.Mul(d.Dot(along)))
			}
			piece := s.pieces[r.IntN(len(s.pieces))]
			shared := piece(d.Mul(-1))
			if i%3 == 0 {
				shared = shared.Add(piece(r.unit())).Add(piece(r.unit())).Mul(1.0 / 3)
			}
			own := posed(sets[planar][r.IntN(len(sets[planar]))], p, heading)(d)
			if j.free(&w, k, place.Add(shared.Sub(own))) {
				t.Fatalf("%s, case %d: a motion that touches %v is called free", v.name, i, s.shape)
			}
		}
	}
}

func TestFloorAndCeiling(t *testing.T) {
	t.Parallel()
	r, k := newDice(1), offCentre.keepout()
	floor, ceiling := -100.0, 200.0
	for i := range 200 * *rounds {
		planar, up := i%2 == 0, vec(0, 0, 1)
		if planar {
			up = vec(0, 1, 0)
		}
		level := ceiling
		if i%4 < 2 {
			up, level = up.Mul(-1), -floor
		}
		w, j := worldIn(Space{Floor: &floor, Ceiling: &ceiling, Planar: planar, Upright: true}), r.journey()
		from := brink(func(p r3.Vector) bool { return j.free(w, k, p) }, up.Mul(level+3), up.Mul(-0.3))
		least, set := math.Inf(1), offCentre.sets(planar)[0]
		for n := range 4001 {
			p, heading := j.at(float64(n) / 4000)
			least = min(least, level-posed(set, p.Add(from), heading)(up).Dot(up))
		}
		if least <= 0 || least > 0.002 {
			t.Errorf("case %d: the verdict flips at a gap of %g m", i, least)
		}
	}
	if w := worldIn(Space{Floor: &ceiling, Planar: true}); !w.PoseFree(k, r3.Vector{}, 0) {
		t.Error("a level planar world has a floor")
	}
}

// scatter fills a square with shapes of all kinds and sizes.
func (r dice) scatter(n int, side float64) (obstacles []Obstacle) {
	for range n {
		obstacles = append(obstacles, Obstacle{Shape: r.specimen(r.place(side)).shape})
	}
	return obstacles
}

func (r dice) place(side float64) r3.Vector {
	return farOut.Add(vec(r.between(0, side), r.between(0, side), r.between(0, 30)))
}

func TestIndexAgreesWithEachObstacleAlone(t *testing.T) {
	t.Parallel()
	r, k := newDice(2), plane.keepout()
	var all World
	for _, n := range []int{5000, 9, 64, 65, 700, 1} {
		side := 30 * math.Sqrt(float64(n))
		obstacles := r.scatter(n, side)
		all.Reset(Space{Obstacles: obstacles})
		alone := make([]World, n)
		for i := range alone {
			alone[i].Reset(Space{Obstacles: obstacles[i : i+1]})
		}
		blocked := 0
		for range 300 {
			j, from, attitude := r.journey(), r.place(side), r.unit()
			free, least := true, math.Inf(1)
			for i := range alone {
				d, _ := alone[i].BodyDistance(plane.body, from, attitude)
				free, least = free && j.free(&alone[i], k, from), min(least, d)
			}
			if j.free(&all, k, from) != free {
				t.Fatalf("%d obstacles: free should be %v", n, free)
			}
			d, c := all.BodyDistance(plane.body, from, attitude)
			if named, _ := alone[c.Obstacle].BodyDistance(plane.body, from, attitude); math.Abs(d-least) > 1e-6 || math.Abs(named-d) > 1e-6 {
				t.Fatalf("%d obstacles: distance %g to one that is %g away, want %g", n, d, named, least)
			}
			if !free {
				blocked++
			}
		}
		if n > 1 && (blocked < 5 || blocked > 295) {
			t.Errorf("%d obstacles: %d of 300 blocked tells little", n, blocked)
		}
	}
}

func circle(centre r2.Point, radius float64, n int) (ring []r2.Point) {
	for i := range n {
		ring = append(ring, centre.Add(xy(spin(vec(radius, 0, 0), 2*math.Pi*float64(i)/float64(n)))))
	}
	return ring
}

func TestPrismOfThousandsOfVertices(t *testing.T) {
	t.Parallel()
	r, k, c := newDice(3), ball.keepout(), xy(farOut)
	w := worldOf(Prism{circle(c, 100, 5000), [][]r2.Point{circle(c, 40, 3000)}, r1.Interval{Lo: 0, Hi: 20}})
	for range 3000 {
		radius, z := r.between(0, 120), r.between(-5, 25)
		p := lift(c, z).Add(spin(vec(radius, 0, 0), r.between(0, 7)))
		want := math.Hypot(max(0, 40-radius, radius-100), max(0, -z, z-20))
		if got, _ := w.BodyDistance(r3.Vector{}, p, r3.Vector{}); math.Abs(got-want) > 1e-4 {
			t.Fatalf("radius %g, z %g: distance %g, want %g", radius, z, got, want)
		}
		if math.Abs(want-1) > 0.002 && w.PoseFree(k, p, 0) != (want > 1) {
			t.Fatalf("radius %g, z %g: wrong verdict at %g m", radius, z, want)
		}
	}
}

func TestBodyDistanceAgainstOracle(t *testing.T) {
	t.Parallel()
	r := newDice(4)
	for i := range 3000 * *rounds {
		planar, place := i%4 == 3, farOut.Mul(float64(r.IntN(2)))
		s, body := r.specimen(place), vec(r.often(r.spread(0.1, 4), 8), r.often(r.spread(0.1, 4), 8), r.often(0.5, 8))
		centre := s.pieces[0](s.approach(r.unit())).Add(r.unit().Mul(r.spread(0.1, 50)))
		attitude := vec(r.often(r.between(-3, 3), 3), r.often(r.between(-3, 3), 3), r.often(r.between(-3, 3), 3))
		w := worldIn(Space{Obstacles: []Obstacle{{Shape: s.shape}}, Planar: planar})
		got, _ := w.BodyDistance(body, place.Add(centre), attitude)
		set, want := posed(cloud(bodyCorners(body, attitude)...), centre, 0), math.Inf(1)
		for _, piece := range s.pieces {
			if planar {
				set, piece = flattened(posed(cloud(bodyCorners(body, vec(0, 0, attitude.Z))...), centre, 0)), flattened(piece)
			}
			want = min(want, gap(set, piece, want, &r3.Vector{X: 1}))
		}
		if got > want+2e-8 || got < want-1e-6 {
			t.Errorf("case %d: distance to %v is %.9f, want %.9f", i, s.shape, got, want)
		}
	}
}

func TestCoveredGoalsHaveNoFreePose(t *testing.T) {
	t.Parallel()
	for seed, v := range vehicles {
		r, k, covered := newDice(uint64(200+seed)), v.keepout(), 0
		for i := range 300 * *rounds {
			floor, ceiling := farOut.Z+2, farOut.Z+28
			if i%4 == 3 {
				floor, ceiling = farOut.Y+2, farOut.Y+28
			}
			w := worldIn(Space{Obstacles: r.scatter(8, 30), Floor: &floor, Ceiling: &ceiling, Planar: i%4 >= 2, Upright: i%4 == 3})
			corner, size := r.place(30), r.unit().Abs().Mul(r.often(r.spread(0.1, 15), 8))
			if !w.Buries(k, Box{corner, corner.Add(size)}) {
				continue
			}
			covered++
			for range 100 {
				share := vec(clamp(r.between(-1, 2), 0, 1), clamp(r.between(-1, 2), 0, 1), clamp(r.between(-1, 2), 0, 1))
				if w.PoseFree(k, corner.Add(scaled(size, share)), r.between(0, 7)) {
					t.Fatalf("%s, case %d: a covered goal has a free pose", v.name, i)
				}
			}
		}
		if covered < 20 {
			t.Errorf("%s: only %d goals were covered", v.name, covered)
		}
	}
}
