// Package xyz decodes a cloud written as text, one point a line.
//
// x, y and z come first, unless a line of headings says otherwise. Such a line may
// have a title above it and units below. Spaces, tabs,
// commas, semicolons or bars part them. A line with one number counts the points
// that follow, as in Leica's .pts.
package xyz

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// Detect reports whether a text starts with points and, if it has headings,
// whether all are those of a cloud. A table of other things may look the same.
func Detect(head []byte) bool {
	d := newDecoder(io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head))))
	for len(d.points) == 0 && d.in.Next() {
		if d.line() != nil {
			return false
		}
	}
	return len(d.points) > 0
}

// Decode reads a cloud.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	d := newDecoder(file)
	lines, err := countLines(file)
	if err != nil {
		return nil, err
	}
	const shortestLine = int64(len("0 0 0\n"))
	room := min(lines, file.Size()/shortestLine)
	if err := geometry.Reserve(room, 0); err != nil {
		return nil, err
	}
	for d.in.Next() {
		if err := d.line(); err != nil {
			return nil, err
		}
		if len(d.points) == 1 && cap(d.points) <= int(room) {
			d.points = append(make([]r3.Vector, 0, room+1), d.points...)
		}
	}
	switch {
	case d.in.Err() != nil:
		return nil, d.in.Err()
	case d.width == 0 && d.untitled != nil:
		return nil, d.untitled
	case d.promised > 0:
		return nil, scan.CutShort("it lacks %d of the points that it counts", d.promised)
	case d.grouped != nil && !d.decimalComma:
		return nil, d.grouped
	}
	return &geometry.Geometry{Points: d.points, Unit: d.unit, Precision: d.in.Precision(), Warnings: d.doubts()}, nil
}

// doubts returns the warnings, with those on columns that have no headings.
func (d *decoder) doubts() []string {
	if d.headings > 0 || d.width <= 3 || len(d.points) < 2 {
		return d.warnings
	}
	rising := d.points[len(d.points)-1].X > d.points[0].X
	for i := 1; i < len(d.points) && rising; i++ {
		rising = d.points[i].X >= d.points[i-1].X
	}
	switch {
	case d.separator == ',' && !d.decimalPoint:
		return append(d.warnings,
			"its commas are taken to part whole numbers; if some are decimal commas, part the numbers with semicolons")
	case rising && len(d.points) > 2:
		return append(d.warnings, "the first column is taken for x, but rises all through the file, "+
			"as a time or a count does; if so, add a line of headings")
	}
	return d.warnings
}

func countLines(file *io.SectionReader) (int64, error) {
	var feeds, returns int
	buffer, r := make([]byte, min(file.Size()+1, 1<<16)), io.NewSectionReader(file, 0, file.Size())
	for {
		n, err := r.Read(buffer)
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte("\n")), returns+bytes.Count(buffer[:n], []byte("\r"))
		if errors.Is(err, io.EOF) {
			return int64(max(feeds, returns)), nil
		} else if err != nil {
			return 0, err
		}
	}
}

type decoder struct {
	in *scan.Lines
	columns
	points   []r3.Vector
	cells    [][]byte
	comments comments
	warnings []string
	// titles counts the lines of words at the top. They are passed over if headings follow, and otherwise untitled
	// is the error.
	titles   int
	untitled error
	// blanks counts the empty cells that ended the line.
	blanks int
	// separator is that of the first point, and width its number of cells.
	separator byte
	width     int
	// promised is how many points the last count still expects, or -1 where there was none.
	promised int64
	// grouped is the error for the first number like 1,234, unless another has a sure decimal comma.
	grouped                    error
	decimalComma, decimalPoint bool
}

func newDecoder(file *io.SectionReader) *decoder {
	return &decoder{in: scan.NewLines(file), columns: columns{axes: [3]int{0, 1, 2}}, promised: -1}
}

// label matches the start of a comment such as "columns: x y z".
var label = regexp.MustCompile(`^[\pL ]+:\s+`)

