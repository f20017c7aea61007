package maps

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
	"golang.org/x/text/encoding/unicode"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/scenarios"
)

// holder names the obstacle that holds a point, or "". In a planar scene, z does not count.
func (s imported) holder(p r3.Vector) string {
	near := collision.Box{Min: p.Sub(xyz(1e-4, 1e-4, 1e-4)), Max: p.Add(xyz(1e-4, 1e-4, 1e-4))}
	if s.Planar {
		near.Min.Z, near.Max.Z = -1e6, 1e6
	}
	for _, o := range s.Obstacles {
		ground, z := geom.Bounds(o.Shape)
		switch shape := o.Shape.(type) {
		case collision.Box:
			if ground.ContainsPoint(geom.Flat(p)) && (s.Planar || z.Contains(p.Z)) {
				return o.Name
			}
		case *collision.Mesh:
			if shape.Contains(p) || collision.Crop(shape, near) != nil {
				return o.Name
			}
		case *collision.Voxels:
			for range shape.Blocks(near) {
				return o.Name
			}
		}
	}
	return ""
}

func (s imported) wantHeld(name string, points ...r3.Vector) {
	s.t.Helper()
	for _, p := range points {
		if got := s.holder(p); got != name {
			s.t.Errorf("%v is in %q, want %q", p, got, name)
		}
	}
}

func (s imported) wantRegion(low, high r3.Vector) {
	s.t.Helper()
	if !(s.Region.Min.Distance(low) < 0.01 && s.Region.Max.Distance(high) < 0.01) {
		s.t.Errorf("the region is %v, want %v to %v", s.Region, low, high)
	}
}

// wallRows is a wall at x = 5, 4 m wide and 2 m tall, with points 0.1 m apart.
func wallRows() (rows string, count int) {
	var b strings.Builder
	for y := range 41 {
		for z := range 21 {
			fmt.Fprintf(&b, "5 %.1f %.1f\n", float64(y)/10, float64(z)/10)
		}
	}
	return b.String(), 41 * 21
}

// A closed box from (0, 0, 0) to (4, 2, 6).
const boxOBJ = "v 0 0 0\nv 4 0 0\nv 4 2 0\nv 0 2 0\nv 0 0 6\nv 4 0 6\nv 4 2 6\nv 0 2 6\nf 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"

func TestACloudIsKnownByItsContent(t *testing.T) {
	t.Parallel()
	rows, count := wallRows()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("//X Y Z\r\n" + rows)
	for _, text := range []string{
		fmt.Sprintf("FIELDS x y z\nPOINTS %d\nDATA ascii\nnan nan nan\n%s", count+1, rows),
		fmt.Sprintf("ply\nformat ascii 1.0\nelement vertex %d\nproperty float x\nproperty float y\nproperty float z\nend_header\n%s", count, rows),
		rows + rows, wide,
	} {
		s := mustImport(t, Options{}, text)
		s.wantNote(Assumed, 1, "a spacing of 0.1 m")
		s.wantHeld("cloud", xyz(5, 1.05, 1.05), xyz(5, 4, 2))
		s.wantHeld("", xyz(5.25, 1, 1), xyz(4.75, 1, 1))
		s.wantRegion(xyz(5, 0, 0), xyz(5, 4, 2))
	}
}

func TestAFewRowsMayBeATable(t *testing.T) {
	t.Parallel()
	const rows = "0 0 1\n9 9 2\n"
	wantRefusal(t, "give Options.Resolution", Options{}, rows)
	mustImport(t, Options{Resolution: 0.5, Spacing: 0.1}, rows).wantHeld("cloud", xyz(9.3, 9.3, 2.3))
	for _, s := range []imported{
		mustImport(t, Options{Resolution: 0.5, Columns: []Column{{Role: "x", Number: 1}, {Role: "y", Number: 2}, {Role: "radius", Number: 3}}}, rows),
		mustImport(t, Options{Resolution: 0.5}, "x y z radius\n0 0 0 1\n"),
		mustImport(t, Options{}, "x y z\n"+rows),
	} {
		if format := s.Summary.Files[0].Format; format != "table" {
			t.Errorf("read as %s", format)
		}
	}
}

