package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

// The buffer holds three positions 16 bytes apart, three indices, a sparse index, and two short vectors.
var data = ft.Bytes[float32](0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0, 9) + "\x02\x01\x00\x01" + ft.Bytes[int16](0, 0, 32767, 0, -32767, 0)

const (
	uri    = `"uri": "my%20data.bin", `
	layout = `"asset": {"version": "2.0"}, "buffers": [{` + uri + `"byteLength": 64}],
		"bufferViews": [{"buffer": 0, "byteLength": 48, "byteStride": 16}, {"buffer": 0, "byteOffset": 48, "byteLength": 16}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
			{"bufferView": 1, "componentType": 5121, "count": 3, "type": "SCALAR"},
			{"bufferView": 1, "byteOffset": 4, "componentType": 5122, "normalized": true, "count": 2, "type": "VEC3"},
			{"componentType": 5122, "normalized": true, "count": 3, "type": "VEC3", "sparse": {"count": 1,
				"indices": {"bufferView": 1, "byteOffset": 3, "componentType": 5121}, "values": {"bufferView": 1, "byteOffset": 4}}}]`
	plain     = `"attributes": {"POSITION": 0}`
	instanced = `"nodes": [{"mesh": 0, "scale": [2, 2, 2], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}}}]`
	// The child doubles x, turns a quarter about z and moves by 1 in z. Its parent swaps x and z, and moves by 10 in y.
	nested = `"scene": 0, "scenes": [{"nodes": [1]}], "nodes": [
		{"mesh": 0, "scale": [2, 1, 1], "rotation": [0, 0, 0.70710678, 0.70710678], "translation": [0, 0, 1]},
		{"children": [0], "matrix": [0,0,1,0, 0,1,0,0, 1,0,0,0, 0,10,0,1]}]`
	single = `"nodes": [{"mesh": 0}]`
)

func model(primitive, rest string) string {
	return fmt.Sprintf(`{%s, "meshes": [{"primitives": [{%s}]}], %s}`, layout, primitive, rest)
}

func glb(text string) string {
	text = strings.Replace(text, uri, "", 1)
	chunks := ft.Bytes(uint32(len(text))) + "JSON" + text + ft.Bytes(uint32(len(data))) + "BIN\x00" + data
	return "glTF" + ft.Bytes(2, uint32(12+len(chunks))) + chunks
}

func decode(file *io.SectionReader) (*geometry.Geometry, error) {
	return Decode(file, func(name string) (*io.SectionReader, error) {
		if name != "my data.bin" {
			return nil, errors.New("no such file")
		}
		return ft.File(data), nil
	})
}

func TestGeometry(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]float64{
		model(plain, `"extras": 1`):                      {0, 0, 0, 1, 0, 0, 0, 1, 0},
		model(plain+`, "indices": 1, "mode": 5`, single): {0, 1, 0, 1, 0, 0, 0, 0, 0},
		model(plain+`, "mode": 3`, single):               {0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0},
		model(plain, nested):                             {1, 10, 0, 1, 12, 0, 1, 10, -1},
		model(plain, instanced):                          {0, 0, 2, 2, 0, 2, 0, 2, 2, 0, -2, 0, 2, -2, 0, 0, 0, 0},
		model(plain+`, "targets": [{"POSITION": 3}]`, `"nodes": [{"mesh": 0, "weights": [0.5]}]`): {0, 0, 0, 1, 0, 0.5, 0, 1, 0},
	} {
		inline := strings.Replace(text, "my%20data.bin", "data:application/octet-stream;base64,"+base64.StdEncoding.EncodeToString([]byte(data)), 1)
		for _, content := range []string{text, inline, glb(text)} {
			ft.SamePoints(t, ft.Corners(ft.Must(t, decode, content)), ft.Points(want...), 1e-12)
		}
	}
	ft.SamePoints(t, ft.Must(t, decode, model(plain+`, "mode": 0`, nested)).Points, ft.Points(1, 10, 0, 1, 12, 0, 1, 10, -1), 1e-12)
	ft.RefusesEveryCut(t, decode, glb(model(plain, single)), 0)
}

func TestWhatIsLeftOutIsReported(t *testing.T) {
	t.Parallel()
	rest := `"scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}, {"mesh": 0}], "animations": [{}], "extensionsUsed": ["KHR_materials_unlit", "ACME_walls"]`
	if got := ft.Must(t, decode, model(plain, rest)).Warnings; len(got) != 3 {
		t.Errorf("got %q, want an extension, a node and an animation", got)
	}
}

func TestRefusals(t *testing.T) {
	changed := func(old, with string) string { return strings.Replace(model(plain, single), old, with, 1) }
	repeated := strings.Replace(model(plain, strings.Replace(instanced, `": 2}`, `": 3}`, 1)), `true, "count": 3`, `true, "count": 900000000`, 1)
	ft.Refuses(t, decode, map[string]string{
		model(plain, `"extensionsRequired": ["KHR_draco_mesh_compression"]`):                 `compressed with "KHR_draco_mesh_compression"`,
		model(plain, `"extensionsRequired": ["ACME_walls"]`):                                 `requires the extension "ACME_walls"`,
		model(plain, `"nodes": [{"mesh": 0, "skin": 0}]`):                                    "skin",
		model(plain, `"scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"children": [0]}]`): "its own ancestor",
		model(plain, `"nodes": [{"mesh": 1}]`):                                               "no mesh 1",
		model(`"attributes": {"POSITION": 2}`, single):                                       "cannot have 2 corners",
		model(`"attributes": {"POSITION": 2}, "indices": 1`, single):                         "names vertex 2",
		changed(`"bufferView": 0, `, ""):                                                     "no buffer view",
		changed(`"count": 3`, `"count": 900000000`):                                          "promises 900000000",
		changed(`"byteLength": 64`, `"byteLength": 900000000`):                               "cut short",
		changed("my%20", ""):                         "no such file",
		`{"asset": {"version": "1.0"}, "nodes": {}}`: `version "1.0"`,
		repeated: "limit of 10000000 triangles",
	})
}

func TestARealLevel(t *testing.T) {
	t.Parallel()
	if g := ft.Must(t, decode, ft.Read(t, sharedtest.Path(t, "data/meshes/level.glb"))); len(g.Triangles) != 1612 || g.Warnings != nil {
		t.Errorf("%d triangles, and %q", len(g.Triangles), g.Warnings)
	}
}

func FuzzDecode(f *testing.F) {
	ft.Fuzz(f, decode, model(plain+`, "indices": 1, "mode": 6`, nested), glb(model(plain, instanced)),
		model(plain+`, "targets": [{"POSITION": 3}]`, `"nodes": [{"mesh": 0, "weights": [1]}]`))
}