func (d *decoder) line() error {
	line := d.in.Line()
	comment := line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//"))
	if d.width == 0 {
		line = bytes.TrimLeft(line, "#%/ \t")
		if comment {
			line = label.ReplaceAll(line, nil)
		}
		d.separator = separatorOf(line)
	}
	d.split(line)
	switch {
	case len(d.cells) == 0:
		return nil
	case d.width == 0 && areHeadings(d.cells):
		if err := d.readHeadings(d.cells); err != nil {
			return d.in.Errorf("%w", err)
		}
		return nil
	case comment && isErrorCell(d.in.Line()):
		return d.in.Errorf("the row starts with a spreadsheet's error, and not a number")
	case comment && d.width == 0 && len(d.cells) == d.headings && d.unitsRow() == nil:
		return nil
	case comment:
		if d.width == 0 {
			d.comments.add(d.cells)
		}
		return nil
	case d.width == 0 && !slices.ContainsFunc(d.cells, isNumber) && d.headings > 0:
		return d.unitsRow()
	case d.width == 0 && d.headings == 0 && !isNumber(d.cells[0]) && d.titles < maxTitles:
		if d.titles++; d.untitled == nil {
			d.untitled = d.in.Errorf("expected a number, not %.30q", d.cells[0])
		}
		return nil
	case len(d.cells) == 1 && (d.width == 0 && d.promised < 0 || d.promised == 0):
		var err error
		d.promised, err = d.in.Count(d.cells[0])
		return err
	}
	return d.point()
}

const maxTitles = 20

var isErrorCell = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`).Match

func isNumber(cell []byte) bool {
	_, ok := scan.Float(cell)
	return ok || startsAsNumber(cell)
}

// unitsRow takes the units from a line under the headings.
func (d *decoder) unitsRow() error {
	var unit [3]float64
	for axis, column := range d.axes {
		ok := column < len(d.cells)
		if ok {
			unit[axis], ok = units.Metres(string(bytes.Trim(d.cells[column], "()[]")))
		}
		if !ok {
			return d.in.Errorf("expected a point, or the units of x, y and z")
		}
	}
	stated := r3.Vector{X: unit[0], Y: unit[1], Z: unit[2]}
	if d.unit != (r3.Vector{}) && d.unit != stated {
		return d.in.Errorf("these units differ from those in the headings")
	}
	d.unit = stated
	return nil
}

// firstPoint settles how many cells a point has.
func (d *decoder) firstPoint() error {
	if unit := d.comments.unit; unit != "" && d.unit == (r3.Vector{}) {
		d.warnings = append(d.warnings, fmt.Sprintf("a comment names the unit %q, which is not taken from there; "+
			"headings such as x_%[1]s, y_%[1]s and z_%[1]s give one", unit))
	}
	if d.width = max(len(d.cells), 3, d.headings); d.headings > 0 {
		return nil
	}
	warning, err := d.comments.check(d.width)
	if warning != "" {
		d.warnings = append(d.warnings, warning)
	}
	return err
}

func (d *decoder) point() (err error) {
	if d.width == 0 {
		if d.headings == 0 && d.untitled != nil {
			return d.untitled
		}
		if err := d.firstPoint(); err != nil {
			return d.in.Errorf("%w", err)
		}
	}
	if len(d.cells) < d.headings && len(d.cells)+d.blanks >= d.headings {
		d.cells = d.cells[:d.headings] // the last columns have no values
	}
	switch {
	case len(d.cells) != d.width || d.headings > 0 && d.headings != d.width:
		return d.in.Errorf("expected %d numbers, not %d; the file may be cut short", cmp.Or(d.headings, d.width), len(d.cells))
	case d.promised == 0:
		return d.in.Errorf("%w", scan.ErrUncounted)
	case d.promised > 0:
		d.promised--
	}
	var p [3]float64
	for axis, column := range d.axes {
		if p[axis], err = d.number(d.cells[column]); err != nil {
			return err
		}
	}
	d.points = append(d.points, r3.Vector{X: p[0], Y: p[1], Z: p[2]})
	return nil
}
