package features

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// tags are one feature's properties, flattened, under keys from clues.Key.
type tags struct {
	values map[string]string
	// osm is set for a feature with an id from OpenStreetMap.
	osm bool
	// limited is set for a feature with a key like that of airspace's top.
	limited bool
	// keys remembers what is found of the spellings in the file.
	keys  map[string]spelling
	clues map[string]clues.Clue
}

type spelling struct {
	key   string
	limit bool
}

const maxRememberedKeys = 10_000

// containers hold tags that count as the feature's own.
var containers = []string{"tags", "other_tags", "all_tags", "osm_tags", "properties", "attributes"}

// quotedPair matches a tag in GDAL's "key"=>"value" lists, and in JSON kept as text.
var quotedPair = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"\s*(?:=>|:)\s*(?:"((?:[^"\\]|\\.)*)"|([-\d.]+))`)

// reset starts a feature.
func (t *tags) reset() {
	if t.keys == nil {
		t.keys, t.clues = map[string]spelling{}, map[string]clues.Clue{}
	}
	t.values, t.limited = map[string]string{}, false
}

// structural are the members that GeoJSON itself gives a feature or a geometry.
var structural = []string{"type", "id", "bbox", "crs", "geometry", "geometries", "coordinates"}

// readMembers takes a feature's properties, and whatever another standard adds to
// the feature or to its geometry, as ED-318 does a circle's radius.
func (t *tags) readMembers(n document.Node) {
	if !n.IsMapping() {
		return
	}
	for name, value := range n.Pairs {
		switch key := clues.Lower(name); {
		case key == "geometry":
			t.readMembers(value)
		case key == "geometries" && value.IsList():
			for _, part := range value.List() {
				t.readMembers(part)
			}
		case !slices.Contains(structural, key):
			t.flatten(name, value)
		}
	}
}

func (t *tags) flatten(name string, value document.Node) {
	key := t.key(name)
	switch container := slices.Contains(containers, key); {
	case value.IsMapping():
		prefix := ""
		if !container {
			prefix = fmt.Sprintf("%.*s_", note.MaxNameLength, key)
		}
		for inner, item := range value.Pairs {
			t.flatten(prefix+inner, item)
		}
	case value.IsScalar() && container:
		for _, pair := range quotedPair.FindAllStringSubmatch(value.Text(), -1) {
			t.add(pair[1], strings.ReplaceAll(pair[2], `\"`, `"`)+pair[3])
		}
	case value.IsScalar():
		t.add(name, value.Text())
	case value.IsList():
		for _, item := range value.List() {
			if item.IsScalar() {
				t.add(name, item.Text())
			} else if item.IsMapping() {
				t.flatten(name, item)
			}
		}
	}
}

func (t *tags) spelling(name string) spelling {
	s, ok := t.keys[name]
	if !ok {
		s.key = clues.Key(name)
		if s.limit = isLimit(s.key); len(t.keys) < maxRememberedKeys {
			t.keys[name] = s
		}
	}
	return s
}

func (t *tags) key(name string) string { return t.spelling(name).key }

func (t *tags) clue(key string) clues.Clue {
	c, ok := t.clues[key]
	if !ok {
		if c = clues.Of(key); len(t.clues) < maxRememberedKeys {
			t.clues[key] = c
		}
	}
	return c
}

// add joins the values of a repeated key as OpenStreetMap does, with semicolons.
func (t *tags) add(name, value string) {
	s := t.spelling(name)
	key := s.key
	t.limited = t.limited || s.limit && strings.TrimSpace(value) != ""
	switch value, old := strings.TrimSpace(value), t.values[key]; {
	case value == "" || value == old || len(old) > clues.MaxJoined:
	case old == "":
		t.values[key] = value
	default:
		t.values[key] = old + ";" + value
	}
}

// seen lists the keys of every feature so far.
func (t *tags) seen() []string {
	var keys []string
	for _, s := range t.keys {
		keys = append(keys, s.key)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// has reports whether one of the keys has a value other than "no", or a table's word for none.
func (t *tags) has(keys ...string) bool {
	return slices.ContainsFunc(keys,
		func(key string) bool { return t.values[key] != "" && !t.is(key, "no", "false", "nan", "null", "none") })
}

func (t *tags) is(key string, values ...string) bool {
	value := t.values[key]
	return value != "" && slices.Contains(values, strings.ToLower(value))
}

var osmID = regexp.MustCompile(`^(node/|way/|relation/|[nwra])\d+$`).MatchString

// identify sets osm, and returns the name that a person would find the feature by.
func (t *tags) identify(id string, ordinal int) string {
	label := cmp.Or(t.values["id"], t.values["osm_id"], t.values["osm_way_id"], id, t.values["identifier"])
	t.osm = osmID(label) || osmID(id) || t.has("osm_id", "osm_way_id")
	switch {
	case label == "":
		label = fmt.Sprint("feature ", ordinal)
	case strings.Trim(label, "0123456789") == "":
		label = "id " + label
	}
	if name := t.values["name"]; name != "" {
		return note.Printable(name) + " (" + note.Printable(label) + ")"
	}
	return note.Printable(label)
}
