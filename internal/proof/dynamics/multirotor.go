package dynamics

import "github.com/tubeplan/tubeplan/internal/proof/interval"

// Gravity is what a multirotor holds itself up against, in m/s².
const Gravity = 9.81

// Multirotor is a vehicle that is asked for a force G, and delivers the force f of
//
//	f″ = RateGain (AttitudeGain (G − f) − f′).
//
// It moves by m v′ = f + error − (Drag[0] + Drag[1] ‖a‖) a − m g, for its velocity a through the air.
// All of it is in newtons, kilograms, metres, seconds and radians.
type Multirotor struct {
	// Mass is the one that the controller assumes. The true one is a constant in Masses.
	Mass   float64
	Masses interval.Interval
	Drag   [2]interval.Interval
	// AttitudeGain and RateGain are those of the autopilot's two loops.
	AttitudeGain, RateGain float64
	// RotorLag only says how early a controller sends its thrust.
	RotorLag float64
	// Tilt limits the roll and the pitch of G, and Thrust its size.
	Tilt   float64
	Thrust interval.Interval
	// Wind is level. It and the two parts of the error change at will.
	Wind, LevelError, VerticalError float64
}

// The places of a multirotor's states and controls. Its position comes first, and then its velocity.
const (
	MultirotorVelocity = 3
	MultirotorRoll     = 6
	MultirotorPitch    = 7
)

// Idealisation says what a model takes to be exact that no vehicle of its kind has so, and how to state it. It may be empty.
func (s *System) Idealisation() string {
	if m := s.Multirotor; m != nil && min(m.LevelError, m.VerticalError) == 0 {
		return "a force with no error; state the disturbances error_x, error_y and error_z"
	}
	return ""
}

// EquationsNote says what a reader of the equations would not see in them. It may be empty.
func (s *System) EquationsNote() string {
	if s.Multirotor != nil {
		return "in the rates of the velocity, the controls stand for those in effect, after the attitude loop"
	}
	return ""
}
