package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const (
	spatialFile = "testdata/version1.json"
	planarFile  = "testdata/version1.yaml"
)

func vec(x, y, z float64) r3.Vector { return r3.Vector{X: x, Y: y, Z: z} }

func points(xy ...float64) (ring []r2.Point) {
	for ; len(xy) > 0; xy = xy[2:] {
		ring = append(ring, r2.Point{X: xy[0], Y: xy[1]})
	}
	return ring
}

func load(tb testing.TB, name string) *Scene {
	tb.Helper()
	s, err := Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func fileText(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func wantEqual(t *testing.T, got, want *Scene) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

// The two version 1 files must read like this for ever: do not edit them.
func TestVersion1(t *testing.T) {
	wantEqual(t, load(t, spatialFile), &Scene{
		Name: "every field", Model: "plane8", Origin: &Origin{Lat: 47.3769, Lon: 8.5417},
		Region: collision.Box{Min: vec(-10, -20.5, 0), Max: vec(1200, 200, 60)},
		Floor:  new(-0.25), Ceiling: new(75.0), Body: vec(2, 1.75, 0.5), Clearance: vec(3, 2.5, 1),
		Start: Start{Position: vec(1, 2, 10), Heading: math.Pi / 4, Velocity: vec(0.5, 0, 0)},
		Goal:  Goal{Min: vec(180, 180, 5), Max: vec(190, 180, 25), Heading: new(-1.5)},
		Obstacles: []collision.Obstacle{
			{Name: "Zürich façade", Shape: collision.Box{Min: vec(20, 30, 0), Max: vec(20, 45.5, 12)}},
			{Shape: collision.Cylinder{Center: r2.Point{X: 60, Y: 61}, Radius: 0.01, Z: r1.Interval{Hi: 40}}},
			{Name: "balloon", Shape: collision.Sphere{Center: vec(90, 91, 30), Radius: 4.5}},
			{Name: "court", Shape: collision.Prism{
				Outline: points(100, 100, 140, 100, 140, 140, 100, 140),
				Holes:   [][]r2.Point{points(110, 110, 110, 130, 130, 120)}, Z: r1.Interval{Hi: 22},
			}},
		},
	})
	wantEqual(t, load(t, planarFile), &Scene{
		Name: "Höhle", Model: "pvtol6", Planar: true,
		Region: collision.Box{Min: vec(0, -1.5, 0), Max: vec(1200, 6, 0)},
		Floor:  new(0.0), Body: vec(0.5, 0.15, 0), Clearance: vec(0.4, 0.3, 0.2),
		Start: Start{Position: vec(1, 1.5, 0), Velocity: vec(0.25, 0, 0)},
		Goal:  Goal{Min: vec(11, 4, 0), Max: vec(11, 4, 0)},
		Obstacles: []collision.Obstacle{
			{Shape: collision.Box{Min: vec(2, 0, 0), Max: vec(3, 2.5, 0)}},
			{Name: "post", Shape: collision.Cylinder{Center: r2.Point{X: 5, Y: 1}, Radius: 0.25}},
			{Shape: collision.Cylinder{Center: r2.Point{X: 6, Y: 1}, Radius: 0.25, Z: r1.Interval{Hi: 3}}},
			{Shape: collision.Sphere{Center: vec(7, 5, 0), Radius: 0.5}},
			{Shape: collision.Prism{Outline: points(8, 0, 9, 2, 10, 0)}},
		},
	})
}

// TestEdits makes one change to a sample. An empty want means that it is accepted.
func TestEdits(t *testing.T) {
	const hole = "[[110, 110], [110, 130], [130, 120]]"
	for _, c := range []struct{ file, old, with, want string }{
		{spatialFile, `"version": 1`, `"wind": 3, "version": 3`, "version 3, newer"},
		{spatialFile, `"version": 1,`, ``, `"version" is missing`},
		{spatialFile, `"plane8"`, `" "`, "model: the model's name is empty"},
		{spatialFile, `[-10, -20.5, 0]`, `[-10]`, "region.min: expected 2 or 3 numbers, found 1"},
		{spatialFile, `[1200, 200, 60]`, `[1200, 200]`, "region.max: expected 3 numbers, as region.min has, found 2"},
		{spatialFile, `[1200, 200, 60]`, `[1200, -200, 60]`, "region: the box is inverted: in y"},
		{spatialFile, `[1200, 200, 60]`, `[1e10, 200, 60]`, "region: max: 1e+10 is too large"},
		{spatialFile, `75,`, `-1,`, "ceiling: -1 is below the floor"},
		{spatialFile, `-0.25`, `"NaN"`, "floor: a number must be finite"},
		{spatialFile, `[2, 1.75, 0.5]`, `[2, 1.75]`, "body: expected 3 numbers"},
		{spatialFile, `[2, 1.75, 0.5]`, `[2, -1, 0]`, "body: a size cannot be negative"},
		{spatialFile, `[3, 2.5, 1]`, `[3, 2.5, -1]`, "clearance: a size cannot be negative"},
		{spatialFile, `[1, 2, 10]`, `[1, 2, 61]`, "start: lies outside the region, whose z runs from 0 to 60"},
		{spatialFile, `[180, 180, 5], "max": [190, 180`, `[180, 201, 5], "max": [190, 202`, "goal: lies outside the region, whose y"},
		{spatialFile, `[180, 180, 5]`, `[191, 180, 5]`, "goal: the box is inverted: in x"},
		{spatialFile, `47.3769`, `91`, "origin: lat must be"},
		{spatialFile, `8.5417`, `-181`, "origin: lon must be"},
		{spatialFile, `[20, 45.5, 12]`, `[20, 45.5, -1]`, `f:14:38: obstacles[0].box: the box is inverted: in z, min 0 is above max -1 (in "Zürich façade")`},
		{spatialFile, `0.01`, `-0.01`, "obstacles[1].cylinder: radius: a size cannot be negative"},
		{spatialFile, `[0, 40]`, `[40, 0]`, "z is inverted"},
		{spatialFile, `, "z": [0, 40]`, ``, `obstacles[1].cylinder: the key "z" is missing`},
		{spatialFile, `[60, 61]`, `[60, 61, 0]`, "center: expected 2 numbers"},
		{spatialFile, `{"cylinder"`, `{"name": "x"}, {"cylinder"`, "obstacles[1]: has no shape"},
		{spatialFile, `{"cylinder"`, `null, {"cylinder"`, "obstacles[1]: expected keys and values"},
		{spatialFile, `{"cylinder"`, `{"box": {}, "cylinder"`, "obstacles[1]: has two shapes"},
		{spatialFile, `"obstacles"`, `"Obstacles": [], "obstacles"`, "given twice"},
		{spatialFile, hole, `[[110, 110], [110, 130], [110, 110], [110, 130]]`, "holes[0]: a ring needs three distinct points"},
		{spatialFile, hole, `[]`, "three distinct points"},
		{spatialFile, hole, `[[90, 90], [150, 90], [150, 150], [90, 150]]`, "not inside the outline"},
		{spatialFile, hole, `[[100, 100], [140, 100], [140, 140], [100, 140]]`, "not inside the outline"},
		{spatialFile, hole, `[[0, 0], [1, 0], [1, 1]]`, "not inside the outline"},
		{planarFile, `[7, 5]`, `[7, 5, 0]`, "obstacles[3].sphere.center: expected 2 numbers, as region.min has, found 3"},
		{planarFile, `[0.5, 0.15]`, `[0,5, 1]`, "decimal comma"},
		{planarFile, `z: [0, 3]`, `z: [3, 0]`, "z is inverted"},

		{spatialFile, hole, `[[100, 100], [110, 130], [130, 120]]`, ""},       // touches the outline
		{spatialFile, `[140, 100], [140, 140]`, `[140, 140], [140, 100]`, ""}, // crosses itself
		{spatialFile, `[1, 2, 10]`, `[90, 91, 30]`, ""},                       // blocked
		{spatialFile, `-0.25`, `30`, ""},                                      // start and goal under the floor
		{spatialFile, `[190, 180, 25]`, `[190, 999, 999]`, ""},                // partly outside the region
		{spatialFile, `[1, 2, 10]`, `[-10, 200, 60]`, ""},                     // on the region's corner
		{spatialFile, `[2, 1.75, 0.5]`, `[0, 0, 0]`, ""},
		{planarFile, `[9, 2]`, `[9, 0]`, ""}, // a wall with no thickness
	} {
		t.Run(c.with, func(t *testing.T) {
			text := fileText(t, c.file)
			if !strings.Contains(text, c.old) {
				t.Fatalf("no %q in the sample", c.old)
			}
			_, err := Parse("f", []byte(strings.Replace(text, c.old, c.with, 1)))
			if c.want != "" {
				wantError(t, err, c.want)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAllMissingKeysAreNamed(t *testing.T) {
	_, err := Parse("f", []byte("version: 1\nregion: {min: [0, 0], max: [1, 1]}\nobstacles: []"))
	wantError(t, err, `the keys "model", "body", "start", "goal" are missing`)
	for _, flag := range []string{"--model", "--body", "--start-latlon", "--goal-latlon"} {
		wantError(t, err, flag)
	}
}

func TestSeveralGoals(t *testing.T) {
	const (
		only  = "goal: {min: [11, 4], max: [11, 4]}"
		early = "{min: [1, 2], max: [3, 4], heading: 1}, {min: [5, 5], max: [6, 6]}"
		last  = "{min: [11, 4], max: [11, 4]}"
	)
	parse := func(goals string) (*Scene, error) {
		return Parse("f", []byte(strings.Replace(fileText(t, planarFile), only, goals, 1)))
	}
	want := load(t, planarFile)
	want.Via = []Goal{{Min: vec(1, 2, 0), Max: vec(3, 4, 0), Heading: new(1.0)}, {Min: vec(5, 5, 0), Max: vec(6, 6, 0)}}
	for _, key := range []string{"goal", "goals"} {
		got, err := parse(key + ": [" + early + ", " + last + "]")
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, got, want)
	}
	got, err := Parse("f.json", toJSON(t, want))
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, got, want)

	for goals, message := range map[string]string{
		"goals: []":                       "from 1 to 1000 goals, not 0",
		"goal: [11, 4]":                   "goal: expected keys and values",
		only + "\ngoals: [" + early + "]": `has a "goal" as well`,
		"goals: [" + last + ", {min: [1, 7], max: [1, 8]}, " + last + "]": "goals[1]: lies outside the region",
		"goals: [" + strings.Repeat(last+", ", maxGoals) + last + "]":     "not 1001",
	} {
		_, err := parse(goals)
		wantError(t, err, message)
	}
	want.Via[1].Max.X = math.NaN()
	wantError(t, want.Validate(), "via[1]: max")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	capitals := strings.NewReplacer("min", "Min", "obstacles", "OBSTACLES", "version", "Version", "box", "Box", "\n", "\r\n")
	for _, file := range []string{spatialFile, planarFile} {
		got, err := Parse(file, []byte("\uFEFF"+capitals.Replace(fileText(t, file))))
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, got, load(t, file))
	}
}

func TestLoadNamesTheBuiltIns(t *testing.T) {
	_, err := Load("forrest")
	wantError(t, err, `(there are car-park, cave, forest, forest-wide, maze, office, stand, town, warehouse, yard); did you mean "forest"?`)
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
}

func TestObstacleLimit(t *testing.T) {
	head, _, _ := strings.Cut(fileText(t, spatialFile), `"obstacles"`)
	_, err := Parse("f", []byte(head+`"obstacles": [`+strings.Repeat("{},", maxObstacles)+"{}]}"))
	wantError(t, err, "500001 obstacles are more than the limit")
}

func toJSON(tb testing.TB, s *Scene) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := s.WriteJSON(&b); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

// FuzzParse checks that whatever is read is valid, and reads back equal once written.
func FuzzParse(f *testing.F) {
	f.Add([]byte(fileText(f, spatialFile)))
	f.Add([]byte(fileText(f, planarFile)))
	for _, name := range Names() {
		f.Add(toJSON(f, load(f, name)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse("f", data)
		if err != nil {
			wantError(t, err, "f:")
			return
		}
		again, err := Parse("f.json", toJSON(t, s))
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, again, s)
	})
}

func BenchmarkParse(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		data := toJSON(b, crowded(b, count))
		// JSON is YAML too, and the comment makes it only that.
		for _, c := range []struct{ format, head string }{{"json", ""}, {"yaml", "# YAML\n"}} {
			b.Run(fmt.Sprintf("%s/%d", c.format, count), func(b *testing.B) {
				data := append([]byte(c.head), data...)
				b.SetBytes(int64(len(data)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Parse("f", data); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
