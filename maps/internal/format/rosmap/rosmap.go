// Package rosmap decodes the occupancy grids of ROS's map_server: a YAML file, and the image that it names.
package rosmap

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

// State is what is known of a cell. A greater one is more solid.
type State uint8

// The states.
const (
	Free State = iota
	Unknown
	Occupied
)

// Map is a grid of square cells.
type Map struct {
	Width, Height int
	// Cells runs along each row, from the image's bottom row up.
	Cells []State
	// Resolution is a cell's side, in metres.
	Resolution float64
	// Origin is the outer corner of the first cell, and Yaw the grid's turn about it, anticlockwise.
	Origin   r2.Point
	Yaw      float64
	Warnings []string
}

var (
	hasImage    = regexp.MustCompile(`(?im)(^|[{,])\s*["']?image["']?\s*:`).Match
	hasGridKeys = regexp.MustCompile(`(?im)(^|[{,])\s*["']?(occupied_thresh|free_thresh|negate|resolution)["']?\s*:`).Match
	hasOthers   = regexp.MustCompile(`"(Feature|FeatureCollection|region)"|(?m)^region:`).Match
)

// Detect reports whether a text has the keys of a map's YAML file.
func Detect(head []byte) bool { return hasImage(head) && hasGridKeys(head) && !hasOthers(head) }

// Opener opens the image that the map names.
type Opener func(name string) (*io.SectionReader, error)

// Decode reads a map. The name is for messages, and starts every error but open's.
func Decode(name string, text []byte, open Opener) (*Map, error) {
	root, err := document.Parse(name, text)
	if err != nil {
		return nil, err
	}
	f := root.Pick("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode")
	f.Require("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh")
	var origin [3]float64
	f.Required("origin").Tuple(origin[:])
	m := &Map{Resolution: f.Required("resolution").Number(), Origin: r2.Point{X: origin[0], Y: origin[1]}, Yaw: origin[2]}
	if !(m.Resolution >= 1e-6 && m.Resolution <= 1e4) {
		f.Required("resolution").Failf("a cell's side must be from a micrometre to 10 km")
	}
	rule, imageName := readRule(f), f.Required("image").Text()
	if err := root.Err(); err != nil {
		return nil, err
	}
	file, err := open(imageName)
	if err != nil {
		return nil, err
	}
	picture, err := decodeImage(file)
	if err != nil {
		return nil, fmt.Errorf("%s: its image %.200q: %w", name, imageName, err)
	}
	m.fill(picture, rule)
	return m, nil
}

// rule turns a pixel into a state.
type rule struct {
	mode           string
	negate         bool
	occupied, free float64
}

func readRule(f document.Fields) rule {
	r := rule{mode: strings.ToLower(f.Optional("mode").Text()), occupied: f.Required("occupied_thresh").Number(),
		free: f.Required("free_thresh").Number()}
	switch negate := f.Required("negate"); negate.Text() {
	case "0", "1":
		r.negate = negate.Text() == "1"
	default:
		r.negate = negate.Bool()
	}
	if r.mode != "" && r.mode != "trinary" && r.mode != "scale" && r.mode != "raw" {
		f.Required("mode").Failf("the modes are trinary, scale and raw")
	}
	if r.mode != "raw" && !(r.occupied >= 0 && r.occupied < 1) {
		f.Required("occupied_thresh").Failf("no pixel can be occupied unless this is from 0 to below 1")
	}
	return r
}

// threshold judges a shade, from 0 for black to 1 for white. Between the thresholds it gives Unknown.
func (r rule) threshold(shade float64) State {
	occupancy := 1 - shade
	if r.negate {
		occupancy = shade
	}
	switch {
	case occupancy > r.occupied:
		return Occupied
	case occupancy < r.free:
		return Free
	}
	return Unknown
}

// state judges a pixel by the more solid of its two greys.
func (r rule) state(p pixel, hasAlpha bool) State {
	state := r.judge(p.mean, p.alpha, hasAlpha)
	if p.luma != p.mean {
		state = max(state, r.judge(p.luma, p.alpha, hasAlpha))
	}
	return state
}

// judge takes one grey. A cell that ROS gives any chance of being occupied is Occupied.
func (r rule) judge(shade, alpha float64, hasAlpha bool) State {
	switch {
	case r.mode == "raw":
		switch percent := math.Round(255 * shade); {
		case percent > 100 || alpha < 1 && percent == 0:
			return Unknown
		case percent > 0:
			return Occupied
		}
		return Free
	case r.mode == "scale" && alpha < 1:
		return Unknown
	case r.mode == "scale" && r.threshold(shade) != Free:
		return Occupied
	case r.mode == "scale" || !hasAlpha:
		return r.threshold(shade)
	}
	// Older releases average the alpha in as a fourth channel. Newer ones leave it out,
	// and do not know what is transparent. The more solid reading counts.
	newer := Unknown
	if alpha == 1 {
		newer = r.threshold(shade)
	}
	return max(newer, r.threshold((3*shade+alpha)/4))
}

func (m *Map) fill(picture *picture, r rule) {
	const savedUnknown = 205
	m.Width, m.Height, m.Cells = picture.width, picture.height, make([]State, picture.width*picture.height)
	freeGrey := 0
	for y := range m.Height {
		row := m.Cells[(m.Height-1-y)*m.Width:]
		for x := range m.Width {
			p := picture.at(x, y)
			if row[x] = r.state(p, picture.hasAlpha); row[x] == Free && math.Round(255*p.mean) == savedUnknown {
				freeGrey++
			}
		}
	}
	if freeGrey > 0 && r.mode != "scale" {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%d pixels have the grey that map_saver writes for unknown space, "+
			"but a free_thresh of %v makes them free, in ROS too; "+
			"0.196 keeps them unknown", freeGrey, r.free))
	}
	if r.mode == "raw" && r.negate {
		m.Warnings = append(m.Warnings, "negate is ignored in raw mode, as Nav2 ignores it; ROS 1 applies it")
	}
	if m.Yaw != 0 {
		m.Warnings = append(m.Warnings,
			fmt.Sprintf("the map is turned by its origin's yaw of %v rad, which many parts of ROS ignore", m.Yaw))
	}
}
