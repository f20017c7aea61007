package maps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

const (
	benchmarkGrid = "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n"
	// Of the cube from (0, 0, 0) to (2, 2, 2), cell (1, 0, 1) is occupied, (0, 1, 1) is unknown, and the rest are free.
	octree = "# Octomap OcTree binary file\nid OcTree\nsize 23\nres 1\ndata\n\x00\xC0" +
		"\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00\x03\x00" + "\x55\x49"
	occupied = "occupied cells"
)

func TestAMovingAIMapKeepsItsCellsNumbers(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Resolution: 4}, benchmarkGrid)
	s.wantRegion(xyz(0, 0, 0), xyz(12, 8, 0))
	s.wantHeld(occupied, xyz(6, 2, 0))
	s.wantHeld("", xyz(6, 6, 0), xyz(2, 2, 0))
	s.wantHeld("unknown space", xyz(-0.1, 2, 0), xyz(12.1, 8.1, 0))
	mustImport(t, Options{}, "voxel 4 5 6\n1 2 3\n").wantHeld(occupied, xyz(1.5, 2.5, 3.5))
	wantRefusal(t, "scenario file", Options{}, "version 1\n0 a.map 3 2 0 0 2 1 2.41\n")
	mustImport(t, Options{}, "voxel 8191 8191 8191\n").wantHeld("unknown space", xyz(1, 1, 8191.5))
	car := Options{Model: "car4", Altitude: &r1.Interval{Lo: 3, Hi: 6}}
	s = mustImport(t, car, "voxel 4 5 6\n1 2 3\n2 2 2\n")
	s.wantHeld(occupied, xyz(1.5, 2.5, 0))
	s.wantHeld("", xyz(2.5, 2.5, 0))
	wantRefusal(t, "all its space is unknown", car, "voxel 4 5 5\n")
	wantRefusal(t, "limit", car, "voxel 500000 500000 9\n")
}

func TestUnknownSpaceIsSolidUnlessToldOtherwise(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Start: XYZ(900, 0, -700)}, octree)
	s.wantHeld(occupied, xyz(1.5, 0.5, 1.5))
	s.wantHeld("unknown space", xyz(0.5, 1.5, 1.5), xyz(1, 1, 2.1), xyz(-0.1, 1, 1), xyz(900, 0, -700))
	s.wantHeld("", xyz(0.5, 1.5, 0.5))
	s = mustImport(t, Options{UnknownFree: true}, octree)
	s.wantHeld(occupied, xyz(1.5, 0.5, 1.5))
	s.wantHeld("", xyz(0.5, 1.5, 1.5), xyz(1, 1, 2.1))
	s.wantRegion(xyz(0, 0, 0), xyz(2, 2, 2))
}

func TestAColumnIsFreeOnlyIfAllOfItsSliceIs(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{Model: "car4", Altitude: &r1.Interval{Lo: 0, Hi: 1}}, octree).wantHeld("", xyz(1.5, 0.5, 0), xyz(0.5, 1.5, 0))
	s := mustImport(t, Options{Model: "car4", Altitude: &r1.Interval{Lo: 0.5, Hi: 1.1}}, octree)
	s.wantHeld(occupied, xyz(1.5, 0.5, 0))
	s.wantHeld("unknown space", xyz(0.5, 1.5, 0))
	s.wantHeld("", xyz(0.5, 0.5, 0), xyz(1.5, 1.5, 0))
	mustImport(t, Options{Model: "car4", Altitude: &r1.Interval{Lo: 0.5, Hi: 2.1}}, octree).wantHeld("unknown space", xyz(0.5, 0.5, 0))
}

func TestAFlyingVehicleCannotPassOverAPlanarMapsWalls(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{Model: "quad10"}, benchmarkGrid).wantHeld(occupied, xyz(1.5, 0.5, 0.1), xyz(1.5, 0.5, 900))
	s := mustImport(t, Options{Model: "quad10", DefaultHeight: 2}, benchmarkGrid)
	s.wantHeld(occupied, xyz(1.5, 0.5, 1.9))
	s.wantHeld("", xyz(1.5, 0.5, 2.1))
	if s.Floor == nil || *s.Floor != 0 {
		t.Errorf("the floor is %v", s.Floor)
	}
}

func rosSettings(image string, yaw float64) string {
	return fmt.Sprintf("image: %s\nresolution: 0.5\norigin: [10, -3, %v]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n", image, yaw)
}

func TestATurnedROSMapLosesNoCell(t *testing.T) {
	t.Parallel()
	const width, height = 9, 6
	rng, folder := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	pixels := make([]byte, width*height)
	for i := range pixels {
		pixels[i] = []byte{0, 205, 254, 254}[rng.IntN(4)]
	}
	writeFile(t, filepath.Join(folder, "images", "a.pgm"), "P5 9 6 255\n"+string(pixels))
	for _, yaw := range []float64{0, math.Pi / 2, 0.3, -2.4} {
		writeFile(t, filepath.Join(folder, "map"), rosSettings("images/a.pgm", yaw))
		s := importFiles(t, Options{}, filepath.Join(folder, "map"))
		sin, cos := math.Sincos(yaw)
		for range 2000 {
			u, v := (width+2)*rng.Float64()-1, (height+2)*rng.Float64()-1
			pixel := byte(205)
			if u >= 0 && u < width && v >= 0 && v < height {
				pixel = pixels[(height-1-int(v))*width+int(u)]
			}
			got := s.holder(xyz(10+(u*cos-v*sin)/2, -3+(u*sin+v*cos)/2, 0))
			aligned, central := math.Abs(sin*cos) < 1e-9, math.Abs(u-math.Floor(u)-0.5) < 0.49 && math.Abs(v-math.Floor(v)-0.5) < 0.49
			if pixel == 0 && got != occupied || pixel == 205 && got == "" || pixel == 254 && got != "" && aligned && central {
				t.Fatalf("yaw %v: the pixel at %v, %v is %d, but its place is in %q", yaw, u, v, pixel, got)
			}
		}
	}
}

func TestOnlyLocalFilesAreNamed(t *testing.T) {
	t.Parallel()
	const model = `{"asset": {"version": "2.0"}, "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "buffers": [{"uri": "NAME", "byteLength": 36}],
		"bufferViews": [{"byteLength": 36}], "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}]}`
	for name, want := range map[string]string{"http://127.0.0.1/a": "not a local file", "absent": "cannot be found", ".": "not a regular file"} {
		wantRefusal(t, want, Options{}, rosSettings(name, 0))
		wantRefusal(t, want, Options{}, strings.Replace(model, "NAME", name, 1))
	}
}

func TestARealROSMapLiesWhereROSPutsIt(t *testing.T) {
	t.Parallel()
	s := importFiles(t, Options{}, sharedtest.Path(t, "data/rosmaps/tb3_sandbox.yaml"))
	s.wantHeld("", xyz(-2, -0.5, 0))                          // where Nav2's tutorial starts the robot
	s.wantHeld("unknown space", xyz(0, 0, 0), xyz(-8, -8, 0)) // within the middle pillar, and outside the walls
}
