package wkt

import (
	"fmt"
	"strings"
	"testing"
)

var samples = map[string]string{
	"POINT(1 2)":                            "{[1 2] [] [] 0 0}",
	"SRID=4326;point z (1 2 30)":            "{[1 2] [] [] 30 4326}",
	"POINT M (1 2 30)":                      "{[1 2] [] [] 0 0}",
	"MULTIPOINT (1 2, (3 4), EMPTY)":        "{[1 2 3 4] [] [] 0 0}",
	"LINESTRING ZM (1 2 3 9,-4 5e1 6 9)":    "{[] [[1 2 -4 50]] [] 6 0}",
	"POLYGON ((0 0,4 0,0 4),(1 1,2 1,1 2))": "{[] [] [[[0 0 4 0 0 4] [1 1 2 1 1 2]]] 0 0}",
	"MULTIPOLYGON EMPTY":                    "{[] [] [] 0 0}",
	"GEOMETRYCOLLECTION (POINT (1 2),MULTIPOLYGON (((0 0,4 0,0 4)),((5 5,6 5,5 6))))": "{[1 2] [] [[[0 0 4 0 0 4]] [[5 5 6 5 5 6]]] 0 0}",
}

func TestDecode(t *testing.T) {
	t.Parallel()
	plain := strings.NewReplacer(".000000000000", "", "(", "", ")", "", ",", "")
	for text, want := range samples {
		shapes, err := Decode(text)
		if got := plain.Replace(fmt.Sprint(shapes)); err != nil || got != want || !Detect(text) {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
	for _, name := range []string{"Point (east)", "Polygon Wood", "Tin (roof)"} {
		if Detect(name) {
			t.Errorf("%q is taken for a geometry", name)
		}
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"POLYGON ((0 0,4 0,0 4)":                  "cut short",
		"POLYGON ((0 0,4 0,0":                     "cut short",
		"POINT (1)":                               "two to four numbers",
		"POINT (NaN 1)":                           "two to four numbers",
		"POINT (1 2) POINT (3 4)":                 "expected the end",
		"CIRCULARSTRING (0 0,1 1)":                "a point, a line, a polygon",
		strings.Repeat("GEOMETRYCOLLECTION(", 99): "a point, a line, a polygon",
	} {
		if _, err := Decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v", text, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		shapes, err := Decode(text)
		if extent := shapes.Extent(); err == nil && !extent.IsEmpty() && !(extent.Size().Norm() < 3e8) {
			t.Fatalf("got %v", extent)
		}
	})
}
