// Package stl decodes STL meshes, binary or text.
//
// A text may hold many solids, and its numbers keep all their digits. The library
// github.com/hschendel/stl stops after the first solid, and rounds to float32.
package stl

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/geometry/distinct"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

const headerSize, triangleSize = 84, 50

// mostPerTriangle is the bytes that decoding takes where no corner is shared.
const mostPerTriangle = 150

var opensText = regexp.MustCompile(`(?i)^\x{FEFF}?\s*solid[^\r\n\x00]*[\r\n]\s*(facet|endsolid)\b`).Match

// DetectText reports whether a file starts as a text does.
func DetectText(head []byte) bool { return opensText(head) }

// DetectBinary reports whether a file is as long as a binary one with its header.
// The format has no signature, and its header may start with "solid" too.
func DetectBinary(head []byte, size int64) bool {
	return len(head) > headerSize && size == headerSize+triangleSize*triangleCount(head)
}

func triangleCount(head []byte) int64 { return int64(binary.LittleEndian.Uint32(head[headerSize-4:])) }

// Decode reads a mesh, and joins its triangles at their common corners.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	head, err := scan.Bytes(file, 0, min(file.Size(), 1<<12), "its header")
	if err != nil {
		return nil, err
	}
	d := &decoder{}
	d.numbers = distinct.New(0, func(i int32) r3.Vector { return d.Vertices[i] })
	switch {
	case !DetectBinary(head, file.Size()) && opensText(head):
		if err = memory.Reserve(file.Size() / 2); err == nil { // a facet's text has some 250 bytes
			err = d.readText(scan.NewLines(file))
		}
	case len(head) < headerSize:
		err = scan.CutShort("it ends within its header")
	case bytes.IndexByte(head, 0) < 0 && !DetectBinary(head, file.Size()):
		err = errors.New(`not STL, whose text starts with "solid" and then "facet"`)
	default:
		err = d.readBinary(file, head)
	}
	if err == nil {
		err = d.faces.Triangulate(&d.Geometry)
	}
	return new(d.Geometry), err // a copy, which does not keep the index alive
}

type decoder struct {
	geometry.Geometry
	faces   geometry.Faces
	numbers *distinct.Index[r3.Vector]
}

func (d *decoder) vertex(p r3.Vector) int32 {
	next := int32(len(d.Vertices))
	number := d.numbers.First(p, next)
	if number == next {
		if len(d.Vertices) == cap(d.Vertices) {
			d.Vertices = slices.Grow(d.Vertices, len(d.Vertices)) // append's smaller steps would leave four times as much garbage
		}
		d.Vertices = append(d.Vertices, p)
	}
	return number
}

var statedUnit = regexp.MustCompile(`(?i)\bunits? ?[=:] ?([a-z]+)`)

func (d *decoder) readBinary(file *io.SectionReader, head []byte) error {
	count := triangleCount(head)
	if err := scan.CheckRoom(count, triangleSize, file.Size()-headerSize, "triangles"); err != nil {
		return err
	}
	if err := cmp.Or(geometry.CheckTriangles(count), memory.Reserve(mostPerTriangle*count)); err != nil {
		return err
	}
	if after := headerSize + count*triangleSize; file.Size()-after >= triangleSize {
		if err := scan.CheckPadding(file, after, file.Size()); err != nil {
			return err
		}
	}
	if parts := statedUnit.FindSubmatch(head[:headerSize-4]); parts != nil {
		d.SetUnit(string(parts[1]))
	}
	d.Precision.Single = [3]bool{true, true, true}
	d.faces.Grow(int(count))
	return scan.Records(file, headerSize, count, triangleSize, func(b []byte) {
		var corners [3]int32
		for i := range corners {
			at := b[12+12*i:] // after the normal
			corners[i] = d.vertex(r3.Vector{X: scan.Float32.Read(at), Y: scan.Float32.Read(at[4:]),
				Z: scan.Float32.Read(at[8:])})
		}
		_ = d.faces.Add(corners[:]...) // the count is checked
	})
}

func (d *decoder) readText(in *scan.Lines) error {
	var corners []int32
	ended := false
	for in.Next() {
		words := in.Words()
		key := strings.ToLower(string(words[0]))
		ended = key == "endsolid" || key == "end" && len(words) > 1
		switch {
		case key == "vertex":
			if len(words) != 4 {
				return in.Errorf("a vertex has 3 numbers, not %d", len(words)-1)
			}
			p, err := in.Vector(words[1:])
			if err != nil {
				return err
			}
			corners = append(corners, d.vertex(p))
		case key == "endloop":
			if len(corners) < 3 {
				return in.Errorf("a facet has 3 vertices, not %d", len(corners))
			}
			if err := d.faces.Add(corners...); err != nil {
				return err
			}
			corners = corners[:0]
		case len(corners) > 0:
			return in.Errorf(`expected "vertex" or "endloop", not %.30q`, key)
		case key == "facet" && len(words) > 5, key == "outer" && len(words) > 2:
			return in.Errorf("a facet's parts need a line each")
		case !ended && key != "solid" && key != "facet" && key != "outer" && key != "endfacet" && key != "color":
			return in.Errorf("%.30q is no keyword of STL", key)
		}
	}
	if !ended {
		return in.CutShort(`it does not end with "endsolid"`)
	}
	d.Precision = in.Precision()
	return in.Err()
}
