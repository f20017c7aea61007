package offboard

import (
	"math"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	holdMode, offboardMode mavlink.Mode = 0x03040000, 0x00060000
	tickMS                              = 2
)

var (
	px4Socket, px4Address = netip.MustParseAddrPort("127.0.0.1:14580"), mavlink.Address{System: 3, Component: 1}
	testBound             = sync.OnceValues(func() (*bounds.Bound, error) { return bounds.Load("x500") })
)

// A pole stands between the start and the goal.
const poleScene = `{version: 1, model: x500, region: {min: [-5, -5, 1], max: [12, 8, 6]}, floor: 0, body: [0.7, 0.7, 0.3],
  start: {position: [0, 0, 3]}, goal: {min: [6, 2, 3], max: [6, 2, 3]}, obstacles: [{cylinder: {center: [3, 1], radius: 0.3, z: [0, 9]}}]}`

// rig joins a session to a small PX4 and its vehicle, in NED, on a clock of its own. Outside offboard the vehicle keeps its velocity.
type rig struct {
	t       *testing.T
	scene   *scenarios.Scene
	bound   *bounds.Bound
	opts    Options
	session *Session
	said    []string
	random  *rand.Rand
	// ms is the autopilot's time, and speed how fast that runs against the session's.
	ms           int
	local, speed float64

	position, velocity, spin, push r3.Vector
	attitude                       quat.Number

	px4
	report                func(r *rig)
	loss, latency, jitter float64
	down, up              []letter
}

type letter struct {
	due      float64
	datagram []byte
}

// newRig has a vehicle that hovers near the scene's start, and a pilot who switches once setpoints have come for a while.
func newRig(t *testing.T) *rig {
	r := &rig{
		t: t, opts: Options{Hover: 0.4, North: math.Pi / 2, Hold: 1, Planner: planner.Options{First: true}}, random: rand.New(rand.NewPCG(3, 3)),
		ms: 100_500, speed: 1, position: r3.Vector{X: -0.5, Y: 0.4, Z: -2.8}, attitude: fromAngles(r3.Vector{Z: 1}),
		px4: newPX4(), report: odometry(mavlink.FrameLocalNED, 10), latency: 0.003,
	}
	r.opts.Say = func(notice string) { r.said = append(r.said, notice) }
	r.load(poleScene)
	var err error
	if r.bound, err = testBound(); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rig) load(text string) {
	var err error
	if r.scene, err = scenarios.Parse("scene", []byte(text)); err != nil {
		r.t.Fatal(err)
	}
}

func narrow(v r3.Vector) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

func (r *rig) q() [4]float32 {
	return [4]float32{float32(r.attitude.Real), float32(r.attitude.Imag), float32(r.attitude.Jmag), float32(r.attitude.Kmag)}
}

func odometry(child uint8, everyMS int) func(*rig) {
	return func(r *rig) {
		velocity := r.velocity
		if child == mavlink.FrameBodyFRD {
			velocity = rotate(quat.Conj(r.attitude), velocity)
		}
		r.every(everyMS, mavlink.Odometry{
			TimeUS: uint64(r.ms) * 1000, Position: narrow(r.position), Q: r.q(), Velocity: narrow(velocity), Rates: narrow(r.spin),
			Frame: mavlink.FrameLocalNED, ChildFrame: child, ResetCounter: r.resets,
		})
	}
}

func positionAndQuaternion(r *rig) {
	r.every(20, mavlink.LocalPositionNED{TimeBootMS: uint32(r.ms), Position: narrow(r.position), Velocity: narrow(r.velocity)})
	r.every(14, mavlink.AttitudeQuaternion{TimeBootMS: uint32(r.ms), Q: r.q(), Rates: narrow(r.spin)})
}

func positionAndAngles(r *rig) {
	nose, down := rotate(r.attitude, r3.Vector{X: 1}), rotate(quat.Conj(r.attitude), r3.Vector{Z: 1})
	angles := r3.Vector{X: math.Atan2(down.Y, down.Z), Y: -math.Asin(nose.Z), Z: math.Atan2(nose.Y, nose.X)}
	r.every(32, mavlink.LocalPositionNED{TimeBootMS: uint32(r.ms), Position: narrow(r.position), Velocity: narrow(r.velocity)})
	r.every(10, mavlink.Attitude{TimeBootMS: uint32(r.ms), Angles: narrow(angles), Rates: narrow(r.spin)})
}

func (r *rig) every(ms int, m mavlink.Message) {
	if r.ms%ms == 0 {
		r.post(&r.down, r.write(m))
	}
}

