package replan_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// sideOn is a double integrator in a plane.
var sideOn = sync.OnceValues(func() (*bounds.Bound, error) { return bounds.Load("pvtol6") })

var ring = replan.Sensor{Azimuth: r1.Interval{Lo: -math.Pi, Hi: math.Pi}, Columns: 360, Range: 30}

// scanned is a pilot that knows none of the boxes around it.
type scanned struct {
	*replan.Pilot
	t     *testing.T
	boxes []collision.Obstacle
	now   float64
}

func point(x, y float64) scenarios.Goal {
	return scenarios.Goal{Min: r3.Vector{X: x, Y: y}, Max: r3.Vector{X: x, Y: y}}
}

func tryScanned(t *testing.T, opts replan.Options, goals ...scenarios.Goal) (*replan.Pilot, error) {
	t.Helper()
	b, err := sideOn()
	if err != nil {
		t.Fatal(err)
	}
	opts.Search = patient
	return replan.New(t.Context(), &scenarios.Scene{
		Model: "pvtol6", Planar: true, Body: r3.Vector{X: 0.5, Y: 0.15}, Via: goals[:len(goals)-1], Goal: goals[len(goals)-1],
		Region: collision.Box{Min: r3.Vector{X: -2, Y: -5}, Max: r3.Vector{X: 20, Y: 10}},
	}, b, opts)
}

func newScanned(t *testing.T, boxes []collision.Obstacle, goals ...scenarios.Goal) *scanned {
	t.Helper()
	p, err := tryScanned(t, replan.Options{Range: 1, Thinnest: 0.3, Cell: 0.1}, goals...)
	if err != nil {
		t.Fatal(err)
	}
	return &scanned{Pilot: p, t: t, boxes: boxes}
}

func (s *scanned) look() replan.Scan {
	scan := replan.Scan{Sensor: ring, Time: s.now, Position: s.At(s.now).Position, Orientation: [4]float64{1}}
	for i := range ring.Columns {
		y, x := math.Sincos((float64(i)+0.5)*math.Pi/180 - math.Pi)
		least := ring.Range
		for _, o := range s.boxes {
			b := o.Shape.(collision.Box)
			low, high := b.Min.Sub(scan.Position), b.Max.Sub(scan.Position)
			if in := r1.IntervalFromPoint(low.X / x).AddPoint(high.X / x).Intersection(r1.IntervalFromPoint(low.Y / y).AddPoint(high.Y / y)); !in.IsEmpty() && in.Lo > 0 {
				least = min(least, in.Lo)
			}
		}
		scan.Points = append(scan.Points, r3.Vector{X: x, Y: y}.Mul(least))
	}
	return scan
}

func (s *scanned) take(scan replan.Scan) replan.Result {
	s.t.Helper()
	if err := s.Scan(scan); err != nil {
		s.t.Fatal(err)
	}
	result, err := s.Replan(s.t.Context())
	if err != nil {
		s.t.Fatal(err)
	}
	return result
}

func (s *scanned) end() r3.Vector { return s.Course().At(1e9).Position }

// fly scans and replans for so many seconds, or until the course arrives. Every course must keep the body in free space and off the boxes.
func (s *scanned) fly(seconds float64) (result replan.Result) {
	s.t.Helper()
	var world collision.World
	world.Reset(collision.Space{Obstacles: s.boxes, Planar: true})
	for until, half := s.now+seconds, (r3.Vector{X: 0.25, Y: 0.075}); s.now < until && result.Status != replan.Arriving; s.now += 0.2 {
		result = s.take(s.look())
		begins, _ := s.Course().Hold()
		for k := 0.0; k <= 20; k++ {
			at := s.Course().At(s.now + k/20*max(begins-s.now, 0)).Position
			if body := (collision.Box{Min: at.Sub(half), Max: at.Add(half)}); !s.Free(body) || !world.BoxFree(body) {
				s.t.Fatalf("the course of %.1f s passes %v", s.now, at)
			}
		}
	}
	return result
}

