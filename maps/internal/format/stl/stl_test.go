package stl

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

const (
	facet  = "facet normal 0 0 nan\n outer loop\n  vertex 0 0 0\n  vertex 1 0 0\n  vertex 0 1 500000.01\n endloop\nendfacet\n"
	asText = "solid\n" + facet + "endsolid\n"
)

// Its header starts as a text does.
var asBinary = ("solid a\nfacet UNITS=mm" + strings.Repeat(" ", 80))[:80] + ft.Bytes[uint32](1) + ft.Bytes[float32](0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 2) + "\x00\x00"

func TestEverySolidOfATextIsReadInFull(t *testing.T) {
	t.Parallel()
	g := ft.Must(t, Decode, asText+"solid empty\nendsolid empty\n"+strings.ToUpper(asText))
	ft.SamePoints(t, ft.Corners(g), ft.Points(0, 0, 0, 1, 0, 0, 0, 1, 500000.01, 0, 0, 0, 1, 0, 0, 0, 1, 500000.01), 0)
	if len(g.Vertices) != 3 {
		t.Errorf("%d vertices", len(g.Vertices))
	}
	ft.RefusesEveryCut(t, Decode, asText, 1)
}

func TestBinary(t *testing.T) {
	t.Parallel()
	g := ft.Must(t, Decode, asBinary)
	ft.SamePoints(t, ft.Corners(g), ft.Points(0, 0, 0, 1, 0, 0, 0, 1, 2), 0)
	if g.Unit.X != 0.001 {
		t.Errorf("the unit is %v", g.Unit)
	}
	ft.RefusesEveryCut(t, Decode, asBinary, 0)
}

func TestRefusals(t *testing.T) {
	header := strings.Repeat("\x00", 80)
	ft.Refuses(t, Decode, map[string]string{
		header + ft.Bytes[uint32](9_000_000) + asBinary[84:]:                     "promises 9000000 triangles",
		header + ft.Bytes[uint32](0) + asBinary[84:] + "\x00":                    "more than its header counts",
		strings.Replace(asText, "1 0 0", "inf 0 0", 1):                           "not finite",
		strings.Replace(asText, "  vertex 1 0 0\n", "", 1):                       "3 vertices, not 2",
		strings.Replace(asText, " endloop\n", "", 1):                             `expected "vertex" or "endloop"`,
		asText + "solid\n" + strings.ReplaceAll(facet, "\n", " ") + "\nendsolid": "a line each",
	})
}

func TestARealMeshAgreesWithPCL(t *testing.T) {
	t.Parallel()
	path, other := sharedtest.Path(t, "data/meshes/office.stl"), filepath.Join(t.TempDir(), "other.stl")
	g := ft.Must(t, Decode, ft.Read(t, path))
	if len(g.Triangles) != 6869 {
		t.Fatalf("%d triangles", len(g.Triangles))
	}
	ft.Run(t, "pcl_converter", "-f", "binary", path, other)
	ft.SamePoints(t, ft.Corners(g), ft.Corners(ft.Must(t, Decode, ft.Read(t, other))), 1e-5)
}

func FuzzDecode(f *testing.F) { ft.Fuzz(f, Decode, asText+asText, asBinary) }
