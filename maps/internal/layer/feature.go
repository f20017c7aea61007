package layer

import (
	"errors"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

var ErrInverted = errors.New("the box is inverted: a minimum is above its maximum")

func IsField(f Feature) bool { _, ok := f.Shape.(*collision.HeightField); return ok }

type Form uint8

const (
	Fixed    Form = iota // shape, in the scene's metres
	Spot                 // shape, about the one point of rings
	Area                 // rings are an outline and its holes
	Wall                 // rings is one open line, of a width
	KeptIn               // everything outside one ring
	KeptNear             // everything outside shape, a cylinder about the one point
)

// Feature is one solid. In a geographic layer, points of rings have the longitude as
// X and the latitude as Y.
type Feature struct {
	Name  string
	Form  Form
	Rings [][]r2.Point
	Shape collision.Shape
	Width float64
	// Z holds the heights of every form but fixed, and overrides shape's.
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
