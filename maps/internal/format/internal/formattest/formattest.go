// Package formattest holds the checks that the decoders' tests share.
package formattest

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
)

// File returns a file with some content.
func File(content string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
}

// Read returns the content of a file on the disk.
func Read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Write puts a file on the disk.
func Write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// Bytes returns some values of one type in little-endian order.
func Bytes[T uint8 | int16 | uint16 | int32 | uint32 | int64 | float32 | float64](values ...T) string {
	var b bytes.Buffer
	_ = binary.Write(&b, binary.LittleEndian, values) // memory gives no error
	return b.String()
}

// Run runs another project's tool, and returns what it prints.
func Run(t *testing.T, tool string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), sharedtest.Tool(t, tool), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return string(out)
}

// Must decodes a file that is sound.
func Must[T any](t *testing.T, decode func(*io.SectionReader) (T, error), content string) T {
	t.Helper()
	result, err := decode(File(content))
	if err != nil {
		t.Fatalf("%.200q: %v", content, err)
	}
	return result
}

// Refuses checks that each file is refused with some words, and that little memory is taken first.
func Refuses[T any](t *testing.T, decode func(*io.SectionReader) (T, error), cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decode(File(content))
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.300q: got error %v, want one with %q", content, err, want)
		}
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 2<<20 {
			t.Errorf("%.300q: %d bytes were taken", content, taken)
		}
	}
}

// RefusesEveryCut checks that a file is refused wherever it is cut short, unless it loses only its last spare bytes.
func RefusesEveryCut[T any](t *testing.T, decode func(*io.SectionReader) (T, error), content string, spare int) {
	t.Helper()
	for n := range len(content) - spare {
		if _, err := decode(File(content[:n])); err == nil {
			t.Fatalf("the first %d of %d bytes were accepted: %.200q", n, len(content), content)
		}
	}
}

// SamePoints checks two lists against each other. NaN matches NaN.
func SamePoints(t *testing.T, got, want []r3.Vector, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("got %d points, want %d", len(got), len(want))
	}
	for i, p := range got {
		if !(p.Distance(want[i]) <= tolerance) && (!math.IsNaN(p.Norm()) || !math.IsNaN(want[i].Norm())) {
			t.Fatalf("point %d is %v, want %v", i, p, want[i])
		}
	}
}

// Corners returns the three corners of each triangle in turn.
func Corners(g *geometry.Geometry) []r3.Vector {
	var corners []r3.Vector
	for _, t := range g.Triangles {
		corners = append(corners, g.Vertices[t[0]], g.Vertices[t[1]], g.Vertices[t[2]])
	}
	return corners
}

// Points returns a point for each three numbers.
func Points(numbers ...float64) (points []r3.Vector) {
	for ; len(numbers) > 0; numbers = numbers[3:] {
		points = append(points, r3.Vector{X: numbers[0], Y: numbers[1], Z: numbers[2]})
	}
	return points
}

// Fuzz checks that whatever is accepted is a sound mesh or cloud.
func Fuzz(f *testing.F, decode geometry.Decoder, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := decode(File(string(data)))
		if err != nil {
			return
		}
		for _, p := range Corners(g) {
			if !geometry.Finite(p) {
				t.Fatalf("a corner is %v", p)
			}
		}
		if len(g.Points) > geometry.MaxPoints || len(g.Triangles) > geometry.MaxTriangles || g.Unit.X < 0 {
			t.Fatalf("%d points and %d triangles, in units of %v", len(g.Points), len(g.Triangles), g.Unit)
		}
	})
}
