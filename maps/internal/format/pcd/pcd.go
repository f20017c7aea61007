// Package pcd decodes the Point Cloud Library's files: ascii, binary and binary_compressed.
package pcd

import (
	"encoding/binary"
	"fmt"
	"io"
	"regexp"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

var opens = regexp.MustCompile(`(?i)^\s*(#[^\r\n]*\s+)*(VERSION[ \t]+\S+\s+(#[^\r\n]*\s+)*)?(FIELDS|COLUMNS)[ \t]|^# \.PCD`).Match

// Detect reports whether a file starts as a PCD file does.
func Detect(head []byte) bool { return opens(head) }

// Decode reads a cloud. An organised one keeps its NaN points.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	in := scan.NewLines(file)
	h, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	l, err := h.layout()
	if err != nil {
		return nil, err
	}
	const densest = 100 // points in a byte of LZF; a header that promises more is refused below
	if err := geometry.Reserve(min(h.points, densest*file.Size()), 0); err != nil {
		return nil, err
	}
	g := &geometry.Geometry{}
	if h.moved {
		g.Warnings = []string{"the points are taken as they stand, as PCL loads them; " +
			"if they are relative to the file's VIEWPOINT, apply it with pcl_transform_from_viewpoint"}
	}
	switch h.data {
	case "ascii":
		g.Points, err = l.readText(in, h.points, file.Size()-in.Offset())
	case "binary":
		g.Points, err = l.readBinary(file, in.Offset(), h.points)
	case "binary_compressed":
		g.Points, err = l.readCompressed(file, in.Offset(), h.points)
	default:
		err = in.Errorf("DATA is ascii, binary or binary_compressed, not %.30q", h.data)
	}
	g.Precision = in.Precision()
	for i, axis := range l.axes {
		g.Precision.Single[i] = axis.scalar == scan.Float32
	}
	return g, err
}

func (l layout) readText(in *scan.Lines, count, room int64) ([]r3.Vector, error) {
	if err := scan.CheckRoom(count, 2*l.words, room+1, "points"); err != nil {
		return nil, err
	}
	points := make([]r3.Vector, count)
	for i := range points {
		if !in.Next() {
			return nil, in.CutShort("it has %d of its %d points", i, count)
		}
		words := in.Words()
		if int64(len(words)) != l.words {
			return nil, in.Errorf("a point has %d numbers, not %d; the file may be cut short", l.words, len(words))
		}
		var err error
		if points[i], err = in.Vector([][]byte{words[l.axes[0].word], words[l.axes[1].word],
			words[l.axes[2].word]}); err != nil {
			return nil, err
		}
	}
	if in.Next() {
		return nil, in.Errorf("%w", scan.ErrUncounted)
	}
	return points, in.Err()
}

func (l layout) readBinary(file *io.SectionReader, offset, count int64) ([]r3.Vector, error) {
	if err := scan.CheckRoom(count, l.bytes, file.Size()-offset, "points"); err != nil {
		return nil, err
	}
	if err := scan.CheckPadding(file, offset+count*l.bytes, file.Size()); err != nil {
		return nil, err
	}
	points := make([]r3.Vector, 0, count)
	x, y, z := l.axes[0], l.axes[1], l.axes[2]
	err := scan.Records(file, offset, count, l.bytes, func(b []byte) {
		points = append(points,
			r3.Vector{X: x.scalar.Read(b[x.offset:]), Y: y.scalar.Read(b[y.offset:]), Z: z.scalar.Read(b[z.offset:])})
	})
	return points, err
}

// readCompressed reads two lengths and an LZF stream, which holds all the values of one field and then of the next.
func (l layout) readCompressed(file *io.SectionReader, offset, count int64) ([]r3.Vector, error) {
	lengths, err := scan.Bytes(file, offset, 8, "the lengths of its compressed data")
	if err != nil {
		return nil, err
	}
	packed, unpacked := int64(binary.LittleEndian.Uint32(lengths)), int64(binary.LittleEndian.Uint32(lengths[4:]))
	if unpacked != count*l.bytes {
		return nil, fmt.Errorf("the header promises %d points of %d bytes, but the compressed data is of %d bytes", count,
			l.bytes, unpacked)
	}
	offset += 8
	if err := scan.CheckRoom(packed, 1, file.Size()-offset, "compressed bytes"); err != nil {
		return nil, err
	}
	if err := scan.CheckPadding(file, offset+packed, file.Size()); err != nil {
		return nil, err
	}
	// A first pass proves that the points are there, before memory is taken for them.
	stream := newLZF(io.NewSectionReader(file, offset, packed))
	if err := stream.skipTo(unpacked); err != nil || !stream.done() {
		return nil, errDamaged
	}
	points := make([]r3.Vector, count)
	for axis, f := range l.axes {
		if stream.position > count*f.offset {
			stream = newLZF(io.NewSectionReader(file, offset, packed))
		}
		if err := stream.skipTo(count * f.offset); err != nil {
			return nil, err
		}
		for i := range points {
			b, err := stream.take(f.scalar.Size())
			if err != nil {
				return nil, err
			}
			*[...]*float64{&points[i].X, &points[i].Y, &points[i].Z}[axis] = f.scalar.Read(b)
		}
	}
	return points, nil
}
