package maps

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	xyztext "github.com/tubeplan/tubeplan/maps/internal/format/xyz"
)

// opensLikeScan matches a text with no headings, or with one that only a scanner writes.
var opensLikeScan = regexp.MustCompile(`(?i)^[-+.\d]|^.*intensity`).MatchString

// readRows reads a text of rows as a cloud or as a table. A table of trees with no
// headings looks like a cloud, so something more must say that the text is one.
func (l *layer) readRows(src *source, opts *Options) error {
	const manyRows = 1000
	const ifTable = "its rows are read as the points of a cloud; if they are trees or boxes, name their columns with --column"
	const ifCloud = "if its rows are the points of a cloud, give --resolution, or end its name in .xyz"
	ext, points := src.ext(), xyztext.Detect([]byte(src.opening))
	many := src.size > headSize || strings.Count(src.opening, "\n") >= manyRows
	switch {
	case opts.Columns != nil:
		return l.readTable(src, opts)
	case slices.Contains([]string{".xyz", ".xyzn", ".xyzrgb", ".pts"}, ext), points && (ext == ".asc" || opensWith("//")(src)):
	case !points:
		return l.readTable(src, opts)
	case opts.Resolution > 0 || opts.Spacing > 0:
		l.notes.add(Assumed, "", ifTable)
	case many && (ext != ".csv" && ext != ".tsv" || opensLikeScan(src.opening)):
		l.notes.add(Warning, "", ifTable)
	default:
		if err := l.readTable(src, opts); err != nil {
			return fmt.Errorf("%w; %s", err, ifCloud)
		}
		l.notes.add(Assumed, "", "the file is a table of things that stand on the ground; "+ifCloud)
		return nil
	}
	return geometryReader("x y z text", xyztext.Decode)(l, src, opts)
}
