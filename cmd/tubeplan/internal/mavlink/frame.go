// Package mavlink reads and writes the few MAVLink messages that offboard control needs.
//
// It writes MAVLink 2. It also reads MAVLink 1, which PX4 may speak until it hears the
// newer one. A Signer signs frames, and checks their signatures.
package mavlink

import (
	"bytes"
	"encoding/binary"
	"iter"
)

const (
	startV1, headerV1 = 0xFE, 6
	startV2, headerV2 = 0xFD, 10
	checksumSize      = 2
	maxPayload        = 255
	// signed is the only incompatibility flag that is defined. A frame with any other must be dropped.
	signed, signatureSize = 1, 13
)

// Address names a component of a vehicle.
type Address struct{ System, Component uint8 }

// Frame is a message with its sender.
type Frame struct {
	From Address
	// Sequence counts the sender's frames, and wraps.
	Sequence uint8
	Message  Message
}

// Wire is one whole frame as it is sent.
type Wire []byte

// Signed reports whether the frame ends with a signature, right or wrong.
func (w Wire) Signed() bool { return w[0] == startV2 && w[2]&signed != 0 }

// Append adds the frame to a datagram, as MAVLink 2, which leaves out a payload's trailing zeros.
func (f Frame) Append(datagram []byte) []byte { return f.append(datagram, 0) }

func (f Frame) append(datagram []byte, flags byte) []byte {
	id := f.Message.ID()
	payload, _ := binary.Append(nil, binary.LittleEndian, f.Message) // every message has a fixed size
	payload = payload[:max(len(bytes.TrimRight(payload, "\x00")), 1)]
	start := len(datagram)
	datagram = append(datagram, startV2, byte(len(payload)), flags, 0, f.Sequence, f.From.System, f.From.Component)
	datagram = append(datagram, byte(id), byte(id>>8), byte(id>>16))
	datagram = append(datagram, payload...)
	return binary.LittleEndian.AppendUint16(datagram, checksum(datagram[start+1:], definitions[id].crcExtra))
}

// Frames yields those of a datagram, each with its bytes. It passes over unknown messages, bad checksums and stray bytes.
func Frames(datagram []byte) iter.Seq2[Frame, Wire] {
	return func(yield func(Frame, Wire) bool) {
		for rest, aligned := datagram, true; len(rest) > 0; {
			frame, size := first(rest)
			// An unknown message cannot be checked. It is passed over whole, since its payload may hold frames
			// that are not for us, but only where frames begin and end: stray bytes must not hide a good one.
			whole := aligned && (size == len(rest) || rest[size] == startV1 || rest[size] == startV2)
			if frame.Message == nil && !whole {
				size = 1
			}
			if frame.Message != nil && !yield(frame, rest[:size]) {
				return
			}
			rest, aligned = rest[size:], size > 1
		}
	}
}

// first returns the frame that the data starts with, or one with no Message, and its size. That is 1 for what is no frame.
func first(data []byte) (f Frame, size int) {
	var header int
	var id ID
	var flags byte
	switch {
	case data[0] == startV1 && len(data) >= headerV1:
		header, id, f = headerV1, ID(data[5]), Frame{Sequence: data[2], From: Address{data[3], data[4]}}
	case data[0] == startV2 && len(data) >= headerV2:
		header, id, f = headerV2, ID(data[7])|ID(data[8])<<8|ID(data[9])<<16, Frame{Sequence: data[4], From: Address{data[5], data[6]}}
		flags = data[2]
	default:
		return Frame{}, 1
	}
	end := header + int(data[1])
	if size = end + checksumSize; flags&signed != 0 {
		size += signatureSize
	}
	definition, known := definitions[id]
	switch {
	case size > len(data):
		return Frame{}, 1
	case !known || flags&^signed != 0:
		return Frame{}, size
	case checksum(data[1:end], definition.crcExtra) != binary.LittleEndian.Uint16(data[end:]): // its length may be wrong too
		return Frame{}, 1
	}
	var payload [maxPayload]byte
	copy(payload[:], data[header:end])
	f.Message = definition.decode(payload[:])
	return f, size
}

// checksum is CRC-16/MCRF4XX of the data, and then of a byte that is a digest of the message's definition.
func checksum(data []byte, extra byte) uint16 {
	crc := uint16(0xFFFF)
	for _, b := range data {
		crc = accumulate(crc, b)
	}
	return accumulate(crc, extra)
}

func accumulate(crc uint16, b byte) uint16 {
	const polynomial = 0x8408 // x¹⁶ + x¹² + x⁵ + 1, reflected
	crc ^= uint16(b)
	for range 8 {
		crc = crc>>1 ^ polynomial*(crc&1)
	}
	return crc
}