func TestUnitsAndTheUpAxis(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, boxOBJ)
	s.wantRegion(xyz(0, 0, 0), xyz(4, 2, 6))
	s.wantNote(Warning, 1, "Options.Up")
	mustImport(t, Options{Unit: Foot, Up: YAxis}, boxOBJ).wantRegion(xyz(0, -1.8288, 0), xyz(1.2192, 0, 0.6096))
	mustImport(t, Options{}, "# units = dm\n"+boxOBJ).wantRegion(xyz(0, 0, 0), xyz(0.4, 0.2, 0.6))
	mustImport(t, Options{Unit: Metre}, "# units = dm\n"+boxOBJ).wantNote(Warning, 1, "Options.Unit overrides")
	mustImport(t, Options{}, strings.ReplaceAll(boxOBJ, "v 4", "v 4000")).wantNote(Warning, 1, "millimetres")
	wantRefusal(t, "look like degrees", Options{Resolution: 1}, "8.5401 47.3701 400\n8.5409 47.3709 420\n")
	wantRefusal(t, "100,000 km", Options{}, boxOBJ+"v 1e30 0 0\n")
}

func TestAClosedMeshIsSolidUnlessHollow(t *testing.T) {
	t.Parallel()
	inside := Options{Start: XYZ(1, 1, 1)}
	s := mustImport(t, inside, boxOBJ)
	s.wantHeld("mesh", xyz(1, 1, 1))
	s.wantNote(Warning, 1, "give Options.Hollow")
	inside.Hollow = true
	s = mustImport(t, inside, boxOBJ)
	s.wantHeld("", xyz(1, 1, 1))
	s.wantHeld("mesh", xyz(1, 1, 6))
}

func TestAnOBJFileThatIsCutShortShowsIt(t *testing.T) {
	t.Parallel()
	vertices, _, _ := strings.Cut(boxOBJ, "f")
	wantRefusal(t, "no faces", Options{}, vertices)
	s := mustImport(t, Options{}, vertices+"f 1 4 3 2\n")
	s.wantNote(Warning, 1, "no face uses 4 corners")
	s.wantHeld("mesh", xyz(4, 2, 6))
}

func TestAPlanarVehicleTakesASlice(t *testing.T) {
	t.Parallel()
	// A floor, and a ramp that rises from z = 0 at x = 10 to z = 4 at x = 14.
	const level = boxOBJ + "v -9 -9 0\nv 19 -9 0\nv 0 19 0\nf -3 -2 -1\nv 10 0 0\nv 14 0 4\nv 14 2 4\nv 10 2 0\nf -4 -3 -2 -1\n"
	car := Options{Model: "car4", Altitude: &r1.Interval{Lo: 1, Hi: 2}}
	s := mustImport(t, car, level)
	s.wantHeld("mesh", xyz(11.5, 1, 0), xyz(4, 1, 0))
	s.wantHeld("the inside of the mesh", xyz(2, 1, 0))
	s.wantHeld("", xyz(6, 1, 0), xyz(10.9, 1, 0), xyz(12.1, 1, 0))

	rows, _ := wallRows()
	s = mustImport(t, car, rows+rows+"8 1 0\n9 1 1.5\n")
	s.wantHeld("cloud", xyz(5, 1, 0), xyz(9, 1, 0))
	s.wantHeld("", xyz(8, 1, 0))

	s = mustImport(t, Options{Model: "car4"}, level)
	s.wantHeld("mesh", xyz(6, 1, 0))
	s.wantNote(Warning, 1, "heights as Options.Altitude")
	wantRefusal(t, "upright plane", Options{Model: "pvtol6"}, level)
}

func TestAFloorLiesUnderAMapUnlessTheRouteDoes(t *testing.T) {
	t.Parallel()
	if s := mustImport(t, Options{Up: ZAxis}, strings.ReplaceAll(boxOBJ, " 0\n", " -2\n")); s.Floor == nil || *s.Floor != -2 {
		t.Errorf("the floor is %v", s.Floor)
	}
	for _, opts := range []Options{{Start: XYZ(9, 9, 0)}, {Altitude: &r1.Interval{Lo: -1, Hi: 5}}} {
		if s := mustImport(t, opts, boxOBJ); s.Floor != nil {
			t.Errorf("%+v: the floor is at %v", opts, *s.Floor)
		}
	}
}

