// Package solids makes solids of point clouds and meshes, whatever their format.
package solids

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/gltf"
	"github.com/tubeplan/tubeplan/maps/internal/format/las"
	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// Reader returns the reader of a format of clouds or meshes.
func Reader(name string, decode geometry.Decoder) func(*layer.Layer, *source.File, *option.Set) error {
	return func(l *layer.Layer, src *source.File, opts *option.Set) error {
		l.Format = name
		file, err := src.Narrow()
		if err != nil {
			return err
		}
		g, err := decode(file)
		if err == nil && g.Unit == (r3.Vector{}) && opts.Unit == 0 {
			err = readSystem(l, g, src)
		}
		if err == nil {
			err = useGeometry(l, g, opts)
		}
		return l.Failed(err)
	}
}

// readSystem takes the coordinate system from a .prj beside the file, if there is one.
func readSystem(l *layer.Layer, g *geometry.Geometry, src *source.File) error {
	err := src.ReadBeside(".prj", func(text []byte) error {
		system, err := crs.FromText(string(text))
		if err != nil {
			l.Notes.Add(note.Warning, "", "the .prj beside it is not understood, so its lengths are taken for "+
				"true metres; if that file names another unit, give {{Unit}}")
			return nil //nolint:nilerr // the warning tells of it
		}
		l.Notes.Add(note.Assumed, "", "its coordinate system is that of the .prj beside it: "+note.Printable(system.Name))
		return g.SetSystem(system)
	})
	if err != nil {
		return fmt.Errorf("%w; if that is another file's, give {{Unit}}", err)
	}
	return nil
}

// IsSTL matches STL as text or binary.
func IsSTL(s *source.File) bool {
	return stl.DetectText([]byte(s.Opening)) || stl.DetectBinary(s.Head, s.Size) ||
		s.Ext() == ".stl" && bytes.IndexByte(s.Head, 0) >= 0
}

// IsGLTF matches glTF and GLB.
func IsGLTF(s *source.File) bool {
	return gltf.DetectBinary(s.Head) || gltf.DetectText([]byte(s.Opening)) || s.Ext() == ".gltf" && source.OpensWith("{")(s)
}

// ReadGLTF reads a model, and the buffers that it names.
func ReadGLTF(l *layer.Layer, src *source.File, opts *option.Set) error {
	open, closeAll := src.Opener()
	defer closeAll()
	return Reader("glTF", func(file *io.SectionReader) (*geometry.Geometry, error) { return gltf.Decode(file, open) })(l,
		src, opts)
}

// ReadLAS reads a cloud, and tells how to unpack LAZ.
func ReadLAS(l *layer.Layer, src *source.File, opts *option.Set) error {
	err := Reader("LAS", las.Decode)(l, src, opts)
	if errors.Is(err, las.ErrCompressed) {
		return fmt.Errorf("%w; LAStools unpacks it (laszip -i %s -o cloud.las) or, in tubeplan's source, %s", err,
			advice.ShellWord(l.Path), advice.Convert(advice.ToLAS, l.Path))
	}
	return err
}

func useGeometry(l *layer.Layer, g *geometry.Geometry, opts *option.Set) error {
	l.OwnHeights, l.Spatial, l.Read = true, true, len(g.Points)+len(g.Triangles)
	l.Warn(g.Warnings)
	if l.Takes = []string{"{{Unit}}", "{{Up}}"}; len(g.Points) > 0 {
		l.Takes = append(l.Takes, "{{Resolution}}", "{{Spacing}}", "{{DropZeros}}")
	}
	if len(g.Triangles) > 0 {
		l.Takes = append(l.Takes, "{{Hollow}}")
	}
	if l.Format == layer.FormatOBJ && len(g.Points) > 0 && opts.Resolution == 0 && opts.Spacing == 0 {
		return errors.New("it has vertices but no faces, so it may be cut short; if it is a cloud, give {{Resolution}}")
	}
	dropNoReturns(l, g, opts)
	if len(g.Points)+len(g.Triangles) == 0 {
		return errors.New("it holds no point and no triangle")
	}
	extent, rounding, err := toScene(l, g, opts)
	if err != nil {
		return err
	}
	l.Build = func(v layer.View) error {
		l.Cover(extent)
		_, heights := geom.Bounds(extent)
		if v.Planar {
			heights = l.Slice(heights, opts)
		}
		return l.Failed(cmp.Or(addMesh(l, g, v, heights.Expanded(rounding.Z), opts),
			addCloud(l, g, v, heights, rounding, opts)))
	}
	return nil
}
