package crs

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

//go:embed epsg.txt
var dataset string

// lengths are the metres in EPSG's units, by their codes.
var lengths = map[int]float64{
	1025: 0.001, 1033: 0.01, 9001: 1, 9002: Foot, 9003: SurveyFoot, 9005: 0.3047972654, 9014: 1.8288, 9030: 1852,
	9031: 1.0000135965, 9036: 1000, 9037: 0.9143917962, 9039: 0.201166195164, 9040: 0.914398414616029,
	9041: 0.304799471538676, 9042: 20.1167651215526, 9062: 20.1167824943759, 9084: 0.914398530744441,
	9094: 0.304799710181509, 9095: 0.3048007491, 9096: 0.9144, 9097: 20.1168, 9098: 0.201168, 9301: 20.116756,
}

// nearWGS84 are degrees on datums that follow a continent: NAD83, ETRS89, RGF93,
// GDA, NZGD2000, JGD, SIRGAS and CGCS2000.
var nearWGS84 = []int{4269, 4617, 6318, 4258, 4937, 4171, 4283, 7844, 4167, 4612, 6668, 4674, 4490}

// utmSeries are runs of EPSG's codes, a zone to a code.
var utmSeries = []struct {
	first, last, firstZone int
	south, approximate     bool
}{
	{32601, 32660, 1, false, false}, {32701, 32760, 1, true, false}, // WGS84
	{25828, 25838, 28, false, true},                              // ETRS89
	{26901, 26923, 1, false, true}, {6330, 6348, 1, false, true}, // NAD83
	{28348, 28358, 48, true, true}, {7846, 7859, 46, true, true}, // GDA94 and GDA2020
	{31965, 31976, 11, false, true}, {31977, 31985, 17, true, true}, // SIRGAS 2000
}

// FromCode returns the system of an EPSG code. One that is not known is a grid with no unit and no known scale.
func FromCode(code int) System {
	s := System{Kind: Projected, Name: fmt.Sprint("EPSG:", code)}
	for _, fact := range factsOf(code) {
		switch fact[0] {
		case "grid":
			s.Unit, s.Implied, s.projection.family = unitOfFact(fact), true, regional
		case "degrees":
			return geographic(code)
		case "geocentric":
			s.Kind = Geocentric
		case "stretched":
			s.Kind = Stretched
		case "turned":
			s.Turned = true
		case "heights", "depths":
		default:
			s.projection = projectionOfFact(fact)
		}
	}
	if code == 3857 || code == 3785 || code == 900913 {
		s.Kind = WebMercator
	}
	for _, series := range utmSeries {
		if series.first <= code && code <= series.last {
			s.Kind, s.Zone, s.Approximate = UTM, series.firstZone+code-series.first, series.approximate
			if series.south {
				s.Zone = -s.Zone
			}
		}
	}
	return s
}

// geographic returns the system of a code that is known to be for angles.
func geographic(code int) System {
	s := System{Kind: Degrees, Name: fmt.Sprint("EPSG:", code), Approximate: slices.Contains(nearWGS84, code)}
	if code != 4326 && code != 4979 && !s.Approximate {
		s.Kind = OtherDatum
	}
	return s
}

// heightsOfCode has no unit for a code that is not known. Among those are the
// codes of datums and ellipsoids that GeoTIFF 1.0 allows, which have none.
func heightsOfCode(code int) Heights {
	for _, fact := range factsOf(code) {
		if fact[0] == "heights" || fact[0] == "depths" {
			return Heights{Named: true, Unit: unitOfFact(fact), Down: fact[0] == "depths"}
		}
	}
	return Heights{Named: true}
}

// factsOf returns the words of each fact that the dataset lists a code under.
func factsOf(code int) (facts [][]string) {
	for line := range strings.Lines(dataset) {
		if fact, codes, _ := strings.Cut(line, ":"); line[0] != '#' && listed(codes, code) {
			facts = append(facts, strings.Fields(fact))
		}
	}
	return facts
}

func listed(runs string, code int) bool {
	for run := range strings.FieldsSeq(runs) {
		first, last, isRun := strings.Cut(run, "-")
		if !isRun {
			last = first
		}
		if int(numberOfFact(first)) <= code && code <= int(numberOfFact(last)) {
			return true
		}
	}
	return false
}

func numberOfFact(word string) float64 {
	x, _ := strconv.ParseFloat(word, 64) // a test holds every fact against PROJ
	return x
}

func unitOfFact(fact []string) float64 { return lengths[int(numberOfFact(fact[1]))] }

func projectionOfFact(fact []string) projection {
	at := func(i int) float64 { return numberOfFact(fact[i]) }
	return projection{family: family(fact[0]), origin: at(1), parallels: [2]float64{at(2), at(3)}, scale: at(4),
		east: at(5), north: at(6)}
}