func TestACropDropsOnlyFarPoints(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Spacing: 1, Crop: Between(XY(0, 0), XY(10, 10))}, "5 5 1\n55 5 1\n90000000 5 1\n")
	s.wantHeld("cloud", xyz(5, 5, 1), xyz(55, 5, 1))
	s.wantNote(Skipped, 1, "1 point too far")
	wantRefusal(t, "Options.Crop", Options{Spacing: 1}, "5 5 1\n90000000 5 1\n")
}

func TestAMapInOtherCoordinatesIsRefused(t *testing.T) {
	t.Parallel()
	const terrain = "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 0\ncellsize 10\n1 1\n1 1\n"
	opts := Options{Spacing: 1, TerrainCRS: LocalGrid(0)}
	mustImport(t, opts, "500005 5 30\n", terrain).wantHeld("f: cloud", xyz(500005, 5, 30))
	wantRefusal(t, "off the terrain", opts, "5 5 30\n", terrain)
	wantRefusal(t, "cannot stand on terrain", opts, terrain, benchmarkGrid)
	opts.TerrainCRS, opts.Origin = EPSG(32631), &scenarios.Origin{Lon: 3}
	wantRefusal(t, "Options.TerrainCRS (local)", opts, "500005 5 30\n", terrain)
}

func TestAFlagForNoFileIsReported(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{Unit: Foot}, octree).wantNote(Warning, 1, "Options.Unit is for none")
	mustImport(t, Options{Resolution: 1}, boxOBJ).wantNote(Warning, 1, "Options.Resolution is for none")
}

func TestASceneOfVoxelsAndMeshesImportsAgain(t *testing.T) {
	t.Parallel()
	first := mustImport(t, Options{}, octree, strings.ReplaceAll(boxOBJ, "v 0", "v 3"))
	again := mustImport(t, Options{Model: "quad10"}, string(first.JSON))
	if !reflect.DeepEqual(again.Obstacles, first.Obstacles) || again.Region != first.Region {
		t.Errorf("got %+v, want %+v", again.Scene, first.Scene)
	}
}

func TestRealCloudsAndMeshes(t *testing.T) {
	t.Parallel()
	for name, count := range map[string]int{"clouds/room_scan1.pcd": 112586, "clouds/source.ply": 69792, "clouds/vegetation_1_3.las": 10683, "meshes/level.glb": 1612} {
		s := importFiles(t, Options{}, sharedtest.Path(t, "data/"+name))
		if s.Summary.Files[0].Read != count || len(s.Obstacles) != 1 || len(s.Summary.Warnings()) != 0 {
			t.Errorf("%s: %+v", name, s.Summary)
		}
		if name == "clouds/room_scan1.pcd" {
			s.wantHeld("cloud", xyz(-2.6, 1, 0.2))
			s.wantHeld("", xyz(-1.2, 0.8, 0.4), xyz(2, 1.5, 0.2))
		}
	}
}

func TestTheAdviceForLAZWorks(t *testing.T) {
	t.Parallel()
	if !*long {
		t.Skip("it installs laz-perf, so it needs -long")
	}
	sharedtest.Tool(t, "npm")
	path, folder := sharedtest.Path(t, "data/clouds/autzen_trim.laz"), t.TempDir()
	_, err := Load(path, Options{})
	_, command, _ := strings.Cut(fmt.Sprint(err), "convert it with: ")
	for _, name := range []string{"package.json", "laz2las.js"} {
		text, err := os.ReadFile("../scripts/laz2las/" + name)
		if err != nil {
			t.Fatal(err)
		}
		writeFile(t, filepath.Join(folder, "scripts/laz2las", name), string(text))
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", command)
	shell.Dir = folder
	if out, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", command, err, out)
	}
	s := importFiles(t, Options{}, filepath.Join(folder, "cloud.las"))
	s.wantRegion(xyz(636001.76, 848935.20, 406.26).Mul(0.3048), xyz(637179.22, 849497.90, 520.51).Mul(0.3048))
}

func writeFile(tb testing.TB, path, content string) {
	tb.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		tb.Fatal(err)
	}
}

func FuzzGeometry(f *testing.F) {
	fuzzImport(f, boxOBJ, "//X Y Z\n0 0 0\n0 1 0\n0 2 0\n1 0 0\n1 1 0\n1 2 0\n2 0 0\n5 5 5\n", "voxel 4 4 4\n1 2 3\n", benchmarkGrid, octree)
}
