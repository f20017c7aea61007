// Package geometry is what the decoders of clouds and meshes yield: points and triangles.
package geometry

import (
	"cmp"
	"fmt"
	"io"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

// The most that one file may hold.
const (
	MaxPoints    = 50_000_000
	MaxTriangles = 10_000_000
)

// Geometry is the content of one file, in the file's own coordinates.
type Geometry struct {
	// Points are samples of surfaces. One that is not finite marks a ray with no return.
	Points []r3.Vector
	// Triangles index Vertices, which are finite. One with a repeated corner is a line or a point.
	Vertices  []r3.Vector
	Triangles [][3]int32
	// Unit is the length in metres of a unit along each axis, or zero where the file does not say.
	Unit r3.Vector
	// Precision is that of the file's numbers.
	Precision Precision
	// Up is "y" or "z", or empty where the file does not say.
	Up string
	// Warnings tell of what the file holds that the geometry does not show.
	Warnings []string
}

// Decoder reads a format that is all in one file.
type Decoder func(file *io.SectionReader) (*Geometry, error)

// Uniform returns the Unit of a file that has the same one along every axis.
func Uniform(metres float64) r3.Vector { return r3.Vector{X: metres, Y: metres, Z: metres} }

// SetUnit takes the name of a unit that a file states, and warns of one that is not known.
func (g *Geometry) SetUnit(name string) {
	if metres, ok := units.Metres(name); ok {
		g.Unit = Uniform(metres)
	} else if len(g.Warnings) < 10 {
		g.Warnings = append(g.Warnings, fmt.Sprintf("the file gives its unit as %.20q, which is not known", name))
	}
}

// CheckPoints refuses a count of points or vertices past the limit.
func CheckPoints(count int64) error {
	if count > MaxPoints {
		return fmt.Errorf("more than the limit of %d points; cut the cloud into tiles, "+
			"and import those that the flight needs", MaxPoints)
	}
	return nil
}

// CheckTriangles refuses a count of triangles past the limit.
func CheckTriangles(count int64) error {
	if count > MaxTriangles {
		return fmt.Errorf("more than the limit of %d triangles; export only the part that the flight needs", MaxTriangles)
	}
	return nil
}

// Reserve refuses counts that are past the limits, or that there is no memory for.
func Reserve(points, triangles int64) error {
	if err := cmp.Or(CheckPoints(points), CheckTriangles(triangles)); err != nil {
		return err
	}
	return memory.Reserve(24*points + 12*triangles)
}

// Finite reports whether a point has a place.
func Finite(p r3.Vector) bool { return p.Sub(p) == r3.Vector{} }

// Check refuses a mesh with a corner that is missing or not finite.
func (g *Geometry) Check() error {
	for i, v := range g.Vertices {
		if !Finite(v) {
			return fmt.Errorf("vertex %d of %d is not finite, so its faces have no place", i+1, len(g.Vertices))
		}
	}
	for _, t := range g.Triangles {
		if err := g.checkCorners(t[:]); err != nil {
			return err
		}
	}
	return nil
}

func (g *Geometry) checkCorners(corners []int32) error {
	for _, c := range corners {
		if c < 0 || int(c) >= len(g.Vertices) {
			return fmt.Errorf("a face names a vertex that is not among the file's %d; the file may be cut short",
				len(g.Vertices))
		}
	}
	return nil
}
