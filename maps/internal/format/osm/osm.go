// Package osm decodes OpenStreetMap's XML, as its site, Overpass, JOSM and
// osmium write it, into tagged points, lines and polygons.
package osm

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/golang/geo/r2"
)

// Element is a node with tags, a way, or a relation. X is the longitude.
type Element struct {
	// ID is such as "way/10".
	ID   string
	Tags [][2]string
	// Line is a node's one point, or a way's points.
	Line []r2.Point
	// Rings are those of a multipolygon. Any other relation has none.
	Outer, Inner [][]r2.Point
	// Member marks a way that is part of a multipolygon.
	Member bool
	// Incomplete marks an element of which the file lacks a node or a way.
	Incomplete bool
}

// Map is a file's elements.
type Map struct {
	Elements []Element
	// Remark is what a server says of a query that it gave up on.
	Remark string
	// Bounds is the area that was exported, or is empty. Only there does the file have everything.
	Bounds r2.Rect
}

// Detect reports whether a text starts as such a file does.
var Detect = regexp.MustCompile(`^(?s:<\?xml.*?\?>\s*)?(?s:<!--.*?-->\s*)*<osm[\s>]`).MatchString

// record is a node, a way or a relation as the file has it.
type record struct {
	Element
	kind    string
	id      int64
	nodes   []reference
	members []member
}

// reference is to a node, and has its place where Overpass gives that.
type reference struct {
	id     int64
	at     r2.Point
	placed bool
}

type member struct {
	id    int64
	inner bool
	nodes []reference
}

type decoder struct {
	*xml.Decoder
	limit   int
	nodes   map[int64]r2.Point
	records []*record
	remark  string
	bounds  r2.Rect
}

// Decode reads UTF-8 text with up to limit nodes, and as many other elements.
func Decode(text io.Reader, limit int) (Map, error) {
	d := &decoder{Decoder: xml.NewDecoder(text), limit: limit, nodes: map[int64]r2.Point{}, bounds: r2.EmptyRect()}
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := d.read(); err != nil {
		if _, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return Map{}, err
		}
		line, _ := d.InputPos()
		return Map{}, fmt.Errorf("line %d: %w", line, err)
	}
	elements, err := d.assemble()
	return Map{elements, d.remark, d.bounds}, err
}

func (d *decoder) read() error {
	var open *record
	for depth := 0; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch depth++; {
			case depth == 2 && t.Name.Local == "remark":
				err, depth = d.DecodeElement(&d.remark, &t), 1
			case depth == 2 && t.Name.Local == "bounds":
				d.addBounds(t)
			case depth == 2:
				open, err = d.start(t)
			case open != nil:
				err = open.add(t, depth)
			}
		case xml.EndElement:
			if depth--; depth == 1 && open != nil && (open.kind != "node" || open.Tags != nil) {
				d.records = append(d.records, open)
			}
			if depth <= 1 {
				open = nil
			}
		}
		if err == nil && max(len(d.nodes), len(d.records)) > d.limit {
			err = fmt.Errorf("more than the limit of %d nodes or of other elements", d.limit)
		}
		if err != nil {
			return err
		}
	}
}

// addBounds passes over bounds that cannot be read, as it does over a file with none.
func (d *decoder) addBounds(t xml.StartElement) {
	var edges [4]float64
	for i, name := range [...]string{"minlon", "minlat", "maxlon", "maxlat"} {
		edge, err := strconv.ParseFloat(attribute(t, name), 64)
		if err != nil || !(math.Abs(edge) <= 180) {
			return
		}
		edges[i] = edge
	}
	d.bounds = d.bounds.Union(r2.RectFromPoints(r2.Point{X: edges[0], Y: edges[1]}, r2.Point{X: edges[2], Y: edges[3]}))
}

func attribute(t xml.StartElement, name string) string {
	for _, a := range t.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// refer reads an id, and a place if there is one.
func refer(t xml.StartElement, key string) (r reference, err error) {
	lat, lon := attribute(t, "lat"), attribute(t, "lon")
	r.placed = lat != "" || lon != ""
	if r.id, err = strconv.ParseInt(attribute(t, key), 10, 64); err != nil && (key == "id" || !r.placed) {
		return r, fmt.Errorf("a <%s> has no whole number for its %s", t.Name.Local, key)
	}
	if !r.placed {
		return r, nil
	}
	y, errY := strconv.ParseFloat(lat, 64)
	x, errX := strconv.ParseFloat(lon, 64)
	if r.at = (r2.Point{X: x, Y: y}); errX != nil || errY != nil || !(math.Abs(y) <= 90 && math.Abs(x) <= 180) {
		return r, fmt.Errorf("(%.20q, %.20q) is not a latitude and a longitude", lat, lon)
	}
	return r, nil
}

// start returns nil for what is no element, or has been deleted.
func (d *decoder) start(t xml.StartElement) (*record, error) {
	kind := t.Name.Local
	if kind != "node" && kind != "way" && kind != "relation" || attribute(t, "action") == "delete" ||
		attribute(t, "visible") == "false" {
		return nil, nil
	}
	own, err := refer(t, "id")
	r := &record{kind: kind, id: own.id}
	if kind == "node" {
		if r.nodes = []reference{own}; own.placed {
			d.nodes[own.id] = own.at
		}
	}
	return r, err
}

// add takes an element's child or, for the nodes that Overpass puts in a member, its grandchild.
func (r *record) add(t xml.StartElement, depth int) error {
	switch name := t.Name.Local; {
	case name == "tag":
		r.Tags = append(r.Tags, [2]string{attribute(t, "k"), attribute(t, "v")})
	case name == "nd" && r.kind == "way":
		node, err := refer(t, "ref")
		r.nodes = append(r.nodes, node)
		return err
	case name == "nd" && depth == 4 && r.members != nil:
		node, err := refer(t, "ref")
		last := &r.members[len(r.members)-1]
		last.nodes = append(last.nodes, node)
		return err
	case name == "member" && attribute(t, "type") == "way":
		way, err := refer(t, "ref")
		r.members = append(r.members, member{id: way.id, inner: attribute(t, "role") == "inner"})
		return err
	}
	return nil
}
