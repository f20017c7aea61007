package maps

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/scenarios"
)

var opensLikeYAML = regexp.MustCompile(`(?im)^["']?(environment|robots|region|obstacles)["']?\s*:`).MatchString

// isDocument matches JSON and YAML, whose keys then tell the format.
func isDocument(s *source) bool {
	ext := s.ext()
	if ext == ".csv" || ext == ".tsv" {
		return false
	}
	return strings.IndexAny(s.opening, "{[\x1e`") == 0 || ext == ".yaml" || ext == ".yml" || ext == ".plan" || strings.HasSuffix(ext, "json") || opensLikeYAML(s.opening)
}

func (l *layer) readDocument(src *source, opts *Options) error {
	text, err := src.text()
	if err != nil {
		return err
	}
	root, items, err := document.Split(l.path, nullForNaN(text), "features")
	if err != nil {
		return err
	}
	if err := l.readByKeys(root, items, text, opts); err != nil {
		return err
	}
	return root.Err()
}

// nullForNaN mends the NaN and Infinity that Python writes, against JSON's rules, as the
// value of a key. Among coordinates they stay, and are refused.
func nullForNaN(text []byte) []byte {
	if !bytes.Contains(text, []byte("NaN")) && !bytes.Contains(text, []byte("Infinity")) || bytes.IndexAny(bytes.TrimSpace(text), "{[\x1e") != 0 {
		return text
	}
	mended, quoted, last := make([]byte, 0, len(text)+len(text)/16), false, byte(0)
	for i := 0; i < len(text); i++ {
		c := text[i]
		if !quoted && last == ':' {
			if at := slices.IndexFunc(notNumbers, func(word string) bool { return bytes.HasPrefix(text[i:], []byte(word)) }); at >= 0 {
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

func (l *layer) readByKeys(root document.Node, items iter.Seq[document.Node], text []byte, opts *Options) error {
	if root.IsList() {
		return l.readGeoJSON(root, items, opts)
	}
	top := root.Pick("fileType", "environment", "region", "type", "features", "elements", "spatialReference")
	has := func(key string) bool { return top.Optional(key).Present() }
	switch {
	case has("fileType"):
		l.readPlan(root)
	case has("environment"):
		l.readDynobench(root)
	case has("spatialReference"):
		root.Failf("this is Esri's JSON; ask the server for f=geojson, or %s", advise(toGeoJSON, l.path))
	case has("type"), has("features"):
		return l.readGeoJSON(root, items, opts)
	case has("region"):
		return l.readScene(text)
	case has("elements"):
		root.Failf("this is Overpass's own JSON; ask for [out:xml], which is read, or export it as GeoJSON")
	default:
		root.Failf(`not a map: GeoJSON has a "type", a QGroundControl plan a "fileType", a Dynobench problem an "environment" and a scene a "region"`)
	}
	return nil
}

// checkProperties refuses a property's name where every GeoJSON file lacks one,
// since that is a slip. Where only some do, it warns.
func checkProperties(layers []*layer) error {
	served := slices.ContainsFunc(layers, func(l *layer) bool { return (l.format == formatGeoJSON || l.format == formatOSM) && l.lacks == nil })
	for _, l := range layers {
		for _, lack := range l.lacks {
			if !served {
				return fmt.Errorf("%s: %s", l.path, lack)
			}
			l.notes.add(Warning, "", lack)
		}
	}
	return nil
}

func (l *layer) readScene(text []byte) error {
	draft, err := scenarios.ParseDraft(l.path, text)
	if err != nil {
		return err
	}
	l.format, l.draft, l.read = formatScene, draft, len(draft.Scene.Obstacles)
	for _, o := range draft.Scene.Obstacles {
		l.add(o.Name, o.Shape)
	}
	return nil
}
