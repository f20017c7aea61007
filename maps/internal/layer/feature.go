package layer

import (
	"errors"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// Form is how a feature's fields describe its solid.
type Form uint8

// The forms.
const (
	Fixed    Form = iota // Shape, in the scene's metres
	Spot                 // Shape, about the one point of Rings
	Area                 // Rings are an outline and its holes
	Wall                 // Rings is one open line, of a Width
	KeptIn               // everything outside one ring
	KeptNear             // everything outside Shape, a cylinder about the one point
)

// Feature is one solid. In a geographic layer, points of Rings have the longitude as
// X and the latitude as Y.
type Feature struct {
	Name  string
	Form  Form
	Rings [][]r2.Point
	Shape collision.Shape
	Width float64
	// Z holds the heights of every form but Fixed, and overrides Shape's.
	Z r1.Interval
	// Datum is what the heights count from, where there is terrain.
	Datum geom.Datum
	// Water has no height, and so stops only a vehicle on the ground.
	Water bool
}

// MaxFeatures bounds the memory for one file before it is cropped.
const MaxFeatures = 3_000_000

// Defaults, in metres, for what has no size.
const (
	WallWidth  = 0.5
	TreeRadius = 5
	TreeHeight = 50
	// LevelHeight is generous for homes and fair for offices.
	LevelHeight = 4
)

// These two are a little over what a scene's file holds, and end the work early.
const (
	MaxObstacles = document.MaxObstacles
	MaxPoints    = 4_000_000
)

// FailAt records an error, if there is one, at a place in a document.
func FailAt(n document.Node, err error) {
	if err != nil {
		n.Failf("%w", err)
	}
}

// ErrInverted is the error for a box that is inside out.
var ErrInverted = errors.New("the box is inverted: a minimum is above its maximum")

// IsField reports whether a feature is a terrain.
func IsField(f Feature) bool { _, ok := f.Shape.(*collision.HeightField); return ok }