func (r *rig) post(box *[]letter, datagram []byte) {
	if r.random.Float64() >= r.loss {
		*box = append(*box, letter{r.local + r.latency + r.jitter*r.random.Float64(), datagram})
	}
}

func (r *rig) deliver(box *[]letter, take func([]byte)) {
	*box = slices.DeleteFunc(*box, func(l letter) bool {
		if l.due <= r.local {
			take(l.datagram)
		}
		return l.due <= r.local
	})
}

func (r *rig) move(dt float64) {
	if r.mode.Offboard() && r.setpoints > 0 {
		e := quat.Mul(quat.Conj(r.attitude), unit(r.setpoint.Q))
		wanted := r3.Vector{X: 6.5 * e.Imag, Y: 6.5 * e.Jmag, Z: 2.8 * e.Kmag}.Mul(math.Copysign(2, e.Real))
		r.spin = r.spin.Add(wanted.Sub(r.spin).Mul(20 * dt))
		r.attitude = quat.Mul(r.attitude, turn(r.spin.Mul(dt)))
		lift := rotate(r.attitude, r3.Vector{Z: -9.81 * r.power * float64(r.setpoint.Thrust) / r.opts.Hover})
		drag := r.velocity.Mul((0.25 + 0.02*r.velocity.Norm()) / 2.064)
		r.velocity = r.velocity.Add(lift.Add(r3.Vector{Z: 9.81}).Add(r.push).Sub(drag).Mul(dt))
	}
	r.position = r.position.Add(r.velocity.Mul(dt))
}

func (r *rig) tick() {
	r.ms, r.local = r.ms+tickMS, r.local+tickMS/1e3/r.speed
	r.move(tickMS / 1e3)
	r.deliver(&r.up, r.obey)
	r.command()
	r.report(r)
	s := r.session
	r.deliver(&r.down, func(datagram []byte) { s.receive(r.local, px4Socket, datagram) })
	s.tick(r.t.Context(), r.local)
	for _, datagram := range s.autopilot.outbox {
		r.post(&r.up, datagram)
	}
	s.autopilot.outbox = nil
	if f := s.flight; f != nil && f.route == nil { // a search takes no time on this clock
		f.found <- <-f.found
	}
}

// roadmaps has one for each bound, since making them would take most of the tests' time.
var (
	roadmaps = map[*bounds.Bound]*planner.Roadmap{}
	planning sync.Mutex
)

func (r *rig) begin() {
	planning.Lock()
	defer planning.Unlock()
	err := r.opts.complete(r.bound)
	if err == nil && roadmaps[r.bound] == nil {
		roadmaps[r.bound], err = planner.NewRoadmap(r.scene, r.bound, 0)
	}
	if err == nil {
		r.session, err = newSession(r.scene, r.bound, r.opts, roadmaps[r.bound])
	}
	if err != nil {
		r.t.Fatal(err)
	}
}

// run goes on for some seconds, or until the session ends.
func (r *rig) run(seconds float64) { r.until(seconds, func() bool { return false }) }

func (r *rig) until(seconds float64, done func() bool) {
	r.t.Helper()
	if r.session == nil {
		r.begin()
	}
	for n := int(seconds * 1e3 / tickMS); n > 0 && !r.session.ended() && !done(); n-- {
		r.tick()
	}
}

func (r *rig) heard(words string) bool { return strings.Contains(strings.Join(r.said, "\n"), words) }

// underWay flies until the vehicle is well along its plan.
func (r *rig) underWay() {
	r.t.Helper()
	r.until(20, func() bool { return r.heard("flying") })
	if r.run(2); r.session.ended() || r.velocity.Norm() < 0.5 {
		r.t.Fatalf("it is not under way: %q", r.said)
	}
}

// ends runs on, and demands an ending within some seconds.
func (r *rig) ends(seconds float64, cause Cause, words string) *Result {
	r.t.Helper()
	r.run(seconds)
	result := r.session.result()
	if result.Cause != cause || !strings.Contains(result.Detail, words) {
		r.t.Fatalf("the ending is %+v, not %s with %q, after %q", result.Ending, cause, words, r.said)
	}
	return result
}

// arrives demands that the vehicle ends near a point of the local frame.
func (r *rig) arrives(north, east, down float64) *Result {
	r.t.Helper()
	result := r.ends(40, Held, "")
	if miss := r.position.Distance(r3.Vector{X: north, Y: east, Z: down}); !result.Arrived || miss > 0.15 {
		r.t.Fatalf("it ended at %v, after %q", r.position, r.said)
	}
	return result
}
