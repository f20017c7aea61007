package maps

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
)

// Kind is what a note says of the things that it counts.
type Kind string

// The kinds of note, in the order that a summary lists them.
const (
	Skipped  Kind = "skipped"
	Repaired Kind = "repaired"
	Assumed  Kind = "assumed"
	Warning  Kind = "warning"
)

var kinds = []Kind{Skipped, Repaired, Assumed, Warning}

// Note counts the things that one thing was done to.
type Note struct {
	Kind  Kind   `json:"kind"`
	Count int    `json:"count"`
	Text  string `json:"text"`
	// First names the first of them. It is empty in a note on a whole file or scene.
	First string `json:"first,omitempty"`
}

func (n Note) String() string {
	if n.First == "" {
		return n.Text
	}
	return fmt.Sprintf("%d × %s; first: %s", n.Count, n.Text, n.First)
}

// notes holds a note for each text. No text is made for one feature, so they are few.
type notes []Note

func (ns *notes) add(kind Kind, first, text string) {
	at := slices.IndexFunc(*ns, func(n Note) bool { return n.Text == text })
	if at < 0 {
		at, *ns = len(*ns), append(*ns, Note{Kind: kind, Text: text, First: first})
	}
	(*ns)[at].Count++
}

// warnOnce adds a warning on a whole file or scene, unless it is there.
func (ns *notes) warnOnce(text string) {
	if !slices.ContainsFunc(*ns, func(n Note) bool { return n.Text == text }) {
		ns.add(Warning, "", text)
	}
}

func (ns notes) sorted() []Note {
	sorted := append([]Note{}, ns...)
	slices.SortStableFunc(sorted, func(a, b Note) int { return slices.Index(kinds, a.Kind) - slices.Index(kinds, b.Kind) })
	return sorted
}

// Summary says what an import did.
type Summary struct {
	Files     []FileSummary `json:"files"`
	Obstacles int           `json:"obstacles"`
	// Origin is a latitude and a longitude, for a scene that has one.
	Origin    []float64 `json:"origin,omitempty"`
	RegionMin []float64 `json:"region_min"`
	RegionMax []float64 `json:"region_max"`
	// Notes are on the scene as a whole.
	Notes []Note `json:"notes"`
	// Missing lists the keys that the scene needs before it can be planned.
	Missing []string `json:"missing"`
}

// FileSummary says what became of one file.
type FileSummary struct {
	Path   string `json:"path"`
	Format string `json:"format"`
	// Read counts the features, rows, fences, items, points or cells that were read.
	Read      int    `json:"read"`
	Obstacles int    `json:"obstacles"`
	Notes     []Note `json:"notes"`
}

// Warnings returns the notes of that kind, each with its file.
func (s *Summary) Warnings() []string {
	var warnings []string
	collect := func(prefix string, ns []Note) {
		for _, n := range ns {
			if n.Kind == Warning {
				warnings = append(warnings, prefix+n.String())
			}
		}
	}
	for _, f := range s.Files {
		collect(f.Path+": ", f.Notes)
	}
	collect("", s.Notes)
	return warnings
}

// WriteText writes all but the warnings, for a scene saved at a path.
func (s *Summary) WriteText(w io.Writer, path string) error {
	var b strings.Builder
	list := func(ns []Note) {
		for _, n := range ns {
			if n.Kind != Warning {
				textfile.Fprintf(&b, "  %-9s %s\n", n.Kind, n)
			}
		}
	}
	for _, f := range s.Files {
		textfile.Fprintf(&b, "%s: %s, %d read, %s\n", f.Path, f.Format, f.Read, counted(f.Obstacles, "obstacle"))
		list(f.Notes)
	}
	textfile.Fprintf(&b, "%s: %s", path, counted(s.Obstacles, "obstacle"))
	if n := len(s.Warnings()); n > 0 {
		textfile.Fprintf(&b, ", %s", counted(n, "warning"))
	}
	textfile.Fprintf(&b, "\n  region    %s to %s m\n", tuple(s.RegionMin), tuple(s.RegionMax))
	if s.Origin != nil {
		textfile.Fprintf(&b, "  origin    latitude %v, longitude %v\n", s.Origin[0], s.Origin[1])
	}
	list(s.Notes)
	if len(s.Missing) > 0 {
		textfile.Fprintf(&b, "  missing   %s; to plan, import with --%s, or edit the scene\n", strings.Join(s.Missing, ", "), strings.Join(s.Missing, ", --"))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func tuple(numbers []float64) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.10g", numbers), "[]"), " ", ", ") + ")"
}
