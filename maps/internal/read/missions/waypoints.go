package missions

import (
	"errors"
	"fmt"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/format/wpl"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// ReadWaypoints reads Mission Planner's list of a mission's items, or of a fence's.
func ReadWaypoints(l *layer.Layer, src *source.File, _ *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	list, err := wpl.Decode(string(text))
	if err != nil {
		return fmt.Errorf("%s:%w", l.Path, err)
	}
	l.Format, l.Geographic = "Mission Planner", true
	items, home := list.Items, unknownPosition
	if first := items[0]; list.HasHome {
		items, home = items[1:], first.Position
	}
	if l.Mission, err = newMission(home); err != nil {
		return fmt.Errorf("%s:%d: %w", l.Path, list.Items[0].Line, err)
	}
	for len(items) > 0 {
		taken, err := takeItems(l, items)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", l.Path, items[0].Line, err)
		}
		items = items[taken:]
	}
	noteInclusions(l)
	l.Read = len(list.Items)
	return nil
}

// takeItems reads the first item, or all those of the polygon that it starts, and counts them.
func takeItems(l *layer.Layer, items []wpl.Item) (int, error) {
	first := items[0]
	point := func(item wpl.Item) r2.Point { return r2.Point{X: item.Position[1], Y: item.Position[0]} }
	switch size := first.Parameters[0]; first.Command {
	case fenceNear, fenceAway:
		return 1, addCircleFence(l, point(first), size, first.Command == fenceNear)
	case fenceInside, fenceOutside:
		var ring []r2.Point
		for _, item := range items {
			if float64(len(ring)) >= size || item.Command != first.Command || item.Parameters[0] != size {
				break
			}
			ring = append(ring, point(item))
		}
		if float64(len(ring)) != size {
			return 0, errors.New("a fence's first parameter is its number of corners, and that many do not follow")
		}
		return len(ring), addPolygonFence(l, ring, first.Command == fenceInside)
	}
	return 1, addItem(l.Mission, fmt.Sprint("mission item ", first.Index), first.Command, first.Frame, first.Position)
}
