package maps

import (
	"errors"
	"fmt"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/format/wpl"
)

// readWaypoints reads Mission Planner's list of a mission's items, or of a fence's.
func (l *layer) readWaypoints(src *source, _ *Options) error {
	text, err := src.text()
	if err != nil {
		return err
	}
	list, err := wpl.Decode(string(text))
	if err != nil {
		return fmt.Errorf("%s:%w", l.path, err)
	}
	l.format, l.geographic = "Mission Planner", true
	items, home := list.Items, unknownPosition
	if first := items[0]; list.HasHome {
		items, home = items[1:], first.Position
	}
	if l.mission, err = newMission(home); err != nil {
		return fmt.Errorf("%s:%d: %w", l.path, list.Items[0].Line, err)
	}
	for len(items) > 0 {
		taken, err := l.takeItems(items)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", l.path, items[0].Line, err)
		}
		items = items[taken:]
	}
	l.noteInclusions()
	l.read = len(list.Items)
	return nil
}

// takeItems reads the first item, or all those of the polygon that it starts, and counts them.
func (l *layer) takeItems(items []wpl.Item) (int, error) {
	first := items[0]
	point := func(item wpl.Item) r2.Point { return r2.Point{X: item.Position[1], Y: item.Position[0]} }
	switch size := first.Parameters[0]; first.Command {
	case fenceNear, fenceAway:
		return 1, l.addCircleFence(point(first), size, first.Command == fenceNear)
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
		return len(ring), l.addPolygonFence(ring, first.Command == fenceInside)
	}
	return 1, l.mission.add(fmt.Sprint("mission item ", first.Index), first.Command, first.Frame, first.Position)
}
