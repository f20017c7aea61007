package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// doubt is a column with no role whose heading may mean a size, a height or an angle.
type doubt struct {
	column
	clue clues.Clue
}

// dismissed reports whether the options pass over a column, or over the role of its heading.
func (s *sheet) dismissed(index int) bool {
	stem, _ := readHeading(s.table.Header[index])
	return slices.ContainsFunc(s.choices, func(c choice) bool {
		at := c.find(s.table.Header)
		return c.role == roleNone && at == index || slices.Contains(headings[c.role], stem) && at != index
	})
}

// findDoubts looks over the columns that have no role.
func (s *sheet) findDoubts(used []int) {
	sized := slices.ContainsFunc(s.roles, func(r role) bool {
		return r == roleGeometry || r == roleXMin || slices.Contains(sizes, r) && !slices.Contains(tops, r)
	})
	sample := s.table.Sample(sampleRows)
	for i, title := range s.table.Header {
		if slices.Contains(used, i) || s.dismissed(i) {
			continue
		}
		key := clues.Key(camelHump.ReplaceAllString(title, "$1 $2"))
		_, unit := readHeading(title)
		numeric := slices.ContainsFunc(sample, func(row []string) bool { return i < len(row) && isLength(row[i]) })
		switch c := clues.Of(key); {
		case clues.OfTrunk(key) && sized, strings.EqualFold(title, "maxheight"):
		case c != clues.None:
			s.doubts = append(s.doubts, doubt{column{index: i, unit: unit, title: title}, c})
		case clues.IsLabel(key):
		case unit != 0:
			s.doubts = append(s.doubts, doubt{column{index: i, unit: unit, title: title}, clues.Length})
		case numeric && title != "" && !sized:
			s.Notes.Add(note.Warning, fmt.Sprintf("%.40q", title),
				"column of numbers with no role, which may be a size; name it, or pass over it with {{Columns none=COLUMN}}")
		}
	}
}

// isOnePlace is true of a cell that repeats the row's position, as "(40.7, -73.8)" does.
func isOnePlace(cell string) bool { return len(clues.Number.FindAllString(cell, 3)) == 2 }

func isLength(cell string) bool {
	r, ok := units.Length(cell, 1)
	return ok && r.Metres > 0
}

// solid is what a row has been read as, for its doubtful cells to be held against.
type solid struct {
	radius, height             float64
	defaultRadius, defaultTop  bool
	box, placedByCentreAndSize bool
}

// checkDoubts refuses a row that a doubtful column may make larger than a default
// does, or turn, and warns where the row gives a smaller size of its own.
func (s *sheet) checkDoubts(e entry, read solid) error {
	for i, d := range s.doubts {
		value := clues.MostIn(strings.TrimPrefix(e.doubtful[i], "-"), cmp.Or(d.unit, 1))
		if d.clue != clues.Angle && strings.HasPrefix(e.doubtful[i], "-") { // a mark for no value, or a depth
			value = 0
		}
		what, as, refuse := "", role(""), false
		switch {
		case d.clue.Radius(value) > read.radius && (d.clue != clues.Length || read.defaultRadius) &&
			(d.clue != clues.Area || read.defaultRadius || read.placedByCentreAndSize):
			what, as, refuse = "a size", roleDiameter, read.defaultRadius && s.opts.DefaultRadius == 0
			if d.clue == clues.Radius {
				as = roleRadius
			}
		case d.clue.Top(value, cmp.Or(s.opts.LevelHeight, layer.LevelHeight)) > read.height &&
			(d.clue != clues.Length || read.defaultTop):
			what, as, refuse = "a height", roleHeight, read.defaultTop && s.opts.DefaultHeight == 0
			if d.clue == clues.Levels {
				what, as = "a number of levels", roleLevels
			}
		case d.clue == clues.Place && clues.HasDigit(e.doubtful[i]) && !isOnePlace(e.doubtful[i]) && read.placedByCentreAndSize:
			what, as, refuse = "a corner, an end or an outline", roleGeometry, true
		case d.clue == clues.Angle && value != 0 && read.box:
			what, as, refuse = "an angle", roleYaw, true
		default:
			continue
		}
		settle := fmt.Sprintf("name it, as in {{Columns %s}}, or pass over it with {{Columns %s}}",
			advice.ShellWord(string(as)+"="+d.title), advice.ShellWord("none="+d.title))
		if d.clue == clues.Area {
			settle = "give {{DefaultRadius}}, or pass over it with {{Columns " + advice.ShellWord("none="+d.title) + "}}"
		}
		if d.clue == clues.Place {
			settle = "give boxes as xmin, xmax, ymin and ymax, or outlines as well-known text, " +
				"or pass over it with {{Columns " + advice.ShellWord("none="+d.title) + "}}"
		}
		if refuse {
			return fmt.Errorf("the column %.40q has no role, but its %.20s may be %s, "+
				"and the solid then larger than it is read; %s", d.title, note.Printable(e.doubtful[i]), what, settle)
		}
		s.Notes.Add(note.Warning, e.name,
			fmt.Sprintf("row that the column %.40q may give %s larger than is read; %s", d.title, what, settle))
	}
	return nil
}
