// Package las decodes ASPRS's lidar files: versions 1.0 to 1.5, with point formats 0 to 10.
//
// Every point is kept, whatever its class: one marked as noise may be a wire.
package las

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// ErrCompressed is the error for a LAZ file.
var ErrCompressed = errors.New("this is LAZ, which is compressed LAS")

// Detect reports whether a file starts as a LAS or LAZ file does.
func Detect(head []byte) bool { return bytes.HasPrefix(head, []byte("LASF")) }

// header is the part that all versions share.
type header struct {
	_             [24]byte
	Major, Minor  uint8
	_             [68]byte
	Size          uint16
	PointsAt      uint32
	Records       uint32
	Format        uint8
	PointSize     uint16
	Points        uint32
	_             [5]uint32
	Scale, Offset r3.Vector
	_             [6]float64
}

// extension follows the header: its first field from version 1.3, and the rest from 1.4.
type extension struct {
	WaveformsAt, RecordsAt int64
	Records                uint32
	Points                 int64
}

// pointSizes are the least bytes in a point of each format. All start with x, y and z.
var pointSizes = []uint16{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67}

// Decode reads a cloud, with the units of its coordinate system. A Unit of NaN
// is that of a system that the file names, but whose unit is not known.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	h, ext, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	count, size, start := max(int64(h.Points), ext.Points), int64(h.PointSize), int64(h.PointsAt)
	end := file.Size()
	for _, at := range []int64{ext.WaveformsAt, ext.RecordsAt} {
		if at >= start {
			end = min(end, at)
		}
	}
	if err := scan.CheckRoom(count, size, end-start, "points"); err != nil {
		return nil, err
	}
	if err := geometry.Reserve(count, 0); err != nil {
		return nil, err
	}
	if after := start + count*size; end-after >= size {
		if err := scan.CheckPadding(file, after, end); err != nil {
			return nil, err
		}
	}
	var r records
	if err := cmp.Or(r.read(file, int64(h.Size), h.Records, scan.Uint16),
		r.read(file, ext.RecordsAt, ext.Records, scan.Uint64)); err != nil {
		return nil, err
	}
	system, err := r.system()
	if err != nil {
		return nil, err
	}
	g := &geometry.Geometry{Up: "z", Points: make([]r3.Vector, 0, count),
		Precision: geometry.Precision{Known: h.Scale.Abs().Mul(0.5)}}
	err = scan.Records(file, start, count, size, func(b []byte) {
		x, y, z := scan.Int32.Read(b), scan.Int32.Read(b[4:]), scan.Int32.Read(b[8:])
		g.Points = append(g.Points, r3.Vector{X: x * h.Scale.X, Y: y * h.Scale.Y, Z: z * h.Scale.Z}.Add(h.Offset))
	})
	if err != nil {
		return nil, err
	}
	return g, g.SetSystem(system)
}

func readHeader(file *io.SectionReader) (h header, ext extension, err error) {
	base := binary.Size(h)
	data, err := scan.Bytes(file, 0, int64(base), "its header")
	if err != nil {
		return h, ext, err
	}
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return h, ext, err
	}
	const compressed = 0xC0
	extra := [...]int{0, 0, 0, 8, binary.Size(ext)}[min(h.Minor, 4)]
	largest := h.Scale.Abs().Mul(1 << 31).Add(h.Offset.Abs())
	switch {
	case !Detect(data):
		return h, ext, errors.New("not a LAS file")
	case h.Format&compressed != 0:
		return h, ext, ErrCompressed
	case h.Major != 1 || h.Minor > 5:
		return h, ext, fmt.Errorf("LAS %d.%d cannot be read; the versions are 1.0 to 1.5", h.Major, h.Minor)
	case int(h.Format) >= len(pointSizes):
		return h, ext, fmt.Errorf("point format %d cannot be read; the formats are 0 to 10", h.Format)
	case h.PointSize < pointSizes[h.Format]:
		return h, ext, fmt.Errorf("a point of format %d has %d bytes or more, not %d", h.Format, pointSizes[h.Format],
			h.PointSize)
	case int(h.Size) < base || h.PointsAt < uint32(h.Size):
		return h, ext, errors.New("the header is damaged: it is too short, or the points start within it")
	case h.Scale.X == 0 || h.Scale.Y == 0 || h.Scale.Z == 0 || !geometry.Finite(largest):
		return h, ext, errors.New("the header is damaged: a scale is zero, or a scale or an offset is not finite")
	}
	// Some writers of version 1.3 leave its extra field out.
	if data, err = scan.Bytes(file, int64(base), int64(min(extra, int(h.Size)-base)), "its header"); err != nil {
		return h, ext, err
	}
	_, err = binary.Decode(append(data, make([]byte, binary.Size(ext))...), binary.LittleEndian, &ext)
	return h, ext, err
}
