package source

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
)

// ReadBeside passes on the text of a file beside this one, if there is one.
func (s *File) ReadBeside(ending string, use func([]byte) error) error {
	beside, err := s.Beside(ending)
	if beside == nil {
		return err
	}
	text, err := beside.Text()
	if err != nil {
		return err
	}
	if err := use(text); err != nil {
		return fmt.Errorf("%s: %w", beside.Path, err)
	}
	return nil
}

// Opener returns a function that opens the files that this one names, and one that closes them.
func (s *File) Opener() (open func(name string) (*io.SectionReader, error), closeAll func()) {
	var opened []*File
	open = func(name string) (*io.SectionReader, error) {
		named, err := s.named(name)
		if err != nil {
			return nil, err
		}
		opened = append(opened, named)
		return named.Bytes(), nil
	}
	return open, func() {
		for _, named := range opened {
			named.Close()
		}
	}
}

// Beside opens the file that has this one's name with another ending, in either
// letter case, or returns nil if there is none. It is closed with this one.
func (s *File) Beside(ending string) (*File, error) {
	stem := strings.TrimSuffix(s.Path, filepath.Ext(s.Path))
	own := filepath.Ext(s.Path) + strings.TrimPrefix(ending, s.Ext())
	for _, path := range []string{stem + ending, stem + strings.ToUpper(ending), stem + own} {
		if info, err := s.folder.stat(path); err != nil || !info.Mode().IsRegular() || path == s.Path {
			continue
		}
		other, err := s.folder.open(path)
		if err != nil {
			return nil, err
		}
		release := s.Close
		s.Close = func() { other.Close(); release() }
		return other, nil
	}
	return nil, nil
}

// remote matches a URL, and a share of Windows.
var remote = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]+:|[/\\]{2})`).MatchString

// named opens a file that this one names, from this one's folder. Only a local,
// regular file is opened: a device or a pipe may never end.
func (s *File) named(name string) (*File, error) {
	if remote(name) {
		return nil, fmt.Errorf("it names %.200q, which is not a local file; fetch that, and name the copy", name)
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.Path), path)
	}
	switch info, err := s.folder.stat(path); {
	case errors.Is(err, errAlone):
		return nil, fmt.Errorf("it names %.200q, and %w", name, err)
	case err != nil:
		return nil, fmt.Errorf("it names %.200q, which cannot be found", name)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("it names %.200q, which is not a regular file", name)
	}
	return s.folder.open(path)
}
