// Package gltf decodes the default scene of a glTF 2.0 or GLB file, as it stands at rest.
package gltf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

const (
	signature = "glTF"
	maxJSON   = 256 << 20
)

var opensJSON = regexp.MustCompile(`(?s)^\s*\{.*("asset"\s*:\s*\{[^{}]*"version"|"(accessors|bufferViews)"\s*:\s*\[\s*\{)`).Match

// DetectBinary reports whether a file starts as a GLB file does.
func DetectBinary(head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) }

// DetectText reports whether a text starts as glTF's JSON does.
func DetectText(head []byte) bool {
	return opensJSON(head) && !bytes.Contains(head, []byte(`"Feature`))
}

// Opener opens a file that the model names.
type Opener func(name string) (*io.SectionReader, error)

// Decode reads a model. Its point primitives are a cloud.
func Decode(file *io.SectionReader, open Opener) (*geometry.Geometry, error) {
	text, embedded, err := split(file)
	if err != nil {
		return nil, err
	}
	doc, err := parse(bytes.TrimPrefix(text, []byte("\uFEFF")))
	if err != nil {
		return nil, err
	}
	g := &geometry.Geometry{Unit: geometry.Uniform(1), Up: "y"}
	if g.Warnings, err = doc.checkExtensions(); err != nil {
		return nil, err
	}
	s := &store{document: doc, embedded: embedded, open: open, buffers: map[int][]byte{}, arrays: map[int]*array{}}
	placements, omitted, err := s.place()
	if err != nil {
		return nil, err
	}
	if omitted > 0 {
		g.Warnings = append(g.Warnings,
			fmt.Sprintf("%d nodes with a mesh are not in the file's default scene, and so not in this one", omitted))
	}
	if slices.ContainsFunc(placements,
		func(p placement) bool { return slices.ContainsFunc(p.mesh.Primitives, primitive.unplaced) }) {
		g.Warnings = append(g.Warnings, "a primitive has no POSITION, and is left out, as a viewer leaves it")
	}
	if len(doc.Animations) > 0 {
		g.Warnings = append(g.Warnings, "the model is animated, and is solid only where it stands at rest")
	}
	if err := s.checkSize(placements); err != nil {
		return nil, err
	}
	err = s.eachPart(placements, func(p *placement, q *part) error {
		for i := range p.copies {
			world := p.instance(i)
			if err := q.addTo(g, world); err != nil {
				return err
			}
			rounding := world.spread(q.positions.rounding()).Add(p.world.spread(p.instances[0].rounding()))
			g.Precision.Known = greater(g.Precision.Known, rounding)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return g, g.Check()
}

func (s *store) eachPart(placements []placement, visit func(*placement, *part) error) error {
	for _, p := range placements {
		for _, primitive := range p.mesh.Primitives {
			if primitive.unplaced() {
				continue
			}
			q, err := s.part(&primitive, p.weights)
			if err == nil {
				err = visit(&p, &q)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// checkSize counts before anything is built, since a small file can repeat a mesh very often.
func (s *store) checkSize(placements []placement) error {
	var pointCount, faceCount int64
	err := s.eachPart(placements, func(p *placement, q *part) error {
		count := int64(q.faces()) * int64(p.copies)
		if q.mode == points {
			pointCount += count
			return geometry.CheckPoints(pointCount)
		}
		faceCount += count
		return geometry.CheckTriangles(faceCount)
	})
	if err != nil {
		return err
	}
	const perPoint, perFace = 60, 150 // bytes, with room for their lists to grow
	return memory.Reserve(perPoint*pointCount + perFace*faceCount)
}

// split returns a file's JSON and, from a GLB file, its binary chunk if it has one.
func split(file *io.SectionReader) (text []byte, embedded *io.SectionReader, err error) {
	const headerSize, chunkHeaderSize = 12, 8
	readJSON := func(at, size int64) ([]byte, error) {
		if size > maxJSON {
			return nil, fmt.Errorf("its JSON is larger than the limit of %d MiB", maxJSON>>20)
		}
		return scan.Bytes(file, at, size, "its JSON")
	}
	if start, _ := scan.Bytes(file, 0, int64(len(signature)), ""); !DetectBinary(start) {
		text, err = readJSON(0, file.Size())
		return text, nil, err
	}
	head, err := scan.Bytes(file, 0, headerSize+chunkHeaderSize, "its header")
	if err != nil {
		return nil, nil, err
	}
	word := func(b []byte) int64 { return int64(binary.LittleEndian.Uint32(b)) }
	switch {
	case word(head[4:]) != 2:
		return nil, nil, fmt.Errorf("GLB of version %d cannot be read; export the model as glTF 2.0", word(head[4:]))
	case word(head[8:]) > file.Size():
		return nil, nil, scan.CutShort("its header promises %d bytes, but it has %d", word(head[8:]), file.Size())
	case string(head[16:]) != "JSON":
		return nil, nil, errors.New("its first chunk is not JSON")
	}
	if text, err = readJSON(int64(len(head)), word(head[12:])); err != nil {
		return nil, nil, err
	}
	at := int64(len(head) + len(text))
	if chunk, err := scan.Bytes(file, at, chunkHeaderSize, ""); err == nil && string(chunk[4:]) == "BIN\x00" {
		at += chunkHeaderSize
		embedded = io.NewSectionReader(file, at, min(word(chunk), file.Size()-at))
	}
	return bytes.TrimRight(text, "\x00"), embedded, nil
}
