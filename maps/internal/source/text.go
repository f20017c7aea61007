package source

import (
	"bytes"
	"io"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
)

// OpensWith matches a text that starts with some words, in any letter case and encoding.
func OpensWith(words string) func(*File) bool {
	return func(s *File) bool { return strings.EqualFold(s.Opening[:min(len(s.Opening), len(words))], words) }
}

// Narrow returns the file's bytes, unless they are UTF-16 or UTF-32: that is returned as UTF-8.
func (s *File) Narrow() (*io.SectionReader, error) {
	start := s.Head[:min(len(s.Head), 4)]
	wide := bytes.HasPrefix(start, []byte("\xFF\xFE")) || bytes.HasPrefix(start, []byte("\xFE\xFF")) ||
		bytes.IndexByte(start, 0) >= 0
	if !wide || strings.ContainsRune(s.Opening, 0) || stl.DetectBinary(s.Head, s.Size) {
		return s.Bytes(), nil
	}
	text, err := s.Text()
	return inMemory(s.Path, text).Bytes(), err
}
