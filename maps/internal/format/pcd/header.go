package pcd

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// maxRecord is the most bytes in one point. PCL's longest descriptor has under 8000.
const maxRecord = 1 << 20

type header struct {
	names, types  []string
	sizes, counts []int64
	// width, height and points are -1 where they are not given.
	width, height, points int64
	// moved is set by a viewpoint other than the origin's.
	moved bool
	data  string
}

func readHeader(in *scan.Lines) (*header, error) {
	h := &header{width: -1, height: -1, points: -1}
	for h.data == "" {
		if !in.Next() {
			return nil, in.CutShort("its header has no DATA line")
		}
		if err := h.readLine(in); err != nil {
			return nil, err
		}
	}
	if h.width >= 0 {
		if h.height < 0 {
			h.height = 1
		}
		if err := geometry.CheckPoints(max(h.width, h.height)); err != nil {
			return nil, err
		}
		// A program that fills a cloud point by point may leave either count at zero.
		area := h.width * h.height
		if h.points > 0 && area > 0 && h.points != area {
			return nil, fmt.Errorf("POINTS is %d, but WIDTH times HEIGHT is %d", h.points, area)
		}
		h.points = max(h.points, area)
	}
	if h.points < 0 {
		return nil, errors.New("the header has neither POINTS nor WIDTH")
	}
	return h, geometry.CheckPoints(h.points)
}

func (h *header) readLine(in *scan.Lines) (err error) {
	words := in.Words()
	key, values := strings.ToUpper(string(words[0])), words[1:]
	switch {
	case key[0] == '#' || key == "VERSION":
		return nil
	case len(values) == 0:
		return in.Errorf("%.20q has no value", key)
	}
	text := strings.ToLower(string(bytes.Join(values, []byte(" "))))
	switch key {
	case "FIELDS", "COLUMNS":
		h.names = strings.Fields(text)
	case "TYPE":
		h.types = strings.Fields(text)
	case "SIZE":
		h.sizes, err = counts(in, values)
	case "COUNT":
		h.counts, err = counts(in, values)
	case "WIDTH":
		h.width, err = in.Count(values[0])
	case "HEIGHT":
		h.height, err = in.Count(values[0])
	case "POINTS":
		h.points, err = in.Count(values[0])
	case "VIEWPOINT":
		h.moved = !slices.EqualFunc(values, []float64{0, 0, 0, 1, 0, 0, 0}, func(word []byte, want float64) bool {
			x, ok := scan.Float(word)
			return ok && x == want
		})
	case "DATA":
		h.data = text
	default:
		err = in.Errorf("%.20q is no entry of a PCD header", key)
	}
	return err
}

func counts(in *scan.Lines, words [][]byte) (numbers []int64, err error) {
	numbers = make([]int64, len(words))
	for i, word := range words {
		if numbers[i], err = in.Count(word); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// layout says where x, y and z are in a point, of so many bytes or words.
type layout struct {
	bytes, words int64
	axes         [3]field
}

type field struct {
	scalar       scan.Scalar
	offset, word int64
}

var scalars = map[string]scan.Scalar{
	"i1": scan.Int8, "i2": scan.Int16, "i4": scan.Int32, "i8": scan.Int64,
	"u1": scan.Uint8, "u2": scan.Uint16, "u4": scan.Uint32, "u8": scan.Uint64,
	"f4": scan.Float32, "f8": scan.Float64,
}

func (h *header) layout() (l layout, err error) {
	n := len(h.names)
	sizes, types, counts := orAll(h.sizes, 4, n), orAll(h.types, "f", n), orAll(h.counts, 1, n)
	if len(sizes) != n || len(types) != n || len(counts) != n {
		return l, errors.New("FIELDS, SIZE, TYPE and COUNT differ in length")
	}
	for i, name := range h.names {
		if axis := slices.Index([]string{"x", "y", "z"}, name); axis >= 0 {
			scalar := scalars[fmt.Sprint(types[i], sizes[i])]
			if scalar == 0 || int64(scalar.Size()) != sizes[i] || counts[i] != 1 || l.axes[axis].scalar != 0 {
				return l, fmt.Errorf("the field %s is not one number of a known type", name)
			}
			l.axes[axis] = field{scalar, l.bytes, l.words}
		}
		l.bytes, l.words = l.bytes+sizes[i]*counts[i], l.words+counts[i]
		if max(sizes[i], counts[i], l.bytes) > maxRecord {
			return l, fmt.Errorf("a point is longer than the limit of %d bytes", maxRecord)
		}
	}
	if slices.ContainsFunc(l.axes[:], func(f field) bool { return f.scalar == 0 }) {
		return l, fmt.Errorf("a cloud needs the fields x, y and z, and this has %.80q", strings.Join(h.names, " "))
	}
	return l, nil
}

// orAll gives the entries that the first versions of the format left out.
func orAll[T any](given []T, fallback T, n int) []T {
	if given == nil {
		return slices.Repeat([]T{fallback}, n)
	}
	return given
}
