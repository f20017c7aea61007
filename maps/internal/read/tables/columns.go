package tables

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// column is a role's place in a table, and its unit in metres, or zero where none is stated.
type column struct {
	index int
	unit  float64
	title string
	// half marks a size that counts from the centre, and degrees a geometry that is said to be in them.
	half, degrees bool
}

type columns map[role]column

func (cs columns) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { _, ok := cs[r]; return !ok })
}

// position returns the roles that place a row, or nil.
func (cs columns) position() []role {
	for _, roles := range [][]role{{roleLon, roleLat}, {roleXMin, roleXMax, roleYMin, roleYMax}, {roleX, roleY}} {
		if cs.has(roles...) {
			return roles
		}
	}
	return nil
}

func (cs columns) placed() bool { return cs.position() != nil || cs.has(roleGeometry) }

// choice is a column that the options name.
type choice struct {
	role    role
	title   string
	unit    float64
	degrees bool
}

// CheckColumns refuses a role that is not known, or is given twice.
func CheckColumns(given []option.Column) error {
	_, err := readChoices(given)
	return err
}

func readChoices(given []option.Column) ([]choice, error) {
	var choices []choice
	for _, column := range given {
		c := choice{role: role(column.Role), title: column.Title, unit: column.Unit, degrees: column.Degrees}
		switch {
		case headings[c.role] == nil:
			var roles []string
			for _, r := range slices.Sorted(maps.Keys(headings)) {
				roles = append(roles, string(r))
			}
			return nil, fmt.Errorf("{{Columns}} has no role %q; the roles are %s%s", c.role, strings.Join(roles, ", "),
				document.DidYouMean(column.Role, roles))
		case !(c.unit >= 0 && c.unit <= geom.Sky):
			return nil, fmt.Errorf("{{Columns}} gives the %s a unit that is no length", c.role)
		case c.role != roleNone && slices.ContainsFunc(choices, func(earlier choice) bool { return earlier.role == c.role }):
			return nil, fmt.Errorf("{{Columns}} gives %s twice", c.role)
		}
		choices = append(choices, c)
	}
	return choices, nil
}

// find returns the column that a choice names, by its number from 1 or its heading.
func (c choice) find(header []string) int {
	if n, err := strconv.Atoi(c.title); err == nil && n >= 1 && n <= len(header) {
		return n - 1
	}
	return slices.IndexFunc(header, func(title string) bool { return strings.EqualFold(title, c.title) })
}

// findColumns gives roles to a header's columns. With an error it still returns
// what it found, so that a header with a fault is known for a header.
func findColumns(header []string, choices []choice) (columns, error) {
	found, chosen := columns{}, map[int]bool{}
	var fault error
	for _, c := range choices {
		at := c.find(header)
		if at < 0 && c.title == "none" {
			continue
		}
		if at < 0 {
			fault = fmt.Errorf("there is no column %q for {{Columns %s}}%s", c.title, c.role,
				document.DidYouMean(c.title, header))
			continue
		}
		if c.unit == 0 {
			_, c.unit = readHeading(header[at])
		}
		if chosen[at] = true; c.role != roleNone {
			found[c.role] = column{index: at, unit: c.unit, title: header[at], degrees: c.degrees}
		}
	}
	for at, title := range header {
		stem, unit := readHeading(title)
		if strings.EqualFold(title, "maxheight") { // OpenStreetMap's headroom for traffic
			continue
		}
		for r, spellings := range headings {
			if chosen[at] || !slices.Contains(spellings, stem) ||
				slices.ContainsFunc(choices, func(c choice) bool { return c.role == r }) {
				continue
			}
			switch earlier, twice := found[r]; {
			case !twice:
				found[r] = column{index: at, unit: unit, title: title}
			case r != roleID && r != roleGeometry:
				fault = fmt.Errorf("both %q and %q may be the %s; choose with {{Columns %s=COLUMN}}", earlier.title,
					title, r, r)
			}
		}
	}
	return found, fault
}

