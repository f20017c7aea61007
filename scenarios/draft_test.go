package scenarios

import (
	"bytes"
	"fmt"
	"reflect"
	"testing"
)

func TestDraftReadsBackWithWhatItHas(t *testing.T) {
	for lacks := range 16 {
		want := &Draft{Scene: *load(t, spatialFile), HasBody: true, HasStart: true, HasGoal: true}
		s := &want.Scene
		s.Region.Min.X = 1 // so that a start of zero would be outside
		var missing []string
		for bit, remove := range []func() string{
			func() string { s.Model = ""; return "--model" },
			func() string { s.Body, want.HasBody = vec(0, 0, 0), false; return "--body" },
			func() string { s.Start, want.HasStart = Start{}, false; return "--start" },
			func() string { s.Goal, want.HasGoal = Goal{}, false; return "--goal" },
		} {
			if lacks>>bit&1 == 1 {
				missing = append(missing, remove())
			}
		}
		var file bytes.Buffer
		if err := want.WriteJSON(&file); err != nil {
			t.Fatal(err)
		}
		if got, err := ParseDraft("f", file.Bytes()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("without %v: got %+v, %v", missing, got, err)
		}
		_, err := Parse("f", file.Bytes())
		for _, flag := range missing {
			wantError(t, err, flag)
		}
	}
}

func ExampleOrigin() {
	origin := Origin{Lat: 53.5526, Lon: 9.9932}
	x, y := origin.XY(53.52, 9.94)
	lat, lon := origin.LatLon(x, y)
	fmt.Printf("(%.2f, %.2f) m is %.7f°, %.7f°\n", x, y, lat, lon)
	// Output: (-3528.64, -3626.94) m is 53.5200000°, 9.9400000°
}
