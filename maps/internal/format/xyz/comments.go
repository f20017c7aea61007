package xyz

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"unicode"

	"github.com/tubeplan/tubeplan/internal/files/units"
)

var (
	// isAngle matches a heading of degrees, and isCounter one of what often stands before x.
	isAngle   = regexp.MustCompile(`(?i)^(lat|latitude|lon|long|lng|longitude)(\b|_)`).Match
	isCounter = regexp.MustCompile(`(?i)^(t|nr|id|idx|index|seq|(gps.?)?time.*|.*stamp.*|secs?|nsecs?)$`).Match
	isDepth   = regexp.MustCompile(`(?i)^d$|depth|down`).Match
	// axisWords match a word within the heading of x, of y and of z.
	axisWords = [3]func([]byte) bool{
		regexp.MustCompile(`(?i)^(x|e|east|easting|rechtswert)$`).Match,
		regexp.MustCompile(`(?i)^(y|n|north|northing|hochwert)$`).Match,
		regexp.MustCompile(`(?i)^(z|h|u|up|height|alt|altitude|elev|elevation|d|depth|down)$`).Match,
	}
)

func words(cell []byte) [][]byte {
	return bytes.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) })
}

// likelyAxis returns the axis that a cell may head, as y_map and N do, or -1.
func likelyAxis(cell []byte) int {
	if axis, _ := heading(cell); axis >= 0 {
		return axis
	}
	return slices.IndexFunc(axisWords[:], func(is func([]byte) bool) bool { return slices.ContainsFunc(words(cell), is) })
}

// coordinates counts the cells that may head one. One may be a word of a sentence, as in "z is up".
func coordinates(cells [][]byte) (n int) {
	for _, cell := range cells {
		if likelyAxis(cell) >= 0 || isAngle(bare(cell)) {
			n++
		}
	}
	return n
}

// comments holds what those above the first point may say of the columns.
type comments struct {
	// likeliest is the cells of the last that names two coordinates, or else of the last that has words.
	likeliest [][]byte
	// unit is one that they name, other than the metre.
	unit string
}

func (c *comments) add(cells [][]byte) {
	if slices.ContainsFunc(cells, isNumber) { // a date or a setting
		return
	}
	all := words(bytes.Join(cells, []byte(" ")))
	for _, word := range all {
		if metres, ok := units.Metres(string(word)); ok && metres != 1 && !bytes.EqualFold(word, []byte("in")) {
			c.unit = string(word)
		}
	}
	if len(all) == 0 || coordinates(c.likeliest) >= 2 && coordinates(cells) < 2 {
		return
	}
	c.likeliest = nil
	for _, cell := range cells {
		c.likeliest = append(c.likeliest, bytes.Clone(cell))
	}
}

// check holds the likeliest comment against x, y and z coming first. It may be headings
// that are not understood, if it has a word for each of a point's numbers.
func (c *comments) check(width int) (warning string, err error) {
	cells := c.likeliest
	if len(cells) != width {
		return "", nil
	}
	angles, confirmed, misplaced := 0, 0, -1
	for i, cell := range cells {
		switch axis := likelyAxis(cell); {
		case axis == i:
			confirmed++
		case i < 3 && isAngle(bare(cell)):
			angles++
		case axis >= 0 && (i < 3 || confirmed < 3):
			misplaced = i
		}
	}
	switch named := coordinates(cells); {
	case angles >= 2:
		return "", fmt.Errorf("the columns %.20q are in degrees; project the cloud to a local grid, "+
			"such as its UTM zone", cells[:3])
	case width > 3 && isCounter(bare(cells[0])):
		return "", notFirst(cells, 0)
	case misplaced >= 0 && named >= 3:
		return "", notFirst(cells, misplaced)
	case named >= 2 && isDepth(cells[2]):
		return fmt.Sprintf("the column %.30q is taken for z, which grows upwards; if it grows downwards, "+
			"the cloud is upside down", cells[2]), nil
	case named >= 2 && (misplaced >= 0 || angles > 0), width > 3 && confirmed < 2:
		return fmt.Sprintf("x, y and z are taken from the first three columns, though a line above heads them %.20q",
			cells[:3]), nil
	}
	return "", nil
}

func notFirst(cells [][]byte, column int) error {
	return fmt.Errorf("the heading %.30q, of column %d, shows that x, y and z may not come first; "+
		"head those columns x, y and z", cells[column], column+1)
}