// takeUnits reports whether a row holds nothing but units, and if so applies them.
func (cs columns) takeUnits(row []string) bool {
	stated := map[role]float64{}
	for r, c := range cs {
		if r == roleID || r == roleGeometry || c.index >= len(row) {
			continue
		}
		cell := strings.Trim(row[c.index], "()[]")
		if unit, ok := units.Metres(cell); ok {
			stated[r] = unit
		} else if !slices.Contains([]string{"", "-", "°", "deg", "rad"}, cell) {
			return false
		}
	}
	for r, unit := range stated {
		c := cs[r]
		c.unit = cmp.Or(c.unit, unit)
		cs[r] = c
	}
	return len(stated) > 0
}

// settle drops the columns that others override, and refuses what has two readings.
func (cs columns) settle() error {
	for _, pair := range [][2]role{{roleHalfX, roleSizeX}, {roleHalfY, roleSizeY}, {roleHalfZ, roleSizeZ}} {
		c, ok := cs[pair[0]]
		if whole, both := cs[pair[1]]; ok && both {
			return fmt.Errorf("both %q and %q give the %s; turn one off, as in {{Columns %s=none}}", c.title, whole.title,
				pair[1], pair[0])
		}
		if c.half = true; ok {
			cs[pair[1]] = c
			cs.drop(pair[0])
		}
	}
	switch {
	case cs.has(roleLat, roleLon):
		cs.drop(roleX, roleY, roleXMin, roleXMax, roleYMin, roleYMax)
	case cs.has(roleXMin, roleXMax, roleYMin, roleYMax):
		cs.drop(roleX, roleY, roleLat, roleLon, roleSizeX, roleSizeY, roleWidth, roleDiameter, roleRadius, roleGirth,
			roleCrown, roleCrownRadius)
	case !cs.has(roleX, roleY):
		cs.drop(roleX, roleY, roleLat, roleLon, roleXMin, roleXMax, roleYMin, roleYMax)
		// A line has a length of its own, and its width is what it needs.
		if width, ok := cs[roleWidth]; ok && !cs.has(roleDiameter) && !cs.has(roleSizeY) {
			cs[roleDiameter] = width
			cs.drop(roleWidth, roleSizeX)
		} else if !ok && !cs.has(roleSizeY) {
			cs.drop(roleSizeX)
		}
	default:
		cs.drop(roleLat, roleLon, roleXMin, roleXMax, roleYMin, roleYMax)
	}
	// The width is along whichever axis the length or the depth is not.
	if width, ok := cs[roleWidth]; ok && cs.has(roleSizeX) != cs.has(roleSizeY) {
		if cs.has(roleSizeX) {
			cs[roleSizeY] = width
		} else {
			cs[roleSizeX] = width
		}
		cs.drop(roleWidth)
	}
	if cs.has(roleSizeX) != cs.has(roleSizeY) || cs.has(roleWidth) {
		return errors.New("the sizes do not make a box; say which is which, " +
			"as in {{Columns xsize=COLUMN}} {{Columns ysize=COLUMN}}, or {{Columns diameter=COLUMN}}")
	}
	if !cs.has(roleSizeX) && !cs.has(roleXMin) {
		cs.drop(roleYaw)
	}
	// Foresters give these in centimetres or in inches, and seldom say which.
	for _, r := range []role{roleDiameter, roleGirth} {
		c, ok := cs[r]
		if stem, _ := readHeading(c.title); ok && c.unit == 0 &&
			(r == roleGirth || slices.Contains([]string{"dbh", "bhd", "diameterbreastheight"}, stem)) {
			return fmt.Errorf("the column %q has no unit; give it as in {{Columns \"%s=%s:cm\"}} (the units are %s)",
				c.title, r, c.title, units.Names)
		}
	}
	return nil
}

func (cs columns) drop(roles ...role) {
	for _, r := range roles {
		delete(cs, r)
	}
}
