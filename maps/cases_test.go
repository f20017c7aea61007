package maps

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

func importCase(t *testing.T, name string) imported {
	t.Helper()
	return importFiles(t, Options{}, "testdata/cases/"+name)
}

// Each of these files is laid out as some real publisher's is.
func TestSolidsAreAsLargeAsTheirFilesSay(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]struct{ across, top float64 }{
		"halfsize.csv":          {40, 200},
		"wkt.csv":               {66.5, 50},
		"height-max.csv":        {1.2, 75},
		"ed318-circle.geojson":  {1000, 120},
		"ed318-polygon.geojson": {28.7, 120},
		"levels-comma.geojson":  {28.7, 52},
		"min-level.geojson":     {28.7, 170},
		"roof-height.geojson":   {21.5, 170},
		"turbine.geojson":       {126, 198},
		"maxheight.geojson":     {28.7, 50},
		"nan-height.geojson":    {28.7, 50},
	} {
		t.Run(name, func(t *testing.T) {
			s := importCase(t, name)
			extent, z := geom.Bounds(s.Obstacles[0].Shape)
			if len(s.Obstacles) != 1 || math.Abs(extent.X.Length()-want.across) > 0.05 || z.Lo != 0 || z.Hi != want.top {
				t.Errorf("got %+v", s.Obstacles)
			}
			if warnings := s.Summary.Warnings(); warnings != nil {
				t.Errorf("got %q", warnings)
			}
		})
	}
}

func TestARowWithHalfAPositionIsSkipped(t *testing.T) {
	t.Parallel()
	s := importCase(t, "empty-x.csv")
	s.wantShapes(stem(1, 2, 0.5, 50), stem(5, 5, 0.5, 50))
	s.wantNote(Warning, 1, "no position")
}

func TestOpenStreetMapsOwnFormatIsRead(t *testing.T) {
	t.Parallel()
	s := importCase(t, "one-building.osm")
	s.wantSolid(true, [3]float64{50.0002, 10.0002, 39}, [3]float64{49.9995, 9.999, 49}, [3]float64{50.0009, 10.0014, 49})
	s.wantSolid(false, [3]float64{50.0002, 10.0002, 41}, [3]float64{50.0005, 10.0002, 1})
}

func TestDisjointCirclesAreRefused(t *testing.T) {
	t.Parallel()
	if _, err := Load("testdata/cases/disjoint-circles.plan", Options{}); err == nil || !strings.Contains(err.Error(), "do not overlap") {
		t.Errorf("got %v", err)
	}
}

func TestAKeepOutCircleHoldsPX4s(t *testing.T) {
	t.Parallel()
	s := importCase(t, "circle-fence.plan")
	c := s.Obstacles[0].Shape.(collision.Cylinder)
	east := c.Center.Add(r2.Point{X: c.Radius})
	lat, lon := s.Origin.LatLon(east.X, east.Y)
	if px4 := autopilotDistances(47.3977, 8.5456, lat, lon)[0]; px4 < 1000 || px4 > 1000.1 {
		t.Errorf("its east side is %v m from the centre", px4)
	}
}

func TestAnOldFencesLimitsAreNotDropped(t *testing.T) {
	t.Parallel()
	s := importCase(t, "legacy.fence")
	s.wantNote(Skipped, 1, "limit on the distance from home")
	s.wantNote(Warning, 1, "not kept within 100 m")
	if s.Ceiling == nil || *s.Ceiling != 30 {
		t.Errorf("got %+v", s.Scene)
	}
}
