package obj

import (
	"path/filepath"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
	"github.com/tubeplan/tubeplan/maps/internal/format/ply"
)

const (
	vertices = "# File units = centimeters\nmtllib C:\\maps\\\nv 0 0 0\nv 1 0 0 1\nv 0 1 0 .5 .5 .5 # grey\n"
	mixed    = vertices + "vt 0 0\ng Zürich\nf 1/1 2/1/1 \\\n 4//1\nv 0 0 1\nl -1 -2 -3\np 1\n"
)

func TestFacesLinesAndPoints(t *testing.T) {
	t.Parallel()
	g := ft.Must(t, Decode, mixed)
	ft.SamePoints(t, ft.Corners(g), ft.Points(0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0)
	if g.Unit.X != 0.01 || !Detect([]byte(mixed)) {
		t.Errorf("the unit is %v, or the file is not detected", g.Unit)
	}
	ft.SamePoints(t, ft.Must(t, Decode, vertices).Points, ft.Points(0, 0, 0, 1, 0, 0, 0, 1, 0), 0)
}

func TestRefusals(t *testing.T) {
	ft.Refuses(t, Decode, map[string]string{
		vertices + "f 1 2 4\n":        "not among the file's 3",
		vertices + "f 1 2 3 4\n":      "not among the file's 3",
		vertices + "f 0 1 2\n":        "no vertex's number",
		vertices + "f -4 1 2\n":       "no vertex's number",
		vertices + "f 1 2":            "cut short",
		vertices + "f 1 2 3 \\":       "cut short",
		vertices + "v 1 2":            "cut short",
		vertices + "v 1 2 nan\np 1":   "not finite",
		vertices + "cstype bspline\n": `line 6: "cstype" belongs to a free-form`,
		vertices + "call other.obj\n": `"call" may hold geometry`,
	})
}

func TestARealMeshAgreesWithPCL(t *testing.T) {
	t.Parallel()
	path, other := sharedtest.Path(t, "data/meshes/dungeon.obj"), filepath.Join(t.TempDir(), "other.ply")
	g := ft.Must(t, Decode, ft.Read(t, path))
	if len(g.Vertices) != 5101 || len(g.Triangles) != 10133 {
		t.Fatalf("%d vertices and %d triangles", len(g.Vertices), len(g.Triangles))
	}
	ft.Run(t, "pcl_converter", "-f", "binary", path, other)
	ft.SamePoints(t, ft.Corners(g), ft.Corners(ft.Must(t, ply.Decode, ft.Read(t, other))), 1e-5)
}

func FuzzDecode(f *testing.F) {
	ft.Fuzz(f, Decode, mixed, vertices+"v 2 2 0\nv .3 .3 0\nf 1 2 4 3 5\n")
}
