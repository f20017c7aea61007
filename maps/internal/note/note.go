// Package note counts what an import skips, repairs, assumes and warns of.
package note

import (
	"fmt"
	"slices"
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
	Kind  Kind
	Count int
	Text  string
	// First names the first of them. It is empty in a note on a whole file or scene.
	First string
}

func (n Note) String() string {
	if n.First == "" {
		return n.Text
	}
	return fmt.Sprintf("%d × %s; first: %s", n.Count, n.Text, n.First)
}

// List holds a note for each text. No text is made for one feature, so they are few.
type List []Note

// Add counts one more thing under a text.
func (ns *List) Add(kind Kind, first, text string) {
	at := slices.IndexFunc(*ns, func(n Note) bool { return n.Text == text })
	if at < 0 {
		at, *ns = len(*ns), append(*ns, Note{Kind: kind, Text: text, First: first})
	}
	(*ns)[at].Count++
}

// WarnOnce adds a warning on a whole file or scene, unless it is there.
func (ns *List) WarnOnce(text string) {
	if !slices.ContainsFunc(*ns, func(n Note) bool { return n.Text == text }) {
		ns.Add(Warning, "", text)
	}
}

// Sorted returns the notes by kind.
func (ns List) Sorted() []Note {
	sorted := append([]Note{}, ns...)
	slices.SortStableFunc(sorted, func(a, b Note) int { return slices.Index(kinds, a.Kind) - slices.Index(kinds, b.Kind) })
	return sorted
}
