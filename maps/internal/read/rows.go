package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/xyz"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/read/solids"
	"github.com/tubeplan/tubeplan/maps/internal/read/tables"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// opensLikeScan matches a text with no headings, or with one that only a scanner writes.
var opensLikeScan = regexp.MustCompile(`(?i)^[-+.\d]|^.*intensity`).MatchString

// readRows reads a text of rows as a cloud or as a table. A table of trees with no
// headings looks like a cloud, so something more must say that the text is one.
func readRows(l *layer.Layer, src *source.File, opts *option.Set) error {
	const manyRows = 1000
	const ifTable = "its rows are read as the points of a cloud; if they are trees or boxes, " +
		"name their columns with {{Columns}}"
	const ifCloud = "if its rows are the points of a cloud, give {{Resolution}}, or end its name in .xyz"
	ext, points := src.Ext(), xyz.Detect([]byte(src.Opening))
	many := src.Size > source.HeadSize || strings.Count(src.Opening, "\n") >= manyRows
	switch {
	case opts.Columns != nil:
		return tables.Read(l, src, opts)
	case slices.Contains([]string{".xyz", ".xyzn", ".xyzrgb", ".pts"}, ext), points &&
		(ext == ".asc" || source.OpensWith("//")(src)):
	case !points:
		return tables.Read(l, src, opts)
	case opts.Resolution > 0 || opts.Spacing > 0:
		l.Notes.Add(note.Assumed, "", ifTable)
	case many && (ext != ".csv" && ext != ".tsv" || opensLikeScan(src.Opening)):
		l.Notes.Add(note.Warning, "", ifTable)
	default:
		if err := tables.Read(l, src, opts); err != nil {
			return fmt.Errorf("%w; %s", err, ifCloud)
		}
		l.Notes.Add(note.Assumed, "", "the file is a table of things that stand on the ground; "+ifCloud)
		return nil
	}
	return solids.Reader("x y z text", xyz.Decode)(l, src, opts)
}
