// Package missions reads the waypoints and fences of QGroundControl and Mission Planner.
package missions

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// ReadPlan reads a QGroundControl .plan, or the .fence file that came before it.
// Its points are [latitude, longitude].
func ReadPlan(l *layer.Layer, root document.Node) {
	l.Format, l.Geographic = layer.FormatPlan, true
	l.Mission, _ = newMission(unknownPosition)
	top := root.Pick("fileType", "geoFence", "mission")
	switch kind := top.Required("fileType"); clues.Lower(kind.Text()) {
	case "plan":
		root.Version(1)
		readMission(l, top.Optional("mission"))
		readFences(l, top.Optional("geoFence"))
	case "geofence":
		readFences(l, root)
	default:
		kind.Failf("expected a Plan, found %.40q", kind.Text())
	}
	noteInclusions(l)
	if l.Read == 0 {
		l.Notes.Add(note.Warning, "", "the plan has no fence")
	}
}

func readFences(l *layer.Layer, n document.Node) {
	if !n.Present() {
		return
	}
	n.Version(2)
	// Strict, since a misspelt key here would lose a fence.
	f := n.Fields("version", "polygons", "circles", "polygon", "breachReturn", "parameters", "fileType", "groundStation")
	polygon := func(n document.Node, inclusion bool) {
		var ring []r2.Point
		for _, item := range n.List() {
			ring = append(ring, planPoint(item))
		}
		layer.FailAt(n, addPolygonFence(l, ring, inclusion))
	}
	if single := f.Optional("polygon"); single.Len() > 0 { // version 1
		polygon(single, true)
	}
	for _, item := range f.Optional("polygons").List() {
		polygon(fenceParts(item, "polygon"))
	}
	for _, item := range f.Optional("circles").List() {
		shape, inclusion := fenceParts(item, "circle")
		circle := shape.Pick("center", "radius")
		layer.FailAt(shape, addCircleFence(l, planPoint(circle.Required("center")), circle.Required("radius").Number(),
			inclusion))
	}
	for _, item := range f.Optional("parameters").List() {
		readFenceParameter(l, item)
	}
}

// readFenceParameter keeps ArduPilot's and PX4's limits on height and distance
// from home, whether or not another parameter turns them on. Zero is no limit.
func readFenceParameter(l *layer.Layer, n document.Node) {
	f := n.Pick("name", "value")
	name := note.Printable(f.Required("name").Text())
	switch strings.ToUpper(name) {
	case "FENCE_ALT_MAX", "FENCE_MAXALT", "GF_MAX_VER_DIST":
		if limit := f.Required("value").Number(); limit > 0 {
			l.Ceiling = min(limit, cmp.Or(l.Ceiling, geom.Sky))
			l.Notes.Add(note.Assumed, name, "limit on the altitude above home: a ceiling")
		}
	case "FENCE_RADIUS", "GF_MAX_HOR_DIST":
		switch limit, home := f.Required("value").Number(), l.Mission.Home; {
		case limit <= 0:
		case home.Placed():
			layer.FailAt(n, addCircleFence(l, home.Place().Point(), limit, true))
			l.Notes.Add(note.Assumed, name, "limit on the distance from home: an inclusion fence")
		default:
			l.Notes.Add(note.Skipped, name, "limit on the distance from home, which the file does not place")
			l.Notes.WarnOnce(fmt.Sprintf("the plan is not kept within %v m of home (%s); "+
				"draw that circle as an inclusion fence", limit, name))
		}
	default:
		l.Notes.Add(note.Skipped, name, "parameter of the autopilot's fence")
	}
}

func fenceParts(n document.Node, key string) (shape document.Node, inclusion bool) {
	f := n.Pick("version", "inclusion", key)
	if f.Optional("version").Present() {
		n.Version(1)
	}
	return f.Required(key), f.Required("inclusion").Bool()
}

func planPoint(n document.Node) r2.Point {
	var p [3]float64
	n.Tuple(p[:max(2, min(n.Len(), 3))])
	return r2.Point{X: p[1], Y: p[0]}
}

// modeFrames are MAVLink's frames for QGroundControl's modes of altitude. It saves an item with
// no altitude among its parameters if it has not yet fetched the terrain under it.
var modeFrames = map[int]int{1: 3, 2: 5, 3: 10, 4: 10}

func readMission(l *layer.Layer, n document.Node) {
	if !n.Present() {
		return
	}
	n.Version(2)
	f := n.Pick("items", "plannedHomePosition")
	var err error
	l.Mission, err = newMission(optionalNumbers(f.Optional("plannedHomePosition"), 0))
	layer.FailAt(n, err)
	for i, item := range f.Optional("items").List() {
		name := fmt.Sprint("mission item ", i+1)
		f := item.Pick("type", "complexItemType", "command", "frame", "params", "coordinate", "Altitude", "AltitudeMode")
		if clues.Lower(f.Optional("type").Text()) == "complexitem" {
			kind := note.Printable(cmp.Or(f.Optional("complexItemType").Text(), "complex item"))
			l.Mission.Notes.Add(note.Skipped, name+", "+kind, "survey, scan or landing pattern")
			l.Mission.Notes.WarnOnce("the route leaves out the mission's surveys, scans and landing patterns")
			continue
		}
		position := optionalNumbers(f.Optional("params"), 4)
		if older := f.Optional("coordinate"); older.Present() {
			position = optionalNumbers(older, 0)
		}
		frame := -1
		if given := f.Optional("frame"); given.Present() {
			frame = given.Int()
		}
		if shown := f.Optional("Altitude"); math.IsNaN(position[2]) && shown.IsScalar() {
			position[2] = shown.Number()
			if mode := f.Optional("AltitudeMode"); mode.IsScalar() {
				frame = cmp.Or(modeFrames[mode.Int()], frame)
			}
		}
		layer.FailAt(item, addItem(l.Mission, name, f.Required("command").Int(), frame, position))
	}
}

// optionalNumbers reads three numbers of a list from an index on, with NaN for what is null or not there.
func optionalNumbers(n document.Node, from int) [3]float64 {
	numbers := unknownPosition
	if !n.IsList() {
		return numbers
	}
	for i, item := range n.List() {
		if from <= i && i < from+len(numbers) && !item.IsNull() {
			numbers[i-from] = item.Number()
		}
	}
	return numbers
}

var unknownPosition = [3]float64{math.NaN(), math.NaN(), math.NaN()}
