package las

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

const foot, surveyFoot = 0.3048, 1200.0 / 3937

// system is a coordinate system, as GeoTIFF's keys or as well-known text.
type system struct {
	keys map[int]int
	wkt  string
}

// The keys, and the code of a system that has none.
const (
	modelKey, projectedKey, unitKey, verticalKey, verticalUnitKey = 1024, 3072, 3076, 4096, 4099
	userDefined                                                   = 32767
)

// readRecords reads variable-length records, whose lengths are of some type.
func (s *system) readRecords(file *io.SectionReader, at int64, count uint32, length scan.Scalar) error {
	const keysID, wktID, maxRecords, longest = 34735, 2112, 100_000, 1 << 16
	if count > maxRecords {
		return errors.New("the header is damaged: it counts too many records")
	}
	for range count {
		head, err := scan.Bytes(file, at, int64(52+length.Size()), "its records")
		if err != nil {
			return err
		}
		user, _, _ := bytes.Cut(head[2:18], []byte{0})
		id, size := binary.LittleEndian.Uint16(head[18:]), int64(min(length.Read(head[20:]), float64(file.Size())))
		at += int64(len(head))
		if string(user) == "LASF_Projection" && (id == keysID || id == wktID) {
			data, err := scan.Bytes(file, at, min(size, longest), "its coordinate system")
			if err != nil {
				return err
			}
			if id == keysID {
				s.readKeys(data)
			} else {
				s.wkt = strings.ToUpper(string(data))
			}
		}
		at += size
	}
	return nil
}

func (s *system) readKeys(data []byte) {
	s.keys = map[int]int{}
	for at := 8; at+8 <= len(data); at += 8 {
		if word := func(i int) int { return int(binary.LittleEndian.Uint16(data[at+2*i:])) }; word(1) == 0 {
			s.keys[word(0)] = word(3)
		}
	}
}

// reading is what one description of the system says. A unit is zero where it is not given, and NaN where it is not known.
type reading struct {
	level, vertical float64
	// distorted names coordinates that are not lengths over level ground.
	distorted string
}

const (
	degrees    = "degrees"
	geocentric = "metres from the Earth's centre"
	mercator   = "Web Mercator, which stretches distances"
)

// describe sets the unit of g.
func (s *system) describe(g *geometry.Geometry) error {
	text, keys := s.fromText(), s.fromKeys()
	if what := cmp.Or(text.distorted, keys.distorted); what != "" {
		return errors.New("its coordinates are " + what + "; project the cloud to a local grid, such as its UTM zone, in the program that made it")
	}
	level, vertical := agreed(text.level, keys.level), agreed(text.vertical, keys.vertical)
	switch {
	case level == 0 && vertical == 0:
		return nil
	case level == 0:
		level = math.NaN()
	case vertical == 0:
		if vertical = level; math.Abs(level-1) > 0 {
			g.Warnings = append(g.Warnings, "the file gives no unit for z, so that of x and y is used, which is not the metre")
		}
	}
	g.Unit = r3.Vector{X: level, Y: level, Z: vertical}
	return nil
}

// agreed returns the unit that two descriptions give, or NaN if they differ.
func agreed(a, b float64) float64 {
	switch {
	case a > 0 && b > 0 && math.Abs(a/b-1) > 1e-4:
		return math.NaN()
	case a > 0 || b == 0:
		return a
	}
	return b
}

func (s *system) fromKeys() reading {
	unit := func(unitKey, systemKey int) float64 {
		if code := s.keys[unitKey]; code != 0 {
			return cmp.Or(map[int]float64{9001: 1, 9002: foot, 9003: surveyFoot}[code], math.NaN())
		}
		if code := s.keys[systemKey]; code != 0 {
			return cmp.Or(unitOfSystem(code), math.NaN())
		}
		return 0
	}
	r := reading{level: unit(unitKey, projectedKey), vertical: unit(verticalUnitKey, verticalKey)}
	switch code := s.keys[projectedKey]; {
	case code == 3857 || code == 3785:
		r.distorted = mercator
	case code == 0 && s.keys[modelKey] == 2:
		r.distorted = degrees
	case code == 0 && s.keys[modelKey] == 3:
		r.distorted = geocentric
	}
	return r
}

var (
	wktToken      = regexp.MustCompile(`"[^"]*"|[A-Z_]+\s*[\[(]|[\])]`)
	wktUnit       = regexp.MustCompile(`^\s*"[^"]*"\s*,\s*([0-9.E+-]+)`)
	wktMercator   = regexp.MustCompile(`PSEUDO.MERCATOR|WEB.MERCATOR|MERCATOR.AUXILIARY`).MatchString
	levelSystems  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS"}
	heightSystems = []string{"VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"}
)

// fromText finds the units that belong to a projected or a vertical system itself, or to its axes.
func (s *system) fromText() (r reading) {
	var open []string
	seen := map[string]bool{}
	for _, span := range wktToken.FindAllStringIndex(s.wkt, -1) {
		switch token := s.wkt[span[0]:span[1]]; token[0] {
		case '"':
		case ']', ')':
			open = open[:max(len(open)-1, 0)]
		default:
			name := strings.TrimSpace(token[:len(token)-1])
			if parts := wktUnit.FindStringSubmatch(s.wkt[span[1]:]); parts != nil && (name == "UNIT" || name == "LENGTHUNIT") {
				r.setUnit(open, parts[1])
			}
			open, seen[name] = append(open, name), true
		}
	}
	projected := slices.ContainsFunc(levelSystems, func(name string) bool { return seen[name] })
	switch {
	case wktMercator(s.wkt):
		r.distorted = mercator
	case projected && r.level == 0:
		r.level = math.NaN()
	case projected:
	case seen["GEOCCS"], seen["GEODCRS"] && strings.Contains(s.wkt, "CARTESIAN"):
		r.distorted = geocentric
	case seen["GEOGCS"], seen["GEOGCRS"], seen["GEODCRS"]:
		r.distorted = degrees
	}
	return r
}

func (r *reading) setUnit(open []string, number string) {
	metres, ok := scan.Float([]byte(number))
	if !ok || !(metres >= 1e-6 && metres <= 1e3) {
		metres = math.NaN()
	}
	if n := len(open); n > 0 && open[n-1] == "AXIS" {
		open = open[:n-1]
	}
	switch n := len(open); {
	case n > 0 && slices.Contains(levelSystems, open[n-1]):
		r.level = cmp.Or(r.level, metres)
	case n > 0 && slices.Contains(heightSystems, open[n-1]):
		r.vertical = metres
	}
}
