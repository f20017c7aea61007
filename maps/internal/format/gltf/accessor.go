package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math"
	"net/url"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

// maxBytes is the most that a model's buffers may hold in all.
const maxBytes = 1 << 30

// store reads each buffer and accessor once, when it is first needed.
type store struct {
	*document
	// embedded is the binary chunk of a GLB file.
	embedded *io.SectionReader
	open     Opener
	buffers  map[int][]byte
	arrays   map[int]*array
	bytes    int
}

func (s *store) buffer(index int) ([]byte, error) {
	if data, ok := s.buffers[index]; ok {
		return data, nil
	}
	b, err := item(s.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	file, err := s.locate(b.URI, index)
	if err != nil {
		return nil, err
	}
	if err := s.spend(int(min(int64(b.ByteLength), file.Size()))); err != nil {
		return nil, err
	}
	s.buffers[index], err = scan.Bytes(file, 0, int64(b.ByteLength), fmt.Sprint("buffer ", index))
	return s.buffers[index], err
}

func (s *store) spend(bytes int) error {
	if s.bytes += bytes; s.bytes > maxBytes {
		return fmt.Errorf("its buffers hold more than the limit of %d MiB", maxBytes>>20)
	}
	return memory.Reserve(int64(bytes))
}

func (s *store) locate(uri string, index int) (*io.SectionReader, error) {
	switch {
	case uri == "" && index == 0 && s.embedded != nil:
		return s.embedded, nil
	case uri == "":
		return nil, fmt.Errorf("buffer %d has no data", index)
	case strings.HasPrefix(uri, "data:"):
		_, code, _ := strings.Cut(uri, ";base64,")
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(code, "="))
		if err != nil {
			return nil, fmt.Errorf("buffer %d is not valid base64", index)
		}
		return io.NewSectionReader(strings.NewReader(string(data)), 0, int64(len(data))), nil
	}
	if name, err := url.PathUnescape(uri); err == nil {
		uri = name
	}
	return s.open(uri)
}

// array is an accessor's elements, each of width numbers.
type array struct {
	data                 []byte
	scalar               scan.Scalar
	count, width, stride int
	normalized           bool
	// replaced gives the place in sparse of each element that it replaces.
	replaced map[int]int
	sparse   *array
	// rounded remembers the result of rounding.
	rounded *r3.Vector
}

var (
	scalars = map[int]scan.Scalar{5120: scan.Int8, 5121: scan.Uint8, 5122: scan.Int16, 5123: scan.Uint16,
		5125: scan.Uint32, 5126: scan.Float32}
	widths = map[string]int{"SCALAR": 1, "VEC3": 3, "VEC4": 4}
	// largest is the value of each type that a normalized 1 is stored as.
	largest = map[scan.Scalar]float64{scan.Int8: math.MaxInt8, scan.Uint8: math.MaxUint8, scan.Int16: math.MaxInt16,
		scan.Uint16: math.MaxUint16}
)

func (a *array) at(element, component int) float64 {
	if place, ok := a.replaced[element]; ok {
		return a.sparse.at(place, component)
	}
	if a.data == nil {
		return 0
	}
	x := a.scalar.Read(a.data[element*a.stride+component*a.scalar.Size():])
	if a.normalized {
		return max(x/largest[a.scalar], -1)
	}
	return x
}

func (a *array) vector(element int) r3.Vector {
	return r3.Vector{X: a.at(element, 0), Y: a.at(element, 1), Z: a.at(element, 2)}
}

// rounding returns how far single precision may have moved any of an array's vectors.
func (a *array) rounding() r3.Vector {
	if a == nil || a.scalar != scan.Float32 {
		return r3.Vector{}
	}
	if a.rounded == nil {
		var largest r3.Vector
		include := func(element int) {
			if v := a.vector(element); geometry.Finite(v) {
				largest = greater(largest, v.Abs())
			}
		}
		for element := range a.replaced {
			include(element)
		}
		for element := 0; a.data != nil && element < a.count; element++ {
			include(element)
		}
		step := r3.Vector{X: geometry.SingleStep(largest.X), Y: geometry.SingleStep(largest.Y),
			Z: geometry.SingleStep(largest.Z)}
		a.rounded = new(step.Mul(0.5))
	}
	return *a.rounded
}

func greater(a, b r3.Vector) r3.Vector {
	return r3.Vector{X: max(a.X, b.X), Y: max(a.Y, b.Y), Z: max(a.Z, b.Z)}
}

func (s *store) array(index, width int) (*array, error) {
	acc, err := item(s.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	if widths[acc.Type] != width {
		return nil, fmt.Errorf("accessor %d is of the wrong type, %.10q", index, acc.Type)
	}
	if s.arrays[index] == nil {
		if s.arrays[index], err = s.newArray(acc, width); err != nil {
			return nil, fmt.Errorf("accessor %d: %w", index, err)
		}
	}
	return s.arrays[index], nil
}

func (s *store) newArray(acc *accessor, width int) (*array, error) {
	a := &array{scalar: scalars[acc.ComponentType], count: acc.Count, width: width}
	a.normalized = acc.Normalized && largest[a.scalar] > 0
	if a.count < 1 || a.count > maxBytes {
		return nil, fmt.Errorf("its count is %d", a.count)
	}
	if acc.BufferView != nil {
		if err := s.attach(a, *acc.BufferView, acc.ByteOffset); err != nil {
			return nil, err
		}
	}
	sparse := acc.Sparse
	if sparse == nil {
		return a, nil
	}
	indices := &array{scalar: scalars[sparse.Indices.ComponentType], count: sparse.Count, width: 1}
	a.sparse = &array{scalar: a.scalar, count: sparse.Count, width: width, normalized: a.normalized}
	const entrySize = 32
	err := errors.Join(s.attach(indices, sparse.Indices.BufferView, sparse.Indices.ByteOffset),
		s.attach(a.sparse, sparse.Values.BufferView, sparse.Values.ByteOffset))
	if err == nil {
		err = s.spend(entrySize * sparse.Count)
	}
	if err != nil {
		return nil, err
	}
	a.replaced = make(map[int]int, sparse.Count)
	for i := range sparse.Count {
		a.replaced[int(indices.at(i, 0))] = i
	}
	return a, nil
}

// attach gives an array its data, from an offset in a buffer view.
func (s *store) attach(a *array, index, offset int) error {
	view, err := item(s.BufferViews, index, "buffer view")
	if err != nil {
		return err
	}
	data, err := s.buffer(view.Buffer)
	if err != nil {
		return err
	}
	size := a.width * a.scalar.Size()
	a.stride = max(size, view.ByteStride)
	switch {
	case size == 0:
		return errors.New("its componentType is unknown")
	case min(view.ByteOffset, view.ByteLength) < 0 || view.ByteLength > len(data)-view.ByteOffset:
		return fmt.Errorf("buffer view %d passes the end of its buffer", index)
	case offset < 0 || a.count < 1 || offset > view.ByteLength-size || a.count-1 > (view.ByteLength-size-offset)/a.stride:
		return fmt.Errorf("it promises %d elements, which buffer view %d does not hold", a.count, index)
	}
	a.data = data[view.ByteOffset+offset : view.ByteOffset+view.ByteLength]
	return nil
}
