// Package source opens the file of a map, and those that belong to it.
package source

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

const (
	// maxFileSize bounds a file that is held whole, and holds a large city's
	// footprints. Only GeoJSON and tables may pass document.MaxSize.
	maxFileSize = 512 << 20
	// HeadSize is how much of a file its format is told from.
	HeadSize = 64 << 10
)

// File is a map's file. It is read where it lies, and is held whole only by text.
type File struct {
	Path string
	Size int64
	data io.ReaderAt
	// Head is the file's first bytes, and opening the same as text, without leading blanks.
	Head    []byte
	Opening string
	// folder has the files that this one names, and those beside it.
	folder folder
	// Close releases the file.
	Close func()
}

// Open opens a file. A pipe cannot be read twice, and so is held in memory.
func Open(path string) (*File, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		data, err := textfile.ReadBytes(path, maxFileSize)
		return inMemory(path, data), err
	}
	f, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	head := make([]byte, min(info.Size(), HeadSize))
	if _, err := io.ReadFull(f, head); err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return newSource(path, f, info.Size(), head, func() { f.Close() }), nil
}

// Read holds all of a reader in memory. Any other file that it needs
// is looked for in a file system, which may be nil, and never on the disk.
func Read(name string, r io.Reader, others fs.FS) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err == nil && len(data) > maxFileSize {
		err = textfile.TooLarge(maxFileSize)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s := inMemory(name, data)
	s.folder = fileSystem{others}
	return s, nil
}

func inMemory(path string, data []byte) *File {
	return newSource(path, bytes.NewReader(data), int64(len(data)), data[:min(len(data), HeadSize)], func() {})
}

func newSource(path string, data io.ReaderAt, size int64, head []byte, release func()) *File {
	opening, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(head))) // memory gives no error
	return &File{Path: path, Size: size, data: data, Head: head, Opening: string(bytes.TrimLeft(opening, " \t\n")),
		folder: disk{}, Close: release}
}

// Ext returns the ending of the file's name, in lower case.
func (s *File) Ext() string { return strings.ToLower(filepath.Ext(s.Path)) }

// Bytes returns a new reader of the whole file.
func (s *File) Bytes() *io.SectionReader { return io.NewSectionReader(s.data, 0, s.Size) }

// Lines returns a new reader of the file as UTF-8 with "\n" line endings.
func (s *File) Lines() io.Reader { return textfile.NewReader(s.Bytes()) }

// Text returns the whole file as checked text.
func (s *File) Text() ([]byte, error) {
	if s.Size > maxFileSize {
		return nil, fmt.Errorf("%s: %w", s.Path, textfile.TooLarge(maxFileSize))
	}
	if err := memory.Reserve(2 * s.Size); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	data := make([]byte, s.Size)
	if _, err := io.ReadFull(s.Bytes(), data); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	return textfile.Decode(s.Path, data)
}
