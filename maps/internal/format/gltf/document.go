package gltf

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// document is the part of glTF's JSON that bears on geometry.
type document struct {
	Asset              struct{ Version string }
	ExtensionsRequired []string
	ExtensionsUsed     []string
	Scene              *int
	Scenes             []struct{ Nodes []int }
	Nodes              []node
	Meshes             []mesh
	Accessors          []accessor
	BufferViews        []bufferView
	Buffers            []buffer
	Animations         []struct{}
}

type node struct {
	Children                             []int
	Mesh, Skin                           *int
	Matrix, Translation, Rotation, Scale []float64
	Weights                              []float64
	Extensions                           struct {
		Instancing *struct{ Attributes map[string]int } `json:"EXT_mesh_gpu_instancing"`
	}
}

type mesh struct {
	Primitives []primitive
	Weights    []float64
}

type primitive struct {
	Attributes    attributes
	Indices, Mode *int
	Targets       []attributes
}

func (p primitive) unplaced() bool { return p.Attributes.Position == nil }

type attributes struct{ Position *int }

type accessor struct {
	BufferView                       *int
	ByteOffset, ComponentType, Count int
	Normalized                       bool
	Type                             string
	Sparse                           *struct {
		Count           int
		Indices, Values struct{ BufferView, ByteOffset, ComponentType int }
	}
}

type bufferView struct{ Buffer, ByteOffset, ByteLength, ByteStride int }

type buffer struct {
	URI        string
	ByteLength int
}

func parse(text []byte) (*document, error) {
	var version struct{ Asset struct{ Version string } }
	d := &document{}
	err := json.Unmarshal(text, d)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && strings.HasPrefix(wrong.Value, "number ") {
		d = &document{}
		err = json.Unmarshal(plainIntegers(text), d)
	}
	if err != nil && json.Unmarshal(text, &version) == nil {
		d.Asset = version.Asset // version 1 has another structure
	}
	if v := d.Asset.Version; !strings.HasPrefix(v, "2.") && (v != "" || err == nil) {
		return nil, fmt.Errorf("glTF of version %.10q cannot be read; export the model as glTF 2.0", v)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("not valid glTF: %s cannot be the %.40s that it is", strings.ToLower(wrong.Field), wrong.Value)
	} else if err != nil {
		return nil, fmt.Errorf("not valid glTF: %w", err)
	}
	return d, nil
}

var textOrNumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*`)

// plainIntegers rewrites 3.0 and 3e2 as 3 and 300. glTF allows those for an integer, and encoding/json does not.
func plainIntegers(text []byte) []byte {
	return textOrNumber.ReplaceAllFunc(text, func(token []byte) []byte {
		if x, err := strconv.ParseFloat(string(token), 64); err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			return strconv.AppendInt(nil, int64(x), 10)
		}
		return token
	})
}

// understood are the starts of the names of the extensions that are read, or change only how things look.
var understood = []string{
	"KHR_mesh_quantization", "EXT_mesh_gpu_instancing",
	"KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_", "MSFT_packing_", "KHR_lights_", "EXT_lights_",
	"KHR_technique", "KHR_blend", "KHR_xmp", "KHR_node_visibility", "KHR_animation_pointer", "ADOBE_materials_",
}

// checkExtensions refuses those that the file needs and that are not understood, and warns of the others.
func (d *document) checkExtensions() (warnings []string, err error) {
	for _, name := range slices.Concat(d.ExtensionsRequired, d.ExtensionsUsed) {
		switch {
		case slices.ContainsFunc(understood, func(start string) bool { return strings.HasPrefix(name, start) }):
		case !slices.Contains(d.ExtensionsRequired, name):
			warnings = append(warnings,
				fmt.Sprintf("the optional extension %.60q is not read; whatever only it describes is not in the scene", name))
		case strings.Contains(name, "_compression"):
			return nil, fmt.Errorf("its geometry is compressed with %.60q, which cannot be read; "+
				"export the model without compression", name)
		default:
			return nil, fmt.Errorf("it requires the extension %.60q, which may hold geometry and cannot be read; "+
				"export the model without it", name)
		}
	}
	return warnings[:min(len(warnings), 10)], nil
}

// item returns the thing that an index names.
func item[T any](list []T, index int, what string) (*T, error) {
	if index < 0 || index >= len(list) {
		return nil, fmt.Errorf("there is no %s %d", what, index)
	}
	return &list[index], nil
}
