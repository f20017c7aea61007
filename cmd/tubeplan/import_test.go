package main

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps"
)

const sampleMap = "../../maps/testdata/block.geojson"

// importMap imports a map with some flags, and returns the scene's path.
func importMap(t *testing.T, path, flags string) (string, outcome) {
	t.Helper()
	scene := filepath.Join(t.TempDir(), "scene.json")
	return scene, expect(t, exitDone, append([]string{"import", path, "-o", scene}, strings.Fields(flags)...)...)
}

func decodeMap[Result any](t *testing.T, path string) Result {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return decode[Result](t, string(text))
}

func TestImportWithoutARouteSaysWhatIsMissing(t *testing.T) {
	t.Parallel()
	scene, got := importMap(t, sampleMap, "--model quad10")
	mustContain(t, got.stdout, "3 read, 4 obstacles", "1 × line with no width", "missing   body, start, goal")
	mustContain(t, expect(t, exitBadInput, "plan", scene).stderr, `"body", "start", "goal" are missing`, "--body", "--start-latlon", "--goal")

	_, got = importMap(t, sampleMap, "--json --crop -500,-500,500,500")
	mustContain(t, got.stderr, "warning: the crop reaches beyond")
	if summary := decode[maps.Summary](t, got.stdout); summary.Obstacles != 4 || len(summary.Missing) != 4 {
		t.Errorf("got %+v", summary)
	}
}

func TestImportRefusesBadUsageAndLosesNothing(t *testing.T) {
	t.Parallel()
	scene, _ := importMap(t, sampleMap, "")
	before, _ := os.ReadFile(scene)
	for args, want := range map[string]string{
		"-o SCENE":                                         "needs FILE",
		"MAP":                                              "needs -o FILE",
		"SCENE -o SCENE":                                   "is an input",
		"MAP absent -o SCENE":                              "absent: no such file",
		"MAP -o SCENE --body 1m":                           "expected numbers",
		"MAP -o SCENE --body 0,5,0,5,0,2":                  "--body takes 2 or 3 numbers, not 6",
		"MAP -o SCENE --body 1,1":                          "unless the model is planar",
		"MAP -o SCENE --up x":                              "--up takes y or z",
		"MAP -o SCENE --height-unit cubits":                "--height-unit takes one of",
		"MAP -o SCENE --terrain-crs EPSG:21781":            "--terrain-crs takes",
		"MAP -o SCENE --column radius":                     "--column takes ROLE=COLUMN",
		"MAP -o SCENE --goal-latlon 147,8,5":               "--goal-latlon takes a latitude",
		"MAP -o SCENE --above 1,5":                         "give --altitude LOW,HIGH",
		"MAP -o SCENE --default-height 0":                  "above zero",
		"MAP -o SCENE --start 1,2,3 --start-latlon 47,8,3": "start-latlon",
	} {
		line := []string{"import"}
		for _, word := range strings.Fields(args) {
			line = append(line, strings.NewReplacer("MAP", sampleMap, "SCENE", scene).Replace(word))
		}
		mustContain(t, expect(t, exitBadInput, line...).stderr, want)
	}
	if after, _ := os.ReadFile(scene); !slices.Equal(after, before) {
		t.Error("a failed import changed the scene")
	}
	mustContain(t, expect(t, exitBadInput, "plan", "forest", "--geojson", scene).stderr, "origin")
}

func TestEveryOptionOfMapsHasAFlag(t *testing.T) {
	t.Parallel()
	flags := importCommand().Flags()
	for field := range reflect.TypeFor[maps.Options]().Fields() {
		if name := flagOf(maps.Mention{Field: field.Name}); field.Name != "Mention" && flags.Lookup(name[2:]) == nil {
			t.Errorf("there is no %s", name)
		}
	}
}

func TestImportsFlagsReachTheMaps(t *testing.T) {
	t.Parallel()
	const cases = "../../maps/testdata/cases/"
	_, got := importMap(t, cases+"no-return-zeros.pcd", "--drop-zeros --unit cm --up y")
	mustContain(t, got.stdout, "300 points at (0, 0, 0), as rays with no return (--drop-zeros)", "(-0.05, -0.015, -0.03) to")
	_, got = importMap(t, cases+"feet-geotiff11.tif", "--terrain-crs local:m --elevation-unit ft")
	mustContain(t, got.stdout, "(1000000, 199800, 60.9) to")
	_, got = importMap(t, writeText(t, "stand.csv", "a,b,c\n0,0,10\n"), "--column x=1 --column y=b --column radius=c:ft")
	mustContain(t, got.stdout, "(-3.1, -3.1, 0) to")
}

// mapFlight is what fly prints, as far as these tests read it.
type mapFlight struct {
	Status string
	Safe   bool
	Length float64
}

func flyMap(t *testing.T, scene string, flags ...string) mapFlight {
	t.Helper()
	flight := decode[mapFlight](t, expect(t, exitDone, append([]string{"fly", scene, "--json"}, flags...)...).stdout)
	if flight.Status != "solved" || !flight.Safe {
		t.Fatalf("got %+v", flight)
	}
	return flight
}

