package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// folder finds files by their paths.
type folder interface {
	stat(path string) (fs.FileInfo, error)
	open(path string) (*File, error)
}

type disk struct{}

func (disk) stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

func (disk) open(path string) (*File, error) { return Open(path) }

// fileSystem is a caller's, or has no files.
type fileSystem struct{ files fs.FS }

var errAlone = errors.New("a reader has no other files unless its Source gives them")

func (f fileSystem) stat(path string) (fs.FileInfo, error) {
	if f.files == nil {
		return nil, errAlone
	}
	return fs.Stat(f.files, filepath.ToSlash(filepath.Clean(path)))
}

func (f fileSystem) open(path string) (*File, error) {
	file, err := f.files.Open(filepath.ToSlash(filepath.Clean(path)))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(path, file, f.files)
}
