package mavlink

import "encoding/binary"

// ID is a message's number in MAVLink's common dialect.
type ID uint32

// Message is one of the structs in definitions. Each has its fields in the order of the wire: by
// falling size, and then the extensions that we use. Vectors are NED, body rates are FRD,
// and a quaternion is w, x, y, z, from FRD to NED.
type Message interface{ ID() ID }

type definition struct {
	crcExtra byte
	decode   func(payload []byte) Message
}

var definitions = map[ID]definition{
	Heartbeat{}.ID():                 {50, decode[Heartbeat]},
	ParamRequestRead{}.ID():          {214, decode[ParamRequestRead]},
	ParamValue{}.ID():                {220, decode[ParamValue]},
	Attitude{}.ID():                  {39, decode[Attitude]},
	AttitudeQuaternion{}.ID():        {246, decode[AttitudeQuaternion]},
	LocalPositionNED{}.ID():          {185, decode[LocalPositionNED]},
	CommandLong{}.ID():               {152, decode[CommandLong]},
	SetAttitudeTarget{}.ID():         {49, decode[SetAttitudeTarget]},
	AttitudeTarget{}.ID():            {22, decode[AttitudeTarget]},
	SetPositionTargetLocalNED{}.ID(): {143, decode[SetPositionTargetLocalNED]},
	Timesync{}.ID():                  {34, decode[Timesync]},
	EstimatorStatus{}.ID():           {163, decode[EstimatorStatus]},
	ExtendedSysState{}.ID():          {130, decode[ExtendedSysState]},
	Odometry{}.ID():                  {91, decode[Odometry]},
	CurrentMode{}.ID():               {193, decode[CurrentMode]},
}

func decode[M Message](payload []byte) Message {
	var m M
	_, _ = binary.Decode(payload, binary.LittleEndian, &m) // the payload is padded to the longest
	return m
}

// Heartbeat says what a component is, and what mode it is in.
type Heartbeat struct {
	CustomMode                                       Mode
	Type, Autopilot, BaseMode, SystemStatus, Version uint8
}

// Attitude is roll, pitch and yaw, and the body rates.
type Attitude struct {
	TimeBootMS    uint32
	Angles, Rates [3]float32
}

// AttitudeQuaternion is Attitude with a quaternion.
type AttitudeQuaternion struct {
	TimeBootMS uint32
	Q          [4]float32
	Rates      [3]float32
}

// LocalPositionNED is the estimator's position and velocity.
type LocalPositionNED struct {
	TimeBootMS         uint32
	Position, Velocity [3]float32
}

// CommandLong asks the autopilot to do something.
type CommandLong struct {
	Params       [7]float32
	Command      uint16
	Target       Address
	Confirmation uint8
}

// SetAttitudeTarget is an offboard setpoint, with a thrust from 0 to 1.
type SetAttitudeTarget struct {
	TimeBootMS uint32
	Q          [4]float32
	Rates      [3]float32
	Thrust     float32
	Target     Address
	TypeMask   uint8
}

// AttitudeTarget is the setpoint that the autopilot's attitude loop has.
type AttitudeTarget struct {
	TimeBootMS uint32
	Q          [4]float32
	Rates      [3]float32
	Thrust     float32
	TypeMask   uint8
}

// SetPositionTargetLocalNED is an offboard setpoint for the autopilot's own position loop.
type SetPositionTargetLocalNED struct {
	TimeBootMS                uint32
	Position, Velocity, Accel [3]float32
	Yaw, YawRate              float32
	TypeMask                  uint16
	Target                    Address
	Frame                     uint8
}

// Timesync is a request with the asker's time in TS1 and a TC1 of zero, or a reply
// that repeats TS1 and has the answerer's time in TC1. Both are in nanoseconds.
// PX4 may leave a reply's Target unset, so that it holds anything.
type Timesync struct {
	TC1, TS1 int64
	Target   Address
}

// EstimatorStatus says which parts of the estimate are valid. Each accuracy is a standard deviation, in metres.
type EstimatorStatus struct {
	TimeUS                          uint64
	TestRatios                      [6]float32
	LevelAccuracy, VerticalAccuracy float32
	Flags                           uint16
}

// ExtendedSysState says whether the vehicle is on the ground.
type ExtendedSysState struct{ VTOLState, LandedState uint8 }

// Odometry is the whole state at one time. The pose is in Frame, and the velocity in ChildFrame.
type Odometry struct {
	TimeUS                                         uint64
	Position                                       [3]float32
	Q                                              [4]float32
	Velocity, Rates                                [3]float32
	PoseCovariance, VelocityCovariance             [21]float32
	Frame, ChildFrame, ResetCounter, EstimatorType uint8
}

// CurrentMode tells of a change of mode sooner than the next Heartbeat. Intended is the
// last that the pilot chose, which differs in a failsafe. It is zero if that is not told.
type CurrentMode struct{ CustomMode, Intended Mode }

// ID is that of HEARTBEAT.
func (Heartbeat) ID() ID { return 0 }

// ID is that of ATTITUDE.
func (Attitude) ID() ID { return 30 }

// ID is that of ATTITUDE_QUATERNION.
func (AttitudeQuaternion) ID() ID { return 31 }

// ID is that of LOCAL_POSITION_NED.
func (LocalPositionNED) ID() ID { return 32 }

// ID is that of COMMAND_LONG.
func (CommandLong) ID() ID { return 76 }

// ID is that of SET_ATTITUDE_TARGET.
func (SetAttitudeTarget) ID() ID { return 82 }

// ID is that of ATTITUDE_TARGET.
func (AttitudeTarget) ID() ID { return 83 }

// ID is that of SET_POSITION_TARGET_LOCAL_NED.
func (SetPositionTargetLocalNED) ID() ID { return 84 }

// ID is that of TIMESYNC.
func (Timesync) ID() ID { return 111 }

// ID is that of ESTIMATOR_STATUS.
func (EstimatorStatus) ID() ID { return 230 }

// ID is that of EXTENDED_SYS_STATE.
func (ExtendedSysState) ID() ID { return 245 }

// ID is that of ODOMETRY.
func (Odometry) ID() ID { return 331 }

// ID is that of CURRENT_MODE.
func (CurrentMode) ID() ID { return 436 }