// flyTrack flies a scene, and returns its track as longitude, latitude and z.
func flyTrack(t *testing.T, scene string) [][3]float64 {
	t.Helper()
	path := filepath.Join(t.TempDir(), "track.geojson")
	flyMap(t, scene, "--geojson", path)
	return decodeMap[struct {
		Features []struct {
			Geometry struct{ Coordinates [][3]float64 }
		}
	}](t, path).Features[0].Geometry.Coordinates
}

// segmentsCross works in degrees, and so shares nothing with the import's frame.
func segmentsCross(a, b, c, d [3]float64) bool {
	side := func(p, q, r [3]float64) bool { return (q[0]-p[0])*(r[1]-p[1]) > (q[1]-p[1])*(r[0]-p[0]) }
	return side(a, b, c) != side(a, b, d) && side(c, d, a) != side(c, d, b)
}

func TestImportedManhattanIsCrossed(t *testing.T) {
	t.Parallel()
	path := sharedtest.Path(t, "data/buildings/nyc-lower-manhattan.geojson")
	city := decodeMap[struct {
		Features []struct {
			Properties struct{ Height float64 }
			Geometry   struct{ Coordinates [][][3]float64 }
		}
	}](t, path)
	wallsCrossed := func(track ...[3]float64) (count int) {
		for _, building := range city.Features {
			outline := building.Geometry.Coordinates[0]
			for i, to := range track[1:] {
				for k := 1; k < len(outline) && building.Properties.Height >= max(track[i][2], to[2]); k++ {
					if segmentsCross(track[i], to, outline[k-1], outline[k]) {
						count++
					}
				}
			}
		}
		return count
	}
	for vehicle, flags := range map[string]string{
		"x500":   "--body 0.7,0.7,0.3 --altitude 10,30 --start-latlon 40.7020,-74.0155,20 --goal-latlon 40.7180,-74.0030,20",
		"plane8": "--body 2,2,0.5 --altitude 80,120 --start-latlon 40.7020,-74.0155,100 --goal-latlon 40.7180,-74.0030,100",
	} {
		t.Run(vehicle, func(t *testing.T) {
			scene, got := importMap(t, path, flags+" --goal-tolerance 5 --model "+vehicle)
			mustContain(t, got.stdout, "2839 read, 2839 obstacles")
			if plan := decode[struct{ Length, Duration float64 }](t, expect(t, exitDone, "plan", scene, "--json").stdout); !(plan.Length/plan.Duration >= 5) {
				t.Errorf("%+v is under 5 m/s", plan)
			}
			track := flyTrack(t, scene)
			end := track[len(track)-1]
			if end[1] < 40.7179 || end[0] < -74.0031 {
				t.Errorf("the track ends at %v", end)
			}
			if direct, flown := wallsCrossed(track[0], end), wallsCrossed(track...); direct < 10 || flown > 0 {
				t.Errorf("the straight line crosses %d walls, and the track %d", direct, flown)
			}
		})
	}
}

func TestImportedStandIsCrossed(t *testing.T) {
	t.Parallel()
	scene, got := importMap(t, sharedtest.Path(t, "data/trees/longleaf.csv"),
		"--model quad10 --body 0.5,0.5,0.2 --altitude 1,5 --start 1,1,2 --goal 199,199,2")
	mustContain(t, got.stdout, "584 read, 584 obstacles")
	if flight := flyMap(t, scene); flight.Length < 280.02 { // the diagonal is 280.014 m
		t.Errorf("a path of %v m goes round no tree", flight.Length)
	}
}

func TestImportedBugTrapIsLeft(t *testing.T) {
	t.Parallel()
	scene, _ := importMap(t, sharedtest.Path(t, "data/dynobench/quad2d_v0-quad_bugtrap.yaml"), "")
	if flight := flyMap(t, scene); flight.Length < 8.4 { // a point's shortest way out and round is 8.46 m
		t.Errorf("a path of %v m goes through a wall", flight.Length)
	}
}

func TestImportedWindowIsTooNarrowForTheBound(t *testing.T) {
	t.Parallel()
	scene, _ := importMap(t, sharedtest.Path(t, "data/dynobench/quadrotor_v0-window.yaml"), "")
	if got := decode[mapFlight](t, expect(t, exitNegative, "plan", scene, "--json").stdout); got.Status != "no_path" {
		t.Errorf("got %+v", got)
	}
}

func TestImportedFencesAreKeptTo(t *testing.T) {
	t.Parallel()
	const plan = "../../maps/testdata/field.plan"
	scene, _ := importMap(t, plan, "--model quad10 --body 1,1,1")
	track := flyTrack(t, scene)
	if !slices.ContainsFunc(track, func(p [3]float64) bool { return p[2] == 30 && p[0] > 8.54249 }) {
		t.Errorf("the track %v misses the mission's middle waypoint", track)
	}
	scene, _ = importMap(t, plan, "--model quad10 --body 1,1,1 --goal-latlon 47.3725,8.544,3000")
	mustContain(t, expect(t, exitNegative, "plan", scene).stderr, "goal_blocked", "outside inclusion fence 1")
}
