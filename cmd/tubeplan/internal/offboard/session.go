package offboard

import (
	"fmt"
	"math"
	"net/netip"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Session is one flight, from the first heartbeat until it hands back. It belongs to one goroutine.
type Session struct {
	opts          Options
	bound         *bounds.Bound
	period, delay float64
	router        router

	vehicle   *vehicle
	autopilot autopilot
	estimate  estimate
	clock     clock
	recent    recent
	// steppedAt is the time of the last step, by the autopilot's clock. Its state was true at measuredAt, and first used at usedAt.
	steppedAt, measuredAt, usedAt float64

	// echo is the answer to a TIMESYNC, until it is sent.
	echo *mavlink.Timesync

	standby standby
	// flight is nil until the pilot has switched to offboard, and the vehicle is inside the bound.
	flight *flight
	ending Ending
}

// NewSession refuses options, or a bound, that no autopilot could be flown with.
func NewSession(scene *scenarios.Scene, b *bounds.Bound, opts Options) (*Session, error) {
	if err := opts.complete(b); err != nil {
		return nil, err
	}
	roadmap, err := planner.NewRoadmap(scene, b, 0)
	if err != nil {
		return nil, err
	}
	return newSession(scene, b, opts, roadmap)
}

func newSession(scene *scenarios.Scene, b *bounds.Bound, opts Options, roadmap *planner.Roadmap) (*Session, error) {
	v, err := newVehicle(b.Model())
	if err != nil {
		return nil, err
	}
	s := &Session{
		opts: opts, bound: b, period: 1 / b.Rate(), delay: b.Model().Conditions().Delay,
		router: router{*scene, planner.New(roadmap), opts.Planner, b.Envelope().AnyYaw}, vehicle: v, autopilot: autopilot{modeAt: math.Inf(-1)},
	}
	s.forget()
	return s, nil
}

// forget drops all that is timed by the autopilot's clock.
func (s *Session) forget() {
	s.estimate = estimate{axes: newAxes(s.opts.North), noise: s.vehicle.noise}
	s.clock, s.recent, s.standby.controller = clock{local: s.clock.local}, nil, nil
	s.steppedAt, s.measuredAt, s.usedAt = math.Inf(-1), math.Inf(-1), math.Inf(-1)
}

// receive takes a datagram that came at a time of our own clock.
func (s *Session) receive(now float64, from netip.AddrPort, datagram []byte) {
	a := &s.autopilot
	s.advance(now)
	for frame := range mavlink.Frames(datagram) {
		if h, ok := frame.Message.(mavlink.Heartbeat); ok && !a.socket.IsValid() && h.FromAutopilot() {
			s.connect(from, frame.From, h)
		}
		if from == a.socket && frame.From == a.address {
			s.take(frame)
		}
	}
}

func (s *Session) connect(socket netip.AddrPort, address mavlink.Address, h mavlink.Heartbeat) {
	s.autopilot.socket, s.autopilot.address = socket, address
	if h.Autopilot != mavlink.AutopilotPX4 || !h.Multirotor() {
		s.end(Unsupported, fmt.Sprintf("the autopilot at %s is not PX4 on a multirotor: it has MAV_AUTOPILOT %d and MAV_TYPE %d", socket, h.Autopilot, h.Type))
		return
	}
	s.opts.Say(fmt.Sprintf("connected to PX4 at %s, system %d, in %s", socket, address.System, h.CustomMode))
}

func (s *Session) take(frame mavlink.Frame) {
	s.autopilot.take(frame, s.clock.local)
	if stamp, ok := s.estimate.take(frame.Message); ok {
		s.keepStep(stamp)
		s.clock.heard(stamp)
	}
	switch m := frame.Message.(type) {
	case mavlink.AttitudeTarget:
		s.compareHover(float64(m.Thrust))
	case mavlink.Timesync:
		if m.TC1 != 0 && (m.Target == mavlink.Address{} || m.Target == s.autopilot.self()) {
			s.clock.replied(float64(m.TS1)/1e9, float64(m.TC1)/1e9)
		}
		// In real time a request is left to whichever program feeds PX4 with sensors, since PX4 sets their time by the answer.
		if m.TC1 == 0 && s.opts.Lockstep {
			s.keepStep(float64(m.TS1) / 1e9)
			s.echo = &mavlink.Timesync{TC1: max(m.TS1, 1), TS1: m.TS1, Target: frame.From}
		}
	}
}

// advance takes the time of our own clock, and keepStep that of the autopilot's. Only one of them counts.
func (s *Session) advance(now float64) {
	if !s.opts.Lockstep {
		s.clock.advance(now)
	}
}

func (s *Session) keepStep(stamp float64) {
	if s.opts.Lockstep {
		s.clock.advance(stamp)
	}
}
