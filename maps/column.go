package maps

import (
	"cmp"
	"strconv"

	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// Column says what a table's column means, where its heading does not.
type Column struct {
	Role Role
	// Heading names the column, or else Number counts it from 1. With neither, no column has the role.
	Heading string
	Number  int
	// Unit overrides the heading's. Degrees marks a geometry in longitudes and latitudes.
	Unit    Unit
	Degrees bool
}

// Role is what a column holds. docs/tables.md tells how they combine.
type Role string

// The roles.
const (
	// A row's position in metres, or in degrees.
	RoleX   Role = "x"
	RoleY   Role = "y"
	RoleZ   Role = "z"
	RoleLat Role = "lat"
	RoleLon Role = "lon"

	// An outline or a line, as well-known text.
	RoleGeometry Role = "geometry"

	// The size of a round thing, of a tree's crown, and of a wind turbine.
	RoleDiameter    Role = "diameter"
	RoleRadius      Role = "radius"
	RoleGirth       Role = "girth"
	RoleCrown       Role = "crown"
	RoleCrownRadius Role = "crownradius"
	RoleHub         Role = "hub"
	RoleRotor       Role = "rotor"

	// How tall a row is, and how high it starts.
	RoleHeight    Role = "height"
	RoleMaxHeight Role = "maxheight"
	RoleLevels    Role = "levels"
	RoleBase      Role = "base"

	// A box by its corners, or by its sizes or half sizes about its position.
	RoleXMin  Role = "xmin"
	RoleXMax  Role = "xmax"
	RoleYMin  Role = "ymin"
	RoleYMax  Role = "ymax"
	RoleZMin  Role = "zmin"
	RoleZMax  Role = "zmax"
	RoleXSize Role = "xsize"
	RoleYSize Role = "ysize"
	RoleZSize Role = "zsize"
	RoleWidth Role = "width"
	RoleXHalf Role = "xhalf"
	RoleYHalf Role = "yhalf"
	RoleZHalf Role = "zhalf"
	RoleYaw   Role = "yaw"

	// A name for the obstacle.
	RoleName Role = "name"

	// A column to pass over. It may be given for several.
	RoleNone Role = "none"
)

func (c Column) resolve() option.Column {
	title := c.Heading
	if title == "" && c.Number != 0 {
		title = strconv.Itoa(c.Number)
	}
	return option.Column{Role: string(c.Role), Title: cmp.Or(title, "none"), Unit: float64(c.Unit), Degrees: c.Degrees}
}
