// Package obj decodes Wavefront's meshes: their faces, lines and points.
package obj

import (
	"bytes"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

var opens = regexp.MustCompile(`^\s*((#|(mtllib|usemtl|o|g|s|vn|vt)\b)[^\r\n]*\s+)*v([ \t]+[-+.\d]\S*){3}`).Match

// Detect reports whether a text starts as an OBJ file does.
func Detect(head []byte) bool { return opens(head) }

var (
	// shapeless are the statements that name, group or colour what is there.
	shapeless = strings.Fields("vt vn vp vc o g s mg mtllib usemtl maplib usemap bevel c_interp d_interp lod shadow_obj " +
		"trace_obj ctech stech")
	freeForm = strings.Fields("cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con bsp bzp cdc cdp res")
	// statedUnit matches the comments of Maya, SketchUp and others.
	statedUnit = regexp.MustCompile(`(?i)^#\s*(?:this file uses (\pL+) as units|(?:file )?units?\s*[=:]\s*(\pL+)\s*$)`)
)

// Decode reads a mesh or, from a file with nothing but vertices, a cloud.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	if err := memory.Reserve(2 * file.Size()); err != nil { // for the numbers, and for their lists to grow
		return nil, err
	}
	d := &decoder{in: scan.NewLines(file)}
	var joined []byte
	var words [][]byte
	for d.in.Next() {
		line := d.in.Line()
		if at := commentAt(line); at >= 0 {
			d.comment(line[at:])
			line = line[:at]
		}
		if start, more := bytes.CutSuffix(line, []byte(`\`)); more && (len(joined) > 0 || continues(start)) {
			joined = append(append(joined, start...), ' ')
			continue
		}
		if len(joined) > 0 {
			line, joined = append(joined, line...), joined[:0]
		}
		if words = scan.AppendWords(words[:0], line); len(words) > 0 {
			if err := d.statement(string(words[0]), words[1:]); err != nil {
				return nil, err
			}
		}
	}
	d.Precision = d.in.Precision()
	switch {
	case len(joined) > 0 || d.in.Err() != nil:
		return nil, d.in.CutShort("its last line is to be continued")
	case d.faces.Empty():
		d.Points, d.Vertices = d.Vertices, nil
		return &d.Geometry, nil
	}
	return &d.Geometry, d.faces.Triangulate(&d.Geometry)
}

// commentAt returns where a line's comment starts, or -1. The mark in 1.#INF and
// 1.#J, as Microsoft's C library prints what is not finite, starts none.
func commentAt(line []byte) int {
	at := bytes.IndexByte(line, '#')
	if at >= 0 && bytes.HasSuffix(line[:at], []byte("1.")) && at+1 < len(line) && 'A' <= line[at+1] && line[at+1] <= 'Z' {
		return -1
	}
	return at
}

// continues reports whether a backslash joins the next line to this one. After a
// name it may end a path of Windows, and must not swallow a face.
func continues(line []byte) bool {
	words := scan.AppendWords(nil, line)
	return len(words) > 0 && !slices.Contains([]string{"o", "g", "mtllib", "usemtl"}, string(words[0]))
}

type decoder struct {
	geometry.Geometry
	in      *scan.Lines
	faces   geometry.Faces
	corners []int32
}

func (d *decoder) comment(text []byte) {
	if len(d.Vertices) > 0 {
		return
	}
	if parts := statedUnit.FindSubmatch(text); parts != nil {
		d.SetUnit(string(parts[1]) + string(parts[2]))
	}
}

func (d *decoder) statement(key string, words [][]byte) error {
	switch key {
	case "v":
		// A fourth number is a weight for curves, and three more are a colour.
		if len(words) < 3 {
			return d.in.Errorf("a vertex has 3 numbers, not %d; the file may be cut short", len(words))
		}
		p, err := d.in.Vector(words)
		if err != nil {
			return err
		}
		d.Vertices = append(d.Vertices, p)
		return geometry.CheckPoints(int64(len(d.Vertices)))
	case "f", "fo":
		return d.element(words, 3, len(words))
	case "l":
		return d.element(words, 2, 2)
	case "p":
		return d.element(words, 1, 1)
	}
	switch {
	case slices.Contains(shapeless, key):
		return nil
	case slices.Contains(freeForm, key):
		return d.in.Errorf("%q belongs to a free-form curve or surface, which cannot be read; "+
			"export the model as polygons", strings.Clone(key))
	}
	return d.in.Errorf("the statement %.30q may hold geometry, and cannot be read", strings.Clone(key))
}

// element reads least corners or more, and adds each run of so many as a face.
func (d *decoder) element(words [][]byte, least, run int) error {
	if len(words) < least {
		return d.in.Errorf("expected %d corners or more, not %d; the file may be cut short", least, len(words))
	}
	d.corners = d.corners[:0]
	for _, word := range words {
		digits, _, _ := bytes.Cut(word, []byte("/"))
		n, err := strconv.Atoi(string(digits))
		if n < 0 {
			n += len(d.Vertices) + 1
		}
		if err != nil || n < 1 || n > math.MaxInt32 {
			return d.in.Errorf("%.30q is no vertex's number", word)
		}
		d.corners = append(d.corners, int32(n-1))
	}
	for i := run; i <= len(d.corners); i++ {
		if err := d.faces.Add(d.corners[i-run : i]...); err != nil {
			return err
		}
	}
	return nil
}
