package maps

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
)

const (
	// maxFileSize bounds a file that is held whole, and holds a large city's
	// footprints. Only GeoJSON and tables may pass document.MaxSize.
	maxFileSize = 512 << 20
	// headSize is how much of a file its format is told from.
	headSize = 64 << 10
)

// source is a map's file. It is read where it lies, and is held whole only by text.
type source struct {
	path string
	size int64
	data io.ReaderAt
	// head is the file's first bytes, and opening the same as text, without leading blanks.
	head    []byte
	opening string
	// close releases the file.
	close func()
}

// openSource opens a file. A pipe cannot be read twice, and so is held in memory.
func openSource(path string) (*source, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		data, err := textfile.ReadBytes(path, maxFileSize)
		return memorySource(path, data), err
	}
	f, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	head := make([]byte, min(info.Size(), headSize))
	if _, err := io.ReadFull(f, head); err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return newSource(path, f, info.Size(), head, func() { f.Close() }), nil
}

func memorySource(path string, data []byte) *source {
	return newSource(path, bytes.NewReader(data), int64(len(data)), data[:min(len(data), headSize)], func() {})
}

func newSource(path string, data io.ReaderAt, size int64, head []byte, release func()) *source {
	opening, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(head))) // memory gives no error
	return &source{path: path, size: size, data: data, head: head, opening: string(bytes.TrimLeft(opening, " \t\n")), close: release}
}

// ext returns the ending of the file's name, in lower case.
func (s *source) ext() string { return strings.ToLower(filepath.Ext(s.path)) }

// bytes returns a new reader of the whole file.
func (s *source) bytes() *io.SectionReader { return io.NewSectionReader(s.data, 0, s.size) }

// lines returns a new reader of the file as UTF-8 with "\n" line endings.
func (s *source) lines() io.Reader { return textfile.NewReader(s.bytes()) }

// text returns the whole file as checked text.
func (s *source) text() ([]byte, error) {
	if s.size > maxFileSize {
		return nil, fmt.Errorf("%s: %w", s.path, textfile.TooLarge(maxFileSize))
	}
	if err := memory.Reserve(2 * s.size); err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, err)
	}
	data := make([]byte, s.size)
	if _, err := io.ReadFull(s.bytes(), data); err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, err)
	}
	return textfile.Decode(s.path, data)
}

// beside opens the file that has this one's name with another ending, in either
// letter case, or returns nil if there is none. It is closed with this one.
func (s *source) beside(ending string) (*source, error) {
	stem := strings.TrimSuffix(s.path, filepath.Ext(s.path))
	own := filepath.Ext(s.path) + strings.TrimPrefix(ending, s.ext())
	for _, path := range []string{stem + ending, stem + strings.ToUpper(ending), stem + own} {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || path == s.path {
			continue
		}
		other, err := openSource(path)
		if err != nil {
			return nil, err
		}
		release := s.close
		s.close = func() { other.close(); release() }
		return other, nil
	}
	return nil, nil
}

// remote matches a URL, and a share of Windows.
var remote = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]+:|[/\\]{2})`).MatchString

// named opens a file that this one names, from this one's folder. Only a local,
// regular file is opened: a device or a pipe may never end.
func (s *source) named(name string) (*source, error) {
	if remote(name) {
		return nil, fmt.Errorf("%s: it names %.200q, which is not a local file; fetch that, and name the copy", s.path, name)
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.path), path)
	}
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, fmt.Errorf("%s: it names %.200q, which cannot be found", s.path, name)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: it names %.200q, which is not a regular file", s.path, name)
	}
	return openSource(path)
}
