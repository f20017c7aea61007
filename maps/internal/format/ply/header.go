package ply

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

const maxHeaderLines = 10_000

type header struct {
	format   string
	elements []element
}

type element struct {
	name       string
	count      int64
	properties []property
}

type property struct {
	name   string
	scalar scan.Scalar
	// length is the type of a list's length, or zero for a single number.
	length scan.Scalar
}

var scalars = map[string]scan.Scalar{
	"char": scan.Int8, "uchar": scan.Uint8, "short": scan.Int16, "ushort": scan.Uint16, "int": scan.Int32, "uint": scan.Uint32,
	"int8": scan.Int8, "uint8": scan.Uint8, "int16": scan.Int16, "uint16": scan.Uint16,
	"int32": scan.Int32, "uint32": scan.Uint32, "int64": scan.Int64, "uint64": scan.Uint64,
	"float": scan.Float32, "double": scan.Float64, "float32": scan.Float32, "float64": scan.Float64,
}

func readHeader(in *scan.Lines) (*header, error) {
	h := &header{}
	for range maxHeaderLines {
		if !in.Next() {
			return nil, in.CutShort("its header has no end_header")
		}
		words := strings.Fields(strings.ToLower(string(in.Line())))
		switch key := words[0]; {
		case key == "end_header":
			return h, nil
		case key == "format" && len(words) == 3:
			h.format = words[1]
		case key == "element" && len(words) == 3:
			count, err := in.Count([]byte(words[2]))
			if err != nil {
				return nil, err
			}
			h.elements = append(h.elements, element{name: words[1], count: count})
		case key == "property" && h.elements != nil:
			p, ok := parseProperty(words[1:])
			if !ok {
				return nil, in.Errorf("%.60q is no property of a known type", in.Line())
			}
			e := &h.elements[len(h.elements)-1]
			e.properties = append(e.properties, p)
		// Before the first element, old releases of Blender write a comment without its keyword.
		case key == "element" || key != "comment" && key != "obj_info" && h.elements != nil:
			return nil, in.Errorf("%.60q is no line of a PLY header", in.Line())
		}
	}
	return nil, fmt.Errorf("the header is longer than the limit of %d lines", maxHeaderLines)
}

func parseProperty(words []string) (p property, ok bool) {
	if len(words) >= 4 && words[0] == "list" {
		p = property{name: words[3], scalar: scalars[words[2]], length: scalars[words[1]]}
		return p, p.scalar != 0 && p.length != 0
	}
	if len(words) >= 2 {
		p = property{name: strings.Join(words[1:], " "), scalar: scalars[words[0]]}
	}
	return p, p.scalar != 0
}

// leastSize returns the fewest bytes that an item can take.
func (e *element) leastSize(text bool) (size int64) {
	for _, p := range e.properties {
		switch {
		case text:
			size += 2
		case p.length != 0:
			size += int64(p.length.Size())
		default:
			size += int64(p.scalar.Size())
		}
	}
	return size
}

// find returns the place of the single number or the list with one of some names, or -1.
func (e *element) find(list bool, names ...string) int {
	return slices.IndexFunc(e.properties,
		func(p property) bool { return (p.length != 0) == list && slices.Contains(names, p.name) })
}
