// Package ply decodes Stanford's polygon files, as text or in either byte order.
package ply

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

var opens = regexp.MustCompile(`(?i)^\s*ply[ \t]*[\r\n]`).Match

// Detect reports whether a file starts as a PLY file does.
func Detect(head []byte) bool { return opens(head) }

// Decode reads a mesh or, from a file with no faces or edges, a cloud.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	in := scan.NewLines(file)
	h, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	d := &decoder{}
	switch h.format {
	case "ascii":
		d.body = &textBody{in: in}
	case "binary_little_endian", "binary_big_endian":
		d.body = newBinaryBody(file, in.Offset(), h.format == "binary_big_endian")
	default:
		return nil, fmt.Errorf("the format is ascii, binary_little_endian or binary_big_endian, not %.30q", h.format)
	}
	if err := h.checkCounts(file.Size() - in.Offset()); err != nil {
		return nil, err
	}
	for _, e := range h.elements {
		if err := d.element(&e); err != nil {
			return nil, err
		}
	}
	if err := d.body.finish(); err != nil {
		return nil, err
	}
	g := &geometry.Geometry{Precision: in.Precision()}
	g.Precision.Single = d.single
	if d.faces.Empty() {
		g.Points = d.vertices
		return g, nil
	}
	g.Vertices = d.vertices
	return g, d.faces.Triangulate(g)
}

func (h *header) checkCounts(room int64) error {
	text := h.format == "ascii"
	if text {
		room++ // the last line needs no ending
	}
	for _, e := range h.elements {
		size := e.leastSize(text)
		err := scan.CheckRoom(e.count, size, room, fmt.Sprintf("of the element %.30q", e.name))
		switch {
		case err != nil:
		case e.name == "vertex":
			err = geometry.Reserve(e.count, 0)
		case e.name == "face":
			err = geometry.Reserve(0, e.count)
		}
		if err != nil {
			return err
		}
		room -= e.count * size
	}
	return nil
}

type decoder struct {
	body     body
	vertices []r3.Vector
	faces    geometry.Faces
	corners  []int32
	// single marks the axes that are of single precision.
	single [3]bool
}

// shapeless are the elements that are known to add nothing to the vertices and faces.
var shapeless = []string{
	"camera", "material", "range_grid", "sensor", "extrinsic", "intrinsic", "color", "frame", "version", "image_size",
	"disparity",
	"multi_texture_vertex", "multi_texture_face",
}

func (d *decoder) element(e *element) error {
	indices := e.find(true, "vertex_indices", "vertex_index")
	switch {
	case e.count == 0:
		return nil
	case e.name == "vertex":
		return d.readVertices(e)
	case e.name == "face":
		d.faces.Grow(int(e.count))
		return d.each(e, "a list vertex_indices", []int{indices}, func(v [][]float64) error { return d.add(v[0]...) })
	case e.name == "tristrips":
		return d.each(e, "a list vertex_indices", []int{indices}, func(v [][]float64) error { return d.addStrips(v[0]) })
	case e.name == "edge":
		ends := []int{e.find(false, "vertex1"), e.find(false, "vertex2")}
		return d.each(e, "vertex1 and vertex2", ends, func(v [][]float64) error { return d.add(v[0][0], v[1][0]) })
	case !slices.Contains(shapeless, e.name):
		return fmt.Errorf("the element %.30q may hold geometry, and cannot be read; "+
			"export only vertices, faces and edges", e.name)
	case len(e.properties) == 0:
		return nil
	}
	return d.each(e, "", nil, func([][]float64) error { return nil })
}

func (d *decoder) readVertices(e *element) error {
	axes := []int{e.find(false, "x"), e.find(false, "y"), e.find(false, "z")}
	switch {
	case d.vertices != nil:
		return errors.New("there are two elements of vertices")
	case e.find(false, "scale_0") >= 0 && e.find(false, "rot_0") >= 0:
		return errors.New("these are Gaussian splats, whose sizes cannot be read; export a mesh or a dense cloud")
	case !slices.Contains(axes, -1):
		d.vertices = make([]r3.Vector, 0, e.count)
		for i, at := range axes {
			d.single[i] = e.properties[at].scalar == scan.Float32
		}
	}
	return d.each(e, "x, y and z", axes, func(v [][]float64) error {
		d.vertices = append(d.vertices, r3.Vector{X: v[0][0], Y: v[1][0], Z: v[2][0]})
		return nil
	})
}

// each visits every item of an element with the values of the wanted properties, which needs names.
func (d *decoder) each(e *element, needs string, wanted []int, visit func(values [][]float64) error) error {
	if slices.Contains(wanted, -1) {
		return fmt.Errorf("the element %s needs %s", e.name, needs)
	}
	slots, values := make([]int, len(e.properties)), make([][]float64, len(wanted))
	for i := range slots {
		slots[i] = slices.Index(wanted, i)
	}
	for i := range e.count {
		err := readItem(d.body, e, slots, values)
		if err == nil {
			err = visit(values)
		}
		if err != nil {
			return fmt.Errorf("%s %d of %d: %w", e.name, i+1, e.count, err)
		}
	}
	return nil
}

func (d *decoder) add(indices ...float64) error {
	d.corners = d.corners[:0]
	for _, x := range indices {
		if !(x >= 0 && x <= math.MaxInt32 && x == math.Trunc(x)) {
			return fmt.Errorf("%v is no vertex's number", x)
		}
		d.corners = append(d.corners, int32(x))
	}
	return d.faces.Add(d.corners...)
}

// addStrips reads triangle strips, which -1 parts.
func (d *decoder) addStrips(indices []float64) error {
	for i := 3; i <= len(indices); i++ {
		if triangle := indices[i-3 : i]; !slices.Contains(triangle, -1) {
			if err := d.add(triangle...); err != nil {
				return err
			}
		}
	}
	return nil
}
