package read

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/read/features"
	"github.com/tubeplan/tubeplan/maps/internal/read/missions"
	"github.com/tubeplan/tubeplan/maps/internal/source"
	"github.com/tubeplan/tubeplan/scenarios"
)

var opensLikeYAML = regexp.MustCompile(`(?im)^["']?(environment|robots|region|obstacles)["']?\s*:`).MatchString

// isDocument matches JSON and YAML, whose keys then tell the format.
func isDocument(s *source.File) bool {
	ext := s.Ext()
	if ext == ".csv" || ext == ".tsv" {
		return false
	}
	return strings.IndexAny(s.Opening, "{[\x1e`") == 0 || ext == ".yaml" || ext == ".yml" || ext == ".plan" || strings.HasSuffix(ext, "json") || opensLikeYAML(s.Opening)
}

func readDocument(l *layer.Layer, src *source.File, opts *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	root, items, err := document.Split(l.Path, nullForNaN(text), "features")
	if err != nil {
		return err
	}
	if err := readByKeys(l, root, items, text, opts); err != nil {
		return err
	}
	return root.Err()
}

// nullForNaN mends the NaN and Infinity that Python writes, against JSON's rules, as the
// value of a key. Among coordinates they stay, and are refused.
func nullForNaN(text []byte) []byte {
	if !bytes.Contains(text, []byte("NaN")) && !bytes.Contains(text, []byte("Infinity")) ||
		bytes.IndexAny(bytes.TrimSpace(text), "{[\x1e") != 0 {
		return text
	}
	mended, quoted, last := make([]byte, 0, len(text)+len(text)/16), false, byte(0)
	for i := 0; i < len(text); i++ {
		c := text[i]
		if !quoted && last == ':' {
			if at := slices.IndexFunc(notNumbers,
				func(word string) bool { return bytes.HasPrefix(text[i:], []byte(word)) }); at >= 0 {
				mended, i, last = append(mended, "null"...), i+len(notNumbers[at])-1, 0
				continue
			}
		}
		switch mended = append(mended, c); {
		case quoted && c == '\\' && i+1 < len(text):
			i++
			mended = append(mended, text[i])
		case c == '"':
			quoted = !quoted
		}
		if c > ' ' {
			last = c
		}
	}
	return mended
}

var notNumbers = []string{"NaN", "Infinity", "-Infinity"}

func readByKeys(l *layer.Layer, root document.Node, items iter.Seq[document.Node], text []byte, opts *option.Set) error {
	if root.IsList() {
		return features.ReadGeoJSON(l, root, items, opts)
	}
	top := root.Pick("fileType", "environment", "region", "type", "features", "elements", "spatialReference")
	has := func(key string) bool { return top.Optional(key).Present() }
	switch {
	case has("fileType"):
		missions.ReadPlan(l, root)
	case has("environment"):
		readDynobench(l, root)
	case has("spatialReference"):
		root.Failf("this is Esri's JSON; ask the server for f=geojson, or %s", advice.Convert(advice.ToGeoJSON, l.Path))
	case has("type"), has("features"):
		return features.ReadGeoJSON(l, root, items, opts)
	case has("region"):
		return readScene(l, text)
	case has("elements"):
		root.Failf("this is Overpass's own JSON; ask for [out:xml], which is read, or export it as GeoJSON")
	default:
		root.Failf(`not a map: GeoJSON has a "type", a QGroundControl plan a "fileType", a Dynobench problem an "environment" and a scene a "region"`)
	}
	return nil
}

func readScene(l *layer.Layer, text []byte) error {
	draft, err := scenarios.ParseDraft(l.Path, text)
	if err != nil {
		return err
	}
	l.Format, l.Draft, l.Read = layer.FormatScene, draft, len(draft.Scene.Obstacles)
	for _, o := range draft.Scene.Obstacles {
		l.Add(o.Name, o.Shape)
	}
	return nil
}