func TestTheCourseStopsShortOfWhatIsHidden(t *testing.T) {
	t.Parallel()
	s := newScanned(t, []collision.Obstacle{box("wall", 3, -9, 3.3, 2), box("hidden", 4.5, 0, 5.5, 2.5)}, point(9, 0))
	if r := s.take(s.look()); r.Status != replan.Advancing || s.end().X > 3.5 || s.end().X < 1 || len(r.Hoped) == 0 {
		t.Fatalf("%v, to %v", r.Status, s.end())
	}
	if r := s.fly(60); r.Status != replan.Arriving || s.end().Distance(point(9, 0).Min) > 1e-9 {
		t.Errorf("%v at %v: %s", r.Status, s.end(), r.Reason)
	}
}

func TestGoalsAreVisitedInOrderAndMayChange(t *testing.T) {
	t.Parallel()
	s := newScanned(t, []collision.Obstacle{box("post", 2, 1, 2.3, 2)}, point(4, 3), point(0, 3), point(15, 0))
	for _, via := range []scenarios.Goal{point(4, 3), point(0, 3)} {
		for s.At(s.now).Position.Distance(via.Min) > 0.05 {
			if s.fly(0.1); s.now > 60 {
				t.Fatalf("%v is not visited", via.Min)
			}
		}
	}
	s.fly(2)
	if err := s.Update(replan.Change{Goals: []scenarios.Goal{point(0, -3)}}); err != nil {
		t.Fatal(err)
	}
	if r := s.fly(60); r.Status != replan.Arriving || s.end().Distance(point(0, -3).Min) > 1e-9 {
		t.Errorf("%v at %v: %s", r.Status, s.end(), r.Reason)
	}
}

func TestWithNoWayTheVehicleHoldsAndSaysWhy(t *testing.T) {
	t.Parallel()
	room := []collision.Obstacle{box("", 2, -2, 2.3, 2), box("", -2, -2, -1.7, 2), box("", -2, 1.7, 2, 2), box("", -2, -2, 2, -1.7)}
	for why, goal := range map[string]scenarios.Goal{"no gap": point(9, 0), "goal is blocked": point(1.9, 0)} {
		if r := newScanned(t, room, goal).fly(2); r.Status != replan.Holding || !strings.Contains(r.Reason, why) {
			t.Errorf("%v: %s", r.Status, r.Reason)
		}
	}
}

func TestAScanThatShowsNothingMovesNothing(t *testing.T) {
	t.Parallel()
	s := newScanned(t, nil, point(9, 0))
	for _, scale := range []float64{math.NaN(), math.Inf(1), 0} {
		scan := s.look()
		for i, p := range scan.Points {
			scan.Points[i] = r3.Vector{X: p.X * scale, Y: p.Y * scale}
		}
		s.take(scan)
		scan.Points = nil
		s.take(scan)
	}
	old := s.look()
	s.At(5)
	if err := s.Scan(old); err == nil || !strings.Contains(err.Error(), "behind the clock") {
		t.Errorf("an old scan: %v", err)
	}
	if _, err := s.Replan(t.Context()); err != nil || s.end().X > 1-0.25 {
		t.Fatalf("the course goes to %v, error %v", s.end(), err)
	}
	if s.now = 5; s.take(s.look()).Status != replan.Arriving {
		t.Error("a good scan does not show the way")
	}
}

func TestAReturnFromFreeSpaceEndangersUntilItIsAvoided(t *testing.T) {
	t.Parallel()
	s := newScanned(t, nil, point(12, 0))
	s.fly(1)
	s.boxes = []collision.Obstacle{box("crate", 6, -0.5, 7, 0.5)}
	if err := s.Scan(s.look()); err != nil || s.Check() == nil {
		t.Fatalf("the crate is no danger, error %v", err)
	}
	if r := s.fly(60); r.Status != replan.Arriving || s.Check() != nil {
		t.Errorf("%v: %s", r.Status, r.Reason)
	}
}

// meddling does something each time that a replan consults it.
type meddling struct {
	context.Context
	do func()
}

func (m meddling) Err() error {
	m.do()
	return nil
}

