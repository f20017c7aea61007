package maps

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/gltf"
	"github.com/tubeplan/tubeplan/maps/internal/format/las"
	"github.com/tubeplan/tubeplan/maps/internal/format/obj"
	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
)

const formatOBJ = "OBJ"

// geometryReader returns the reader of a format of clouds or meshes.
func geometryReader(name string, decode geometry.Decoder) func(*layer, *source, *Options) error {
	return func(l *layer, src *source, opts *Options) error {
		l.format = name
		file, err := src.narrow()
		if err != nil {
			return err
		}
		g, err := decode(file)
		if err == nil && g.Unit == (r3.Vector{}) && opts.Unit == "" {
			err = l.readProjection(g, src)
		}
		if err == nil {
			err = l.useGeometry(g, opts)
		}
		return l.failed(err)
	}
}

// readProjection takes the coordinate system from a .prj beside the file, if there is one.
func (l *layer) readProjection(g *geometry.Geometry, src *source) error {
	err := readBeside(src, ".prj", func(text []byte) error {
		system, err := crs.FromText(string(text))
		if err != nil {
			return err
		}
		l.notes.add(Assumed, "", "its coordinate system is that of the .prj beside it: "+printable(system.Name))
		return g.SetSystem(system)
	})
	if err != nil {
		return fmt.Errorf("%w; if that is another file's, give --unit", err)
	}
	return nil
}

// narrow returns the file's bytes, unless they are UTF-16 or UTF-32: that is returned as UTF-8.
func (s *source) narrow() (*io.SectionReader, error) {
	start := s.head[:min(len(s.head), 4)]
	wide := signature("\xFF\xFE", "\xFE\xFF")(s) || bytes.IndexByte(start, 0) >= 0
	if !wide || strings.ContainsRune(s.opening, 0) || stl.DetectBinary(s.head, s.size) {
		return s.bytes(), nil
	}
	text, err := s.text()
	return memorySource(s.path, text).bytes(), err
}

func isSTL(s *source) bool {
	return stl.DetectText([]byte(s.opening)) || stl.DetectBinary(s.head, s.size) || s.ext() == ".stl" && bytes.IndexByte(s.head, 0) >= 0
}

func isOBJ(s *source) bool {
	return obj.Detect([]byte(s.opening)) || s.ext() == ".obj" && !isForeign(s)
}

func isGLTF(s *source) bool {
	return gltf.DetectBinary(s.head) || gltf.DetectText([]byte(s.opening)) || s.ext() == ".gltf" && opensWith("{")(s)
}

func (l *layer) readGLTF(src *source, opts *Options) error {
	open, closeAll := src.opener()
	defer closeAll()
	return geometryReader("glTF", func(file *io.SectionReader) (*geometry.Geometry, error) { return gltf.Decode(file, open) })(l, src, opts)
}

func (l *layer) readLAS(src *source, opts *Options) error {
	err := geometryReader("LAS", las.Decode)(l, src, opts)
	if errors.Is(err, las.ErrCompressed) {
		return fmt.Errorf("%w; LAStools unpacks it (laszip -i %s -o cloud.las) or, in tubeplan's source, %s", err, shellWord(l.path), advise(toLAS, l.path))
	}
	return err
}

func (l *layer) useGeometry(g *geometry.Geometry, opts *Options) error {
	l.ownHeights, l.spatial, l.read = true, true, len(g.Points)+len(g.Triangles)
	l.warn(g.Warnings)
	if l.flags = []string{"--unit", "--up"}; len(g.Points) > 0 {
		l.flags = append(l.flags, "--resolution", "--spacing", "--drop-zeros")
	}
	if len(g.Triangles) > 0 {
		l.flags = append(l.flags, "--hollow")
	}
	if l.format == formatOBJ && len(g.Points) > 0 && opts.Resolution == 0 && opts.Spacing == 0 {
		return errors.New("it has vertices but no faces, so it may be cut short; if it is a cloud, give --resolution")
	}
	l.dropNoReturns(g, opts)
	if len(g.Points)+len(g.Triangles) == 0 {
		return errors.New("it holds no point and no triangle")
	}
	extent, rounding, err := l.toScene(g, opts)
	if err != nil {
		return err
	}
	l.build = func(v view) error {
		l.cover(extent)
		_, heights := bounds(extent)
		if v.planar {
			heights = l.slice(heights, opts)
		}
		return l.failed(cmp.Or(l.addMesh(g, v, heights.Expanded(rounding.Z), opts), l.addCloud(g, v, heights, rounding, opts)))
	}
	return nil
}
