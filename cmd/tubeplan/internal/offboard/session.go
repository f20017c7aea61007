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
	// turnedAway counts the heartbeats that failed the key before any passed.
	turnedAway int
	inquiry    inquiry
	modes      modes
	parameters parameters
	health     health
	estimate   estimate
	clock      clock
	recent     recent
	// steppedAt is the time of the last step, by the autopilot's clock. Its state was true at measuredAt, and first used at usedAt.
	steppedAt, measuredAt, usedAt float64
	// commandedAt is when the last setpoint was sent, by our own clock, or −Inf.
	commandedAt float64

	// echo is the answer to a TIMESYNC, until it is sent.
	echo *mavlink.Timesync

	// raised has the concerns that the pilot has been told of.
	raised  []concern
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
		router: router{*scene, planner.New(roadmap), opts.Planner, b.Envelope().AnyYaw}, vehicle: v,
		commandedAt: math.Inf(-1), modes: modes{currentAt: math.Inf(-1)},
	}
	if opts.Key != nil {
		s.autopilot.signer = mavlink.NewSigner(*opts.Key)
	}
	s.forget()
	return s, nil
}

// forget drops all that a restart of the autopilot makes untrue, so that it is asked for again.
func (s *Session) forget() {
	s.estimate = estimate{axes: newAxes(s.opts.North), resets: resets{noise: s.vehicle.noise}}
	s.inquiry, s.health, s.parameters = inquiry{}, health{}, newParameters(s.period, s.vehicle.assumed.AttitudeGain)
	s.standby.hover.stretch = nil
	s.clock, s.recent, s.standby.controller = clock{local: s.clock.local}, nil, nil
	s.steppedAt, s.measuredAt, s.usedAt = math.Inf(-1), math.Inf(-1), math.Inf(-1)
}

// receive takes a datagram that came at a time of our own clock.
func (s *Session) receive(now float64, from netip.AddrPort, datagram []byte) {
	a := &s.autopilot
	s.advance(now)
	for frame, wire := range mavlink.Frames(datagram) {
		h, isHeartbeat := frame.Message.(mavlink.Heartbeat)
		calling := isHeartbeat && h.FromAutopilot() && !a.socket.IsValid()
		if !s.authentic(frame, wire) {
			if calling {
				s.turnAway(from, wire)
			}
			continue
		}
		if calling {
			s.connect(from, frame.From, h)
		}
		if from == a.socket && frame.From == a.address {
			a.signs = wire.Signed()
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
	s.modes.take(frame, s.clock.local)
	if stamp, ok := s.estimate.take(frame.Message); ok {
		if !s.clock.set { // no answer could be timed until now
			s.inquiry.rounds = 0
		}
		s.keepStep(stamp)
		s.clock.heard(stamp)
	}
	switch m := frame.Message.(type) {
	case mavlink.AttitudeTarget:
		s.compareHover(float64(m.Thrust))
	case mavlink.EstimatorStatus:
		if s.clock.set {
			s.health.take(m, s.clock.now())
		}
	case mavlink.ParamValue:
		s.parameters.take(m)
	case mavlink.Timesync:
		s.takeTimesync(frame.From, m)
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
