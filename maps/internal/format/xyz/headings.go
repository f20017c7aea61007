package xyz

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/units"
)

// columns is what a line of headings says.
type columns struct {
	headings int
	axes     [3]int
	unit     r3.Vector
}

var (
	coordinate = regexp.MustCompile(`(?i)^(?:(?:pose[_./]){0,2}(?:points?\d*[:_./]?|pos(?:ition)?[_./]?|coord(?:inate)?[_.]?|p_?))?` +
		`([xyz]|east(?:ing)?|north(?:ing)?|elevation|up)(?:[ _]*[(\[]?(\pL+)[)\]]?)?$`)
	axisOf = map[string]int{"x": 0, "east": 0, "easting": 0, "y": 1, "north": 1, "northing": 1, "z": 2, "elevation": 2, "up": 2}
	// attribute matches what scanners and their programs record of a point. None is a size.
	attribute = regexp.MustCompile(`(?i)^([rgb]f?|a|i|t|red|green|blue|alpha|rgba?|n[xyz]|normal.*|curvature|intensity|reflect.*|amplitude|ring|range|` +
		`(gps.?)?time.*|header\..*|.*stamp|seq|frame_id|class.*|label|id|index|scalar.*|.*return.*|scan.*|edge.*flight.*|user.?data|point.?source.*|synthetic|key.?point|withheld|overlap)$`)
)

// bare drops what rostopic puts before each heading.
func bare(cell []byte) []byte { return bytes.TrimPrefix(cell, []byte("field.")) }

// heading returns the axis that a cell names, or -1, and its unit in metres, or 0.
func heading(cell []byte) (axis int, metres float64) {
	parts := coordinate.FindSubmatch(bare(cell))
	if parts == nil {
		return -1, 0
	}
	metres, known := units.Metres(string(parts[2]))
	if !known && len(parts[2]) > 0 {
		return -1, 0
	}
	return axisOf[strings.ToLower(string(parts[1]))], metres
}

func areHeadings(cells [][]byte) bool {
	var found [3]bool
	for _, cell := range cells {
		if axis, _ := heading(cell); axis >= 0 {
			found[axis] = true
		}
	}
	return !slices.Contains(found[:], false)
}

func (c *columns) readHeadings(cells [][]byte) error {
	*c = columns{headings: len(cells), axes: [3]int{-1, -1, -1}}
	named := func(name string) bool {
		return slices.ContainsFunc(cells, func(cell []byte) bool { return strings.EqualFold(string(cell), name) })
	}
	if named("r") && !named("g") {
		return errors.New(`the column "r" may be a radius, and the points of a cloud have none`)
	}
	var unit [3]float64
	for i, cell := range cells {
		switch axis, metres := heading(cell); {
		case axis >= 0 && c.axes[axis] >= 0:
			return fmt.Errorf("the column %.30q repeats an axis", cell)
		case axis >= 0:
			c.axes[axis], unit[axis] = i, metres
		case !attribute.Match(bare(cell)):
			return fmt.Errorf("the column %.30q may be a size, and the points of a cloud have none; "+
				"remove it, or read the file as a table", cell)
		}
	}
	if c.unit = (r3.Vector{X: unit[0], Y: unit[1], Z: unit[2]}); c.unit != (r3.Vector{}) && slices.Contains(unit[:], 0) {
		return errors.New("only some of x, y and z have a unit")
	}
	return nil
}