func TestAScanDuringAReplanIsNotLost(t *testing.T) {
	t.Parallel()
	for call := range 3 {
		s := newScanned(t, nil, point(12, 0))
		if err := s.Scan(s.look()); err != nil {
			t.Fatal(err)
		}
		s.boxes = []collision.Obstacle{box("crate", 6, -0.5, 7, 0.5)}
		_, err := s.Replan(meddling{t.Context(), func() {
			if call--; call == -1 && s.Scan(s.look()) != nil {
				t.Error("the scan was refused")
			}
		}})
		if err != nil || s.Check() != nil {
			t.Error(err, s.Check())
		}
		for time := 0.0; time < 60 && call < 0; time += 0.01 {
			if at := s.Course().At(time).Position; math.Abs(at.X-6) < 0.25 && math.Abs(at.Y) < 0.5 {
				t.Fatalf("the course passes %v", at)
			}
		}
	}
}

func TestScansAndReplansShareAPilot(t *testing.T) {
	t.Parallel()
	s := newScanned(t, []collision.Obstacle{box("post", 4, -0.5, 5, 0.5)}, point(12, 0))
	scan := s.look()
	scan.Time = 2 // so that it is never old, however late it is taken
	var group sync.WaitGroup
	for range 2 {
		group.Go(func() {
			for range 10 {
				if err := s.Scan(scan); err != nil {
					t.Error(err)
				}
			}
		})
	}
	s.fly(2)
	group.Wait()
}

func TestBadScansAreRefused(t *testing.T) {
	t.Parallel()
	s := newScanned(t, nil, point(9, 0))
	for want, spoil := range map[string]func(*replan.Scan){
		"time is NaN":      func(s *replan.Scan) { s.Time = math.NaN() },
		"not finite":       func(s *replan.Scan) { s.Position.X = math.NaN() },
		"unit quaternion":  func(s *replan.Scan) { s.Orientation = [4]float64{} },
		"only about z":     func(s *replan.Scan) { s.Orientation = [4]float64{0, 1} },
		"planar scene":     func(s *replan.Scan) { s.Points[7].Z = 1 },
		"azimuths":         func(s *replan.Scan) { s.Sensor.Azimuth = r1.Interval{Lo: -180, Hi: 180} },
		"pixels":           func(s *replan.Scan) { s.Sensor.Columns = math.MaxInt },
		"range":            func(s *replan.Scan) { s.Sensor.Range = math.Inf(1) },
		"errors":           func(s *replan.Scan) { s.Sensor.AngleError = -1 },
		"edges of a depth": func(s *replan.Scan) { s.Points, s.Depths = nil, make([]float32, 360) },
		"has 3 depths": func(s *replan.Scan) {
			s.Points, s.Depths, s.Sensor.Azimuth = nil, make([]float32, 3), r1.Interval{Hi: 1}
		},
		"not both": func(s *replan.Scan) { s.Depths, s.Sensor.Azimuth = make([]float32, 360), r1.Interval{Hi: 1} },
	} {
		scan := s.look()
		spoil(&scan)
		if err := s.Scan(scan); err == nil || !strings.Contains(err.Error(), want) || s.Free(collision.Box{Min: r3.Vector{X: 2}, Max: r3.Vector{X: 2}}) {
			t.Errorf("%s: %v", want, err)
		}
	}
	if err := s.Update(replan.Change{SeenFrom: &r3.Vector{}}); err == nil {
		t.Error("a view was taken")
	}
	if err := newPilot(t, field(), replan.Options{}).Scan(s.look()); err == nil {
		t.Error("a pilot with no map took a scan")
	}
	for _, opts := range []replan.Options{{Range: 1, Thinnest: math.NaN()}, {Range: 1, Cell: 0.1}, {Range: 1, Thinnest: 1, Cell: 1e-5}, {Range: 1, Thinnest: 1, Cell: math.NaN()}} {
		if _, err := tryScanned(t, opts, point(9, 0)); err == nil {
			t.Errorf("%+v was taken", opts)
		}
	}
	if _, err := tryScanned(t, replan.Options{Thinnest: 0.3}, point(9, 0)); !errors.Is(err, replan.ErrShortRange) {
		t.Errorf("with nothing known about the start: %v", err)
	}
}
