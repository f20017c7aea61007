// Package wpl decodes MAVLink's plain-text list of mission items, which Mission
// Planner, MAVProxy and DroneKit write: "QGC WPL 110", and then an item a line.
package wpl

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MaxItems is the most that MAVLink's sequence numbers count.
const MaxItems = 1 << 16

// List is a file's items, of which there is one or more.
type List struct {
	Items []Item
	// HasHome is set where the first item is the home position, and no part of the mission.
	HasHome bool
}

// Item is one command. A number that is not given is NaN.
type Item struct {
	Line, Index, Frame, Command int
	Parameters                  [4]float64
	// Position is a latitude, a longitude and an altitude, in a global frame.
	Position [3]float64
}

// Decode reads a text with "\n" line endings. An error starts with its line's number.
func Decode(text string) (List, error) {
	var list List
	version, line := "", 0
	for row := range strings.Lines(text) {
		line++
		row, _, _ = strings.Cut(row, "#")
		fields := strings.Fields(row)
		switch {
		case len(fields) == 0:
		case version == "":
			if len(fields) != 3 || !strings.EqualFold(fields[0]+fields[1], "QGCWPL") ||
				fields[2] != "110" && fields[2] != "120" {
				return List{}, fmt.Errorf("%d: expected QGC WPL 110 or 120, found %.40q", line, strings.TrimSpace(row))
			}
			version = fields[2]
		case len(list.Items) == MaxItems:
			return List{}, fmt.Errorf("%d: more than the limit of %d items", line, MaxItems)
		default:
			item, err := decodeItem(fields)
			if err != nil {
				return List{}, fmt.Errorf("%d: %w", line, err)
			}
			item.Line = line
			list.Items = append(list.Items, item)
		}
	}
	if list.Items == nil {
		return List{}, fmt.Errorf("%d: there are no items", line)
	}
	// Version 120 has no home, and a script may leave it out.
	const waypoint = 16
	first := list.Items[0]
	list.HasHome = version == "110" && first.Index == 0 && (first.Command == waypoint && first.Frame == 0 || first.Command == 0)
	return list, nil
}

func decodeItem(fields []string) (Item, error) {
	var x [12]float64
	if len(fields) != len(x) {
		return Item{}, fmt.Errorf("an item has 12 numbers, parted by tabs or spaces, and this has %d", len(fields))
	}
	for i, field := range fields {
		var err error
		// A comma is the decimal mark of the writer's locale.
		if x[i], err = strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64); err != nil || math.IsInf(x[i], 0) {
			return Item{}, fmt.Errorf("field %d, %.40q, is not a number", i+1, field)
		}
		if i < 4 && (x[i] != math.Floor(x[i]) || x[i] < 0 || x[i] >= MaxItems) {
			return Item{}, errors.New("an item starts with four whole numbers: its index, whether it is current, " +
				"its frame and its command")
		}
	}
	return Item{Index: int(x[0]), Frame: int(x[2]), Command: int(x[3]), Parameters: [4]float64(x[4:8]),
		Position: [3]float64(x[8:11])}, nil
}
