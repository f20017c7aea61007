package maps

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

func TestFences(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Crop: Between(XY(-900, -900), XY(900, 900))}, sampleText(t, "field.plan"))
	for _, z := range []float64{-500, 0, 50, 20_000} {
		// In the two keep-out zones, past the slanted side, and far outside.
		s.wantSolid(true, [3]float64{47.371, 8.5412, z}, [3]float64{47.3696, 8.5421, z}, [3]float64{47.3725, 8.544, z}, [3]float64{47.365, 8.535, z})
		s.wantSolid(false, [3]float64{47.371, 8.5413, z}, [3]float64{47.372, 8.54, z})
	}
}

// autopilotDistances returns a distance as PX4 and two versions of ArduPilot measure it.
func autopilotDistances(lat0, lon0, lat, lon float64) []float64 {
	const rad = math.Pi / 180
	north, east := (lat-lat0)*rad, (lon-lon0)*rad
	haversine := math.Pow(math.Sin(north/2), 2) + math.Cos(lat0*rad)*math.Cos(lat*rad)*math.Pow(math.Sin(east/2), 2)
	return []float64{
		2 * 6_371_000 * math.Asin(math.Sqrt(haversine)),
		6_378_100 * math.Hypot(north, east*math.Cos((lat+lat0)/2*rad)),
		6_378_100 * math.Hypot(north, east*math.Cos(lat*rad)),
	}
}

func TestCirclesHoldAsAutopilotsMeasureThem(t *testing.T) {
	t.Parallel()
	for _, lat := range []float64{0, 47.3977, -35, 78} {
		for _, radius := range []float64{20, 1000, 8000} {
			circle := func(inclusion bool) imported {
				return mustImport(t, Options{Origin: &scenarios.Origin{Lat: lat + 0.01, Lon: 8.51}}, fmt.Sprintf(`{"fileType": "GeoFence", "version": 2,
					"circles": [{"inclusion": %v, "circle": {"center": [%v, 8.5], "radius": %v}}]}`, inclusion, lat, radius))
			}
			s := circle(false)
			measure := func(points []r2.Point) (least, greatest float64) {
				var all []float64
				for _, p := range points {
					pLat, pLon := s.Origin.LatLon(p.X, p.Y)
					all = append(all, autopilotDistances(lat, 8.5, pLat, pLon)...)
				}
				return slices.Min(all), slices.Max(all)
			}
			var rim []r2.Point
			keepOut := s.Obstacles[0].Shape.(collision.Cylinder)
			for angle := 0.0; angle < 2*math.Pi; angle += 0.01 {
				rim = append(rim, keepOut.Center.Add(r2.Point{X: math.Cos(angle), Y: math.Sin(angle)}.Mul(keepOut.Radius)))
			}
			if least, _ := measure(rim); least < radius || least > 1.008*radius {
				t.Errorf("%v m at %v°: the keep-out zone ends at %v m", radius, lat, least)
			}
			if _, greatest := measure(circle(true).Obstacles[0].Shape.(collision.Prism).Holes[0]); greatest > radius || greatest < 0.992*radius {
				t.Errorf("%v m at %v°: the inclusion fence reaches %v m", radius, lat, greatest)
			}
		}
	}
}

func TestInclusionFencesMustShareSomeGround(t *testing.T) {
	t.Parallel()
	// Three circles of 100 m, whose centres are a side apart. Past 173 m each pair overlaps, but not all three.
	circles := func(side float64) string {
		var list []string
		for _, p := range [][2]float64{{0, 0}, {0, side}, {side * math.Sqrt(0.75), side / 2}} {
			list = append(list, fmt.Sprintf(`{"inclusion": true, "circle": {"center": [%v, %v], "radius": 100}}`, p[0]/110_574, p[1]/111_320))
		}
		return `{"fileType": "GeoFence", "version": 2, "circles": [` + strings.Join(list, ",") + "]}"
	}
	mustImport(t, Options{}, circles(165)).wantNote(Assumed, 1, "inside every inclusion fence")
	wantRefusal(t, "do not overlap", Options{}, circles(180))
	wantRefusal(t, "do not overlap", Options{Crop: Between(XY(-9, -9), XY(9, 9))}, circles(180))
	// Two bars that cross hold no corner of each other's.
	mustImport(t, Options{}, `{"fileType": "GeoFence", "version": 2, "polygons": [
		{"inclusion": true, "polygon": [[0.001, 0], [0.001, 0.003], [0.002, 0.003], [0.002, 0]]},
		{"inclusion": true, "polygon": [[0, 0.001], [0.003, 0.001], [0.003, 0.002], [0, 0.002]]}]}`)
}

