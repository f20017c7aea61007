package maps

import (
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/scenarios"
)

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
	// Missing lists what the scene needs before it can be planned: "model", "body", "start" or "goal".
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

// Note counts the things that one thing was done to.
type Note struct {
	Kind  Kind   `json:"kind"`
	Count int    `json:"count"`
	Text  string `json:"text"`
	// First names the first of them. It is empty in a note on a whole file or scene.
	First string `json:"first,omitempty"`
}

func (n Note) String() string {
	return note.Note{Count: n.Count, Text: n.Text, First: n.First}.String()
}

// Kind is what a note says of the things that it counts.
type Kind string

// The kinds of note, in the order that a summary lists them.
const (
	Skipped  Kind = "skipped"
	Repaired Kind = "repaired"
	Assumed  Kind = "assumed"
	Warning  Kind = "warning"
)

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

func (s *Summary) lacks(key string) bool { return slices.Contains(s.Missing, key) }

func summarise(draft *scenarios.Draft, layers []*layer.Layer, notes note.List) Summary {
	scene := &draft.Scene
	s := Summary{
		Obstacles: len(scene.Obstacles), Notes: sortedNotes(notes), Missing: []string{},
		RegionMin: geom.Coordinates(scene.Region.Min, scene.Planar),
		RegionMax: geom.Coordinates(scene.Region.Max, scene.Planar),
	}
	if o := scene.Origin; o != nil {
		s.Origin = []float64{o.Lat, o.Lon}
	}
	for _, l := range layers {
		s.Files = append(s.Files,
			FileSummary{Path: l.Path, Format: l.Format, Read: l.Read, Obstacles: l.Placed, Notes: sortedNotes(l.Notes)})
	}
	for i, has := range []bool{scene.Model != "", draft.HasBody, draft.HasStart, draft.HasGoal} {
		if !has {
			s.Missing = append(s.Missing, []string{"model", "body", "start", "goal"}[i])
		}
	}
	return s
}

func sortedNotes(list note.List) []Note {
	notes := []Note{}
	for _, n := range list.Sorted() {
		notes = append(notes, Note{Kind(n.Kind), n.Count, n.Text, n.First})
	}
	return notes
}
