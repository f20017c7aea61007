package ply

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// body yields the numbers that follow the header.
type body interface {
	// begin and end frame one item of an element.
	begin() error
	end() error
	read(s scan.Scalar) (float64, error)
	skip(s scan.Scalar, count int) error
	// finish refuses whatever follows the last item.
	finish() error
}

var errEnded = errors.New("the file is cut short")

// textBody has one item a line.
type textBody struct {
	in    *scan.Lines
	words [][]byte
}

func (b *textBody) begin() error {
	if !b.in.Next() {
		return errors.Join(errEnded, b.in.Err())
	}
	b.words = b.in.Words()
	return nil
}

func (b *textBody) end() error {
	if len(b.words) > 0 {
		return b.in.Errorf("more numbers than the header declares")
	}
	return nil
}

func (b *textBody) read(s scan.Scalar) (float64, error) {
	words := b.words
	if err := b.skip(s, 1); err != nil {
		return 0, err
	}
	if s == scan.Float32 || s == scan.Float64 { // of the numbers that are read, only coordinates have these types
		return b.in.Coordinate(words[0])
	}
	return b.in.Float(words[0])
}

func (b *textBody) skip(_ scan.Scalar, count int) error {
	if count > len(b.words) {
		return b.in.Errorf("fewer numbers than the header declares; the file may be cut short")
	}
	b.words = b.words[count:]
	return nil
}

func (b *textBody) finish() error {
	if b.in.Next() {
		return b.in.Errorf("%w", scan.ErrUncounted)
	}
	return b.in.Err()
}

type binaryBody struct {
	file      *io.SectionReader
	in        *bufio.Reader
	offset    int64
	bigEndian bool
}

func newBinaryBody(file *io.SectionReader, offset int64, bigEndian bool) *binaryBody {
	return &binaryBody{file, bufio.NewReaderSize(io.NewSectionReader(file, offset, file.Size()-offset), 1<<16), offset,
		bigEndian}
}

func (*binaryBody) begin() error { return nil }
func (*binaryBody) end() error   { return nil }

func (b *binaryBody) read(s scan.Scalar) (float64, error) {
	data, err := b.in.Peek(s.Size())
	if err != nil {
		return 0, ended(err)
	}
	if b.bigEndian {
		slices.Reverse(data)
	}
	return s.Read(data), b.skip(s, 1)
}

func (b *binaryBody) skip(s scan.Scalar, count int) error {
	n, err := b.in.Discard(count * s.Size())
	b.offset += int64(n)
	return ended(err)
}

func (b *binaryBody) finish() error { return scan.CheckPadding(b.file, b.offset, b.file.Size()) }

func ended(err error) error {
	if err != nil && errors.Is(err, io.EOF) {
		return errEnded
	}
	return err
}

const maxList = 1 << 26

// readItem appends the values of an item's wanted properties, each to its own
// slice of values. slots gives each property's place in values, or -1.
func readItem(b body, e *element, slots []int, values [][]float64) error {
	if err := b.begin(); err != nil {
		return err
	}
	for i, p := range e.properties {
		count := 1
		if p.length != 0 {
			n, err := b.read(p.length)
			if err != nil {
				return err
			}
			if !(n >= 0 && n <= maxList && n == math.Trunc(n)) {
				return errors.New("a list has no possible length")
			}
			count = int(n)
		}
		slot := slots[i]
		if slot < 0 {
			if err := b.skip(p.scalar, count); err != nil {
				return err
			}
			continue
		}
		values[slot] = values[slot][:0]
		for range count {
			x, err := b.read(p.scalar)
			if err != nil {
				return err
			}
			values[slot] = append(values[slot], x)
		}
	}
	return b.end()
}