func TestLimitsAmongAFencesParameters(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, edited(t, "field.plan", `"circles"`,
		`"parameters": [{"name": "GF_MAX_VER_DIST", "value": 60}, {"name": "GF_MAX_HOR_DIST", "value": 100}, {"name": "GF_ACTION", "value": 1}], "circles"`))
	s.wantSolid(true, [3]float64{47.37021, 8.5395, 5})
	s.wantSolid(false, [3]float64{47.37019, 8.5395, 5})
	s.wantNote(Skipped, 1, "parameter of the autopilot's fence")
	if *s.Ceiling != 60 {
		t.Errorf("the ceiling is at %v m", *s.Ceiling)
	}
}

func TestSurveysAreNamed(t *testing.T) {
	t.Parallel()
	const survey = `{"type": "ComplexItem", "complexItemType": "CorridorScan"}`
	wantRefusal(t, "mission item 1, CorridorScan", Options{}, `{"fileType": "Plan", "version": 1, "mission": {"version": 2, "items": [`+survey+"]}}")
	mustImport(t, Options{}, edited(t, "field.plan", `"items": [`, `"items": [`+survey+",")).wantNote(Warning, 1, "leaves out the mission's surveys")
}

func TestFenceOfVersion1(t *testing.T) {
	t.Parallel()
	const fence = `"version": 1, "polygon": [[47, 8], [47.001, 8], [47, 8.001]]`
	for _, text := range []string{`{"fileType": "Plan", "version": 1, "geoFence": {` + fence + "}}", `{"fileType": "GeoFence", ` + fence + "}"} {
		s := mustImport(t, Options{}, text)
		s.wantSolid(true, [3]float64{47.0009, 8.0009, 5})
		s.wantSolid(false, [3]float64{47.0001, 8.0001, 5})
	}
}

// Home is 408 m above the sea. The altitudes are 15 m above home, 30 m above terrain and 448 m above the sea.
func TestMissionAltitudes(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, sampleText(t, "field.plan"))
	if len(s.Via) != 1 || s.Start.Position.Z != 15 || s.Via[0].Min.Z != 30 || s.Goal.Min.Z != 40 {
		t.Fatalf("got %+v", s.Scene)
	}
	if x, y := s.Origin.XY(47.3693, 8.5395); math.Hypot(x-s.Start.Position.X, y-s.Start.Position.Y) > 1e-3 {
		t.Errorf("the start %v is not at home", s.Start.Position)
	}
	s.wantNote(Warning, 1, "above terrain")
	s.wantNote(Skipped, 1, "no waypoint")
	mustImport(t, Options{}, edited(t, "field.plan", ", 408]", "]")).wantNote(Skipped, 1, "cannot be related")
	if own := mustImport(t, Options{Goals: []Place{XYZ(1, 2, 3)}}, sampleText(t, "field.plan")); own.Via != nil || own.Goal.Max != xyz(1, 2, 3) {
		t.Errorf("Options.Goals gave %+v", own.Scene)
	}
}

func TestRefusedPlans(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 2`, "newer"},
		{`"version": 2`, `"version": 3`, "geoFence.version: this file is version 3"},
		{`"inclusion": false, `, ``, `"inclusion" is missing`},
		{`"circles"`, `"circle"`, `did you mean "circles"`},
		{`"radius": 20`, `"radius": -20`, "a radius is above 0"},
		{`[47.371, 8.541]`, `[147.371, 8.541]`, "not a latitude and then a longitude"},
		{`[47.373, 8.539], [47.373, 8.541]`, `[47.373, 8.541], [47.373, 8.539]`, "crosses itself"},
		{`[47.3698, 8.542], `, ``, "three points"},
		{`[47.371, 8.541], "radius": 20}, "inclusion": false`, `[47.4, 8.5], "radius": 20}, "inclusion": true`, "do not overlap"},
		{`"command": 20`, `"command": 5002`, "a fence among the mission's items"},
	} {
		wantRefusal(t, c[2], Options{}, edited(t, "field.plan", c[0], c[1]))
	}
}
