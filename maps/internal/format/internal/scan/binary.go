package scan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// Scalar is the type of a number in a binary file.
type Scalar uint8

// The types. The zero Scalar is none.
const (
	Int8 Scalar = iota + 1
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
)

// Size returns the length in bytes.
func (s Scalar) Size() int { return [...]int{0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8}[s] }

// Read returns the little-endian number at the start of b.
func (s Scalar) Read(b []byte) float64 {
	le := binary.LittleEndian
	switch s {
	case Int8:
		return float64(int8(b[0]))
	case Uint8:
		return float64(b[0])
	case Int16:
		return float64(int16(le.Uint16(b)))
	case Uint16:
		return float64(le.Uint16(b))
	case Int32:
		return float64(int32(le.Uint32(b)))
	case Uint32:
		return float64(le.Uint32(b))
	case Int64:
		return float64(int64(le.Uint64(b)))
	case Uint64:
		return float64(le.Uint64(b))
	case Float32:
		return float64(math.Float32frombits(le.Uint32(b)))
	}
	return math.Float64frombits(le.Uint64(b))
}

// Bytes returns a part of a file. It takes no memory for a part that is not all there.
func Bytes(file *io.SectionReader, offset, length int64, what string) ([]byte, error) {
	if offset < 0 || length < 0 || length > file.Size()-offset {
		return nil, CutShort("it ends within %s", what)
	}
	data := make([]byte, length)
	return data, fill(data, file, offset)
}

func fill(data []byte, file *io.SectionReader, offset int64) error {
	n, err := file.ReadAt(data, offset)
	switch {
	case n == len(data):
		return nil
	case errors.Is(err, io.EOF):
		return CutShort("it shrank as it was read")
	}
	return err
}

// CheckRoom refuses a count of things, each of size bytes or more, that would not fit in room.
func CheckRoom(count, size, room int64, things string) error {
	if size > 0 && count > max(room, 0)/size {
		return CutShort("its header promises %d %s, but there is room for %d at most", count, things, max(room, 0)/size)
	}
	return nil
}

const chunk = 1 << 16

// Records visits count records of size bytes, from an offset on.
func Records(file *io.SectionReader, offset, count, size int64, visit func(record []byte)) error {
	batch := min(count, max(1, chunk/size))
	buffer := make([]byte, batch*size)
	for ; count > 0; count, offset = count-batch, offset+batch*size {
		data := buffer[:min(count, batch)*size]
		if err := fill(data, file, offset); err != nil {
			return err
		}
		for ; len(data) > 0; data = data[size:] {
			visit(data[:size])
		}
	}
	return nil
}

// CheckPadding refuses all but zeros and white space between two offsets. More
// would be records that the header does not count.
func CheckPadding(file *io.SectionReader, from, to int64) error {
	for at := from; at < to; at += chunk {
		data, err := Bytes(file, at, min(chunk, to-at), "its padding")
		if err != nil {
			return err
		}
		if len(bytes.TrimLeft(data, "\x00 \t\r\n")) > 0 {
			return ErrUncounted
		}
	}
	return nil
}

// ErrUncounted is the error for a file that goes on after all that its header counts.
var ErrUncounted = errors.New("the file holds more than its header counts, so a part of the map would be lost; " +
	"it may be damaged, or two files joined")
