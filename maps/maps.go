package maps

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/merge"
	"github.com/tubeplan/tubeplan/maps/internal/read"
	"github.com/tubeplan/tubeplan/maps/internal/source"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Load reads the map in a file.
func Load(path string, opts Options) (*Result, error) { return Merge([]Source{{Name: path}}, opts) }

// Read reads the map in a stream. The name is for messages, and its ending tells
// a cloud written as text (.xyz) from a table (.csv).
func Read(name string, r io.Reader, opts Options) (*Result, error) {
	if r == nil {
		return nil, fmt.Errorf("%s: the reader is nil", name)
	}
	return Merge([]Source{{Name: name, Reader: r}}, opts)
}

// Source is one map among several.
type Source struct {
	// Name is the file's path or, with a Reader, only its name.
	Name string
	// Reader, if set, has the map. It is held in memory, up to 512 MiB.
	Reader io.Reader
	// Files holds what belongs with a Reader's map, by paths relative to Name: a ROS
	// map's image, a glTF file's buffers, a .prj. For a Reader, no map can open anything else.
	Files fs.FS
}

func (s Source) open() (*source.File, error) {
	if s.Reader == nil {
		return source.Open(s.Name)
	}
	return source.Read(s.Name, s.Reader, s.Files)
}

// Merge reads several maps into one scene.
func Merge(sources []Source, opts Options) (*Result, error) {
	words := wording{opts.Mention}
	draft, summary, err := mergeSources(sources, opts)
	if err != nil {
		return nil, words.failure(err)
	}
	words.summary(&summary)
	return &Result{Scene: &draft.Scene, Summary: summary, words: words}, nil
}

func mergeSources(sources []Source, opts Options) (*scenarios.Draft, Summary, error) {
	set, err := opts.resolve()
	if err != nil {
		return nil, Summary{}, err
	}
	var layers []*layer.Layer
	for _, s := range sources {
		file, err := s.open()
		if err != nil {
			return nil, Summary{}, err
		}
		defer func() { file.Close() }() // a layer may build its solids from the file later
		l, err := read.Layer(file, set)
		if err != nil {
			return nil, Summary{}, err
		}
		layers = append(layers, l)
	}
	draft, notes, err := merge.Layers(layers, set)
	if err != nil {
		return nil, Summary{}, err
	}
	return draft, summarise(draft, layers, notes), nil
}

// Result is a scene, and what was done to make it.
type Result struct {
	// Scene is the caller's to change. Before it is planned, it must be given whatever
	// Summary.Missing lists. Its Body and Clearance may have been grown to make room
	// for a mesh's rounded numbers. A warning then says by how much, and any others must be grown too.
	Scene   *scenarios.Scene
	Summary Summary

	words wording
}

// WriteJSON writes the scene as a file, without what Summary.Missing lists, so that it
// cannot be planned as it stands. It writes nothing that would not read back.
// A scene that has since been completed is written by its own WriteJSON.
func (r *Result) WriteJSON(w io.Writer) error {
	whole := scenarios.Draft{
		Scene: *r.Scene, HasBody: !r.Summary.lacks("body"), HasStart: !r.Summary.lacks("start"),
		HasGoal: !r.Summary.lacks("goal"),
	}
	// A mesh always reads back, and doing so would double the memory that it takes.
	light := whole
	light.Scene.Obstacles = slices.DeleteFunc(slices.Clone(r.Scene.Obstacles), func(o collision.Obstacle) bool {
		_, isMesh := o.Shape.(*collision.Mesh)
		return isMesh
	})
	var file bytes.Buffer
	if err := light.WriteJSON(&file); err != nil {
		return fmt.Errorf("the scene is not valid: %w", err)
	}
	if _, err := scenarios.ParseDraft("the scene", file.Bytes()); err != nil {
		return r.words.failure(fmt.Errorf("%w; %s", err, advice.Crop))
	}
	if len(light.Scene.Obstacles) == len(whole.Scene.Obstacles) {
		_, err := file.WriteTo(w)
		return err
	}
	runtime.GC() // so that the meshes are packed in the room that indexing them took
	return whole.WriteJSON(w)
}
