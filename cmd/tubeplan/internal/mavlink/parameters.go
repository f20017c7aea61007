package mavlink

import (
	"bytes"
	"math"
)

// Name is a parameter's, padded with zeros.
type Name [16]byte

// NewName cuts a text that is too long.
func NewName(text string) (n Name) {
	copy(n[:], text)
	return n
}

func (n Name) String() string {
	text, _, _ := bytes.Cut(n[:], []byte{0})
	return string(text)
}

// ParamRequestRead asks for one parameter: by its name, if Index is ByName. No message here can write one.
type ParamRequestRead struct {
	Index  int16
	Target Address
	Name   Name
}

// ByName is the Index of a ParamRequestRead that gives a name.
const ByName = -1

// ParamValue answers a ParamRequestRead, or tells of a change.
type ParamValue struct {
	Bits         uint32
	Count, Index uint16
	Name         Name
	Type         uint8
}

// The values of MAV_PARAM_TYPE that PX4 uses.
const (
	ParamInt32  = 6
	ParamReal32 = 9
)

// Value is NaN for a type that PX4 does not use. PX4 copies the bytes of an integer, and does not convert it.
func (p ParamValue) Value() float64 {
	switch p.Type {
	case ParamInt32:
		return float64(int32(p.Bits))
	case ParamReal32:
		return float64(math.Float32frombits(p.Bits))
	}
	return math.NaN()
}

// ID is that of PARAM_REQUEST_READ.
func (ParamRequestRead) ID() ID { return 20 }

// ID is that of PARAM_VALUE.
func (ParamValue) ID() ID { return 22 }
