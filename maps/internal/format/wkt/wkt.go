// Package wkt decodes a geometry in well-known text, with or without heights and
// measures, and with or without the SRID that PostGIS puts before it.
package wkt

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/golang/geo/r2"
)

// Shapes are the parts of a geometry, none of them empty.
type Shapes struct {
	Points []r2.Point
	Lines  [][]r2.Point
	// A polygon is its outline and then its holes.
	Polygons [][][]r2.Point
	// HighestZ is the greatest third coordinate, or zero if none is above zero.
	HighestZ float64
	// SRID is EPSG's code for the coordinates, or zero.
	SRID int
}

// Extent returns the rectangle that holds every part.
func (s Shapes) Extent() r2.Rect {
	extent := r2.EmptyRect()
	add := func(lines ...[]r2.Point) {
		for _, line := range lines {
			for _, p := range line {
				extent = extent.AddPoint(p)
			}
		}
	}
	add(s.Points)
	add(s.Lines...)
	for _, rings := range s.Polygons {
		add(rings...)
	}
	return extent
}

var opening = regexp.MustCompile(`(?i)^(SRID=\d+;)?\s*((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|POLYHEDRALSURFACE|TIN|TRIANGLE)\s*(Z|M|ZM)?\s*(\([\s(]*([-+.\d]|[A-Z]+\s*(Z|M|ZM)?\s*\()|EMPTY$)`)

// Detect reports whether a text starts as a geometry does.
func Detect(text string) bool {
	return (strings.Contains(text, "(") || strings.HasSuffix(text, "EMPTY")) && opening.MatchString(text)
}

type parser struct {
	Shapes
	rest string
	// measured is set where a third coordinate is no height.
	measured bool
	err      error
}

// Decode reads one geometry. Curves and surfaces are refused.
func Decode(text string) (Shapes, error) {
	p := &parser{rest: strings.ToUpper(text)}
	if rest, ok := strings.CutPrefix(p.rest, "SRID="); ok {
		var code string
		code, p.rest, _ = strings.Cut(rest, ";")
		p.SRID, p.err = strconv.Atoi(code)
	}
	if p.geometry(0); strings.TrimSpace(p.rest) != "" {
		p.expected("the end")
	}
	if p.err != nil {
		return Shapes{}, p.err
	}
	return p.Shapes, nil
}

func (p *parser) expected(what string) {
	if p.err == nil && p.rest == "" {
		p.err = errors.New("the geometry is cut short")
	} else if p.err == nil {
		p.err = fmt.Errorf("expected %s in the geometry, found %.20q", what, p.rest)
	}
}

func (p *parser) take(token string) bool {
	var ok bool
	p.rest, ok = strings.CutPrefix(strings.TrimLeft(p.rest, " \t\n"), token)
	return ok
}

// list reads EMPTY, or items parted by commas within brackets.
func (p *parser) list(item func()) {
	if p.take("EMPTY") {
		return
	}
	if !p.take("(") {
		p.expected(`"("`)
	}
	for more := true; more && p.err == nil; more = p.take(",") {
		item()
	}
	if !p.take(")") {
		p.expected(`"," or ")"`)
	}
}

func (p *parser) geometry(depth int) {
	const maxDepth = 32
	several := p.take("MULTI")
	var part func()
	switch {
	case p.take("POINT"):
		part = func() {
			if p.take(""); several && !strings.HasPrefix(p.rest, "(") && !strings.HasPrefix(p.rest, "E") { // an older spelling
				p.Points = append(p.Points, p.position())
			} else {
				p.Points = append(p.Points, p.positions()...)
			}
		}
	case p.take("LINESTRING"):
		part = func() {
			if line := p.positions(); line != nil {
				p.Lines = append(p.Lines, line)
			}
		}
	case p.take("POLYGON"):
		part = p.polygon
	case depth < maxDepth && !several && p.take("GEOMETRYCOLLECTION"):
		part, several = func() { p.geometry(depth + 1) }, true
	default:
		p.expected("a point, a line, a polygon or a collection of them")
		return
	}
	height := p.take("Z")
	if p.measured = p.take("M") && !height; several {
		p.list(part)
	} else {
		part()
	}
}

func (p *parser) polygon() {
	var rings [][]r2.Point
	p.list(func() {
		if ring := p.positions(); ring != nil {
			rings = append(rings, ring)
		}
	})
	if rings != nil {
		p.Polygons = append(p.Polygons, rings)
	}
}

func (p *parser) positions() (line []r2.Point) {
	p.list(func() { line = append(line, p.position()) })
	return line
}

func (p *parser) position() r2.Point {
	const largest = 1e8
	end := strings.IndexAny(p.rest, ",)")
	if end < 0 {
		p.rest = ""
		p.expected("a position")
		return r2.Point{}
	}
	var x [4]float64
	count := 0
	for field := range strings.FieldsSeq(p.rest[:end]) {
		number, err := strconv.ParseFloat(field, 64)
		if err != nil || count == len(x) || count < 2 && !(math.Abs(number) <= largest) {
			count = 0
			break
		}
		x[count] = number
		count++
	}
	if count < 2 {
		p.expected("two to four numbers within ±1e8")
	}
	if p.rest = p.rest[end:]; !p.measured && x[2] > p.HighestZ {
		p.HighestZ = min(x[2], largest)
	}
	return r2.Point{X: x[0], Y: x[1]}
}
