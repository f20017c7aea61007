package replay_test

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording/recordingtest"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/replay"
)

// pageData is what these tests read of a page's flight.
type pageData struct {
	Title, Report, Fault string
	Track                struct{ F32 []byte }
	SenseRange           float64
	Plans                []struct{ Time float64 }
	Scene                struct {
		Origin    [3]float64
		Obstacles []struct {
			Name string
			Seen *float64
		}
	}
}

// contents returns what a browser takes to be in the first element that opens so.
func contents(t *testing.T, page, opening, tag string) string {
	t.Helper()
	_, rest, opened := strings.Cut(page, opening)
	inside, _, closed := strings.Cut(rest, "</"+tag)
	if !opened || !closed {
		t.Fatalf("the page has no %s", opening)
	}
	return inside
}

func write(t *testing.T, r *recording.Recording, outcome replay.Outcome) (string, pageData) {
	t.Helper()
	var page strings.Builder
	if err := replay.Write(&page, r, outcome); err != nil {
		t.Fatal(err)
	}
	var data pageData
	if err := json.Unmarshal([]byte(contents(t, page.String(), `id="flight">`, "script")), &data); err != nil {
		t.Fatal(err)
	}
	return page.String(), data
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	const name = `</script></title><b id="made">@policy@ & 塔<!--scripts-->`
	r, _ := recordingtest.Plan(t, "cave", 0)
	plain, _ := write(t, r, replay.Outcome{})
	r.Scene.Name, r.Scene.Obstacles[0].Name = name, name
	page, data := write(t, r, replay.Outcome{Report: name, Fault: name})
	if got, want := strings.Count(page, "<"), strings.Count(plain, "<"); got != want {
		t.Errorf("the names add %d tags", got-want)
	}
	if data.Title != name+" · pvtol6" || data.Report != name || data.Fault != name || data.Scene.Obstacles[0].Name != name {
		t.Errorf("got %q, %q, %q and %q", data.Title, data.Report, data.Fault, data.Scene.Obstacles[0].Name)
	}
}

func TestThePageHoldsAllThatItNeeds(t *testing.T) {
	t.Parallel()
	for name, spatial := range map[string]bool{"forest": true, "cave": false} {
		r, _ := recordingtest.Plan(t, name, 0)
		page, _ := write(t, r, replay.Outcome{})
		for _, link := range regexp.MustCompile(`(?:\s(?:src|href)="|\burl\(|@import ["'])(.{5})`).FindAllStringSubmatch(page, -1) {
			if link[1] != "data:" {
				t.Errorf("%s refers to %s", name, link[0])
			}
		}
		policy := contents(t, page, `"Content-Security-Policy" content="`, "title")
		if !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
			t.Errorf("the policy is %s", policy)
		}
		for opening, tag := range map[string]string{"<style>": "style", `"importmap">`: "script", `"module">`: "script"} {
			if sum := sha256.Sum256([]byte(contents(t, page, opening, tag))); !strings.Contains(policy, base64.StdEncoding.EncodeToString(sum[:])) {
				t.Errorf("the policy would block %s", opening)
			}
		}
		var modules struct{ Imports map[string]string }
		if err := json.Unmarshal([]byte(contents(t, page, `"importmap">`, "script")), &modules); err != nil {
			t.Fatal(err)
		}
		if licensed := strings.Contains(modules.Imports["#three"], "Permission is hereby granted"); licensed != spatial {
			t.Errorf("%s has three.js and its licence: %v", name, licensed)
		}
		for module, address := range modules.Imports {
			if !strings.HasPrefix(address, "data:") {
				t.Errorf("%s comes from %.40s", module, address)
			}
			for _, needed := range regexp.MustCompile(`from "([^"]*)";`).FindAllStringSubmatch(address, -1) {
				if modules.Imports[strings.Replace(needed[1], "%23", "#", 1)] == "" {
					t.Errorf("in %s, %s lacks %s", name, module, needed[1])
				}
			}
		}
	}
}

func TestTheTrackEndsWhereThePlanDoes(t *testing.T) {
	t.Parallel()
	r, plan := recordingtest.Plan(t, "forest", 0)
	_, data := write(t, r, replay.Outcome{})
	var last [5]float32
	if _, err := binary.Decode(data.Track.F32[len(data.Track.F32)-binary.Size(last):], binary.LittleEndian, &last); err != nil {
		t.Fatal(err)
	}
	end, origin := plan.At(plan.Duration()), data.Scene.Origin
	for i, want := range []float64{plan.Duration(), end.Position.X - origin[0], end.Position.Y - origin[1], end.Position.Z - origin[2], end.Heading} {
		if math.Abs(float64(last[i])-want) > 1e-4 {
			t.Errorf("number %d of the last knot is %v, want %v", i, last[i], want)
		}
	}
}

func TestSightingsAndPlansReachThePage(t *testing.T) {
	t.Parallel()
	r, _ := recordingtest.Plan(t, "cave", 0)
	r.Sensing = &recording.Sensing{Range: 3, Seen: []float64{0, 2.5, math.Inf(1), 7}, Plans: []recording.Intent{{Hoped: r.Track}, {Time: 2, Committed: r.Track}}}
	_, data := write(t, r, replay.Outcome{})
	if seen := data.Scene.Obstacles; data.SenseRange != 3 || len(data.Plans) != 2 || data.Plans[1].Time != 2 || *seen[1].Seen != 2.5 || seen[2].Seen != nil {
		t.Errorf("got a range of %v, plans %v and obstacles %v", data.SenseRange, data.Plans, seen)
	}
}
