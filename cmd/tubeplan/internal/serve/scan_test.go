package serve

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

const (
	hall = `{"op": "load", "sense": 3, "thinnest": 0.75, "scene": {"version": 1, "model": "quad10", "region": {"min": [0, -1, -1], "max": [20, 1, 1]}, ` +
		`"body": [0.5, 0.5, 0.2], "start": {"position": [0, 0, 0]}, "goal": {"min": [19, 0, 0], "max": [19, 0, 0]}}}`
	camera = `"sensor": {"azimuth": [-0.7854, 0.7854], "elevation": [-0.7854, 0.7854], "columns": 60, "rows": 60, "range": 30, "range_error": 0.01}`
)

func scanRequest(t float64, data string) string {
	return fmt.Sprintf(`{"op": "scan", "t": %v, "position": [0, 0, 0], "orientation": [1, 0, 0, 0], %s, %s}`, t, camera, data)
}

func (c *client) goesTo() float64 {
	c.ok(`{"op": "replan"}`)
	return c.ok(`{"op": "sample", "t": 1e6}`).Samples[0].Position[0]
}

// Each form of a scan of a wall 6 m ahead lets the vehicle go towards it, and no further.
func TestEveryFormOfScanShowsTheWayToAWall(t *testing.T) {
	var (
		points       [][3]float32
		depths, lost []float32
	)
	for i := range 60 * 60 {
		azimuth, elevation := (float64(i%60)-29.5)*math.Pi/120, (float64(i/60)-29.5)*math.Pi/120
		points = append(points, [3]float32{6, float32(6 * math.Tan(azimuth)), float32(6 * math.Tan(elevation) / math.Cos(azimuth))})
		depths, lost = append(depths, 6), append(lost, float32(math.NaN()))
	}
	text := func(key string, value any) string { return fmt.Sprintf("%q: %s", key, must(json.Marshal(value))) }
	packed := func(key string, value any) string {
		return text(key, must(binary.Append(nil, binary.LittleEndian, value)))
	}
	for _, data := range []string{text("points", points), packed("points", points), text("depths", depths), packed("depths", depths)} {
		c := connect(t)
		c.ok(hall)
		for _, nothing := range []string{`"points": []`, `"points": [null, [null, 0, 0], [0, 0, 0]]`, packed("points", lost), packed("depths", lost)} {
			c.ok(scanRequest(0, nothing))
		}
		before := c.goesTo()
		if c.ok(`{"op": "update", "goal": {"min": [4, 0, 0], "max": [4, 0, 0]}}`); c.goesTo() > 2.5 || before > 2.5 {
			t.Fatalf("the vehicle goes to %g m with nothing seen", before)
		}
		if c.ok(scanRequest(0, data)); c.goesTo() != 4 {
			t.Errorf("%.20s: the vehicle goes to %g m", data, c.goesTo())
		}
		if c.ok(`{"op": "update", "goal": {"min": [9, 0, 0], "max": [9, 0, 0]}}`); c.goesTo() > 5.5 {
			t.Errorf("%.20s: the vehicle goes to %g m, past the wall", data, c.goesTo())
		}
	}
}

func TestBadScansAreRefused(t *testing.T) {
	c, good := connect(t), scanRequest(9, `"points": []`)
	refused := func(request, want string) {
		t.Helper()
		if c.send(request); !strings.Contains(c.read().Error, want) {
			t.Errorf("%s: no error of %s", request, want)
		}
	}
	c.ok(strings.Replace(hall, `"thinnest": 0.75`, `"replan": true`, 1))
	refused(good, `"thinnest"`)
	refused(strings.Replace(hall, `"sense": 3,`, "", 1), `needs "sense"`)
	refused(strings.Replace(hall, "0.75", "0", 1), "thinnest: must be over 0")
	c.ok(hall)
	c.ok(`{"op": "replan", "t": 9}`)
	c.ok(good)
	for request, want := range map[string]string{
		scanRequest(7, `"points": []`):                 "behind the clock",
		scanRequest(9, `"points": [[1, 2]]`):           "needs 3 numbers",
		scanRequest(9, `"points": "AAAAAA=="`):         "no multiple of 12",
		scanRequest(9, `"depths": []`):                 "no pixels",
		scanRequest(9, `"depths": [1]`):                "3600 pixels",
		scanRequest(9, `"points": [], "depths": [1]`):  "give one of",
		strings.Replace(good, `"rows": 60,`, "", 1):    "rows",
		strings.Replace(good, "[1, 0, ", "[2, 0, ", 1): "unit quaternion",
		`{"op": "update", "seen_from": [0, 0, 0]}`:     "takes no view",
	} {
		refused(request, want)
	}
}
