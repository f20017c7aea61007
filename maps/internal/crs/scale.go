package crs

import (
	"cmp"
	"fmt"
	"math"
	"regexp"

	"github.com/golang/geo/r2"
)

// family groups the projections whose scale follows one formula. The empty one is not known.
type family string

const (
	regional      family = "regional" // for a small area, and of one scale all over it
	worldwide     family = "worldwide"
	mercator      family = "mercator"
	transverse    family = "transverse"
	lambert       family = "lambert"
	albers        family = "albers"
	polar         family = "polar"
	stereographic family = "stereographic"
	equalArea     family = "equalarea"
	equidistant   family = "equidistant"
)

// families are tried in order on a method's name, in lower case and with only its letters.
var families = []struct {
	family  family
	matches func(string) bool
}{
	{transverse, regexp.MustCompile(`transversemercator|gausskruger|cassini|polyconic`).MatchString},
	{regional, regexp.MustCompile(`obliquemercator|hotine|laborde|rectifiedskew|swissoblique|krovak|newzealand|` +
		`colombiaurban|igacplano|guam|tunisia|westorientated|nearconformal|^local`).MatchString},
	{mercator, regexp.MustCompile(`^mercator([12]sp|variant[ab])?$`).MatchString},
	{worldwide, regexp.MustCompile(`mercator|cylindrical|equirectangular|platecarr|sinusoidal|miller|mollweide|robinson|` +
		`eckert|winkel|grinten|gall|aitoff|hammer|equalearth|naturalearth|behrmann|goode|wagner|patterson|^times|` +
		`loximuthal|craster|quartic|geostationary`).MatchString},
	{lambert, regexp.MustCompile(`lambertcon`).MatchString},
	{albers, regexp.MustCompile(`albers`).MatchString},
	{polar, regexp.MustCompile(`polarstereographic|stereographic(north|south)pole`).MatchString},
	{stereographic, regexp.MustCompile(`stereographic`).MatchString},
	{equalArea, regexp.MustCompile(`azimuthalequalarea`).MatchString},
	{equidistant, regexp.MustCompile(`azimuthalequidistant`).MatchString},
}

func familyOf(method string) family {
	for _, f := range families {
		if f.matches(plain(method)) {
			return f.family
		}
	}
	return ""
}

// projection is as much of a grid's definition as its scale depends on.
type projection struct {
	family family
	// origin is the latitude of the origin, and parallels are the standard ones, or else the same. All are degrees.
	origin    float64
	parallels [2]float64
	// scale is the factor at the origin, and east and north are its coordinates in metres.
	scale, east, north float64
}

// How far from true a grid's lengths may be, as a share: without a warning, and at all.
const (
	negligibleError = 0.01
	greatestError   = 0.05
)

// KnowsScale reports whether a grid's projection is known.
func (s System) KnowsScale() bool { return s.projection.family != "" }

// CheckScale holds a grid's lengths against the ground's, at some places in metres.
// It warns of a small difference and of a projection that is not known, and refuses a large one.
func (s System) CheckScale(places ...r2.Point) (warning string, err error) {
	switch s.Kind {
	case Stretched, WebMercator:
		return "", fmt.Errorf("its projection (%.80s) stretches lengths, which would widen every gap", s.Name)
	case Projected, UTM:
	default:
		return "", nil
	}
	if !s.KnowsScale() {
		return fmt.Sprintf("its coordinate system (%.80s) is not known, and its lengths are taken to be true; "+
			"in a Mercator, or a grid of a continent, they are not", s.Name), nil
	}
	worst := 0.0
	for _, p := range places {
		worst = max(worst, s.projection.errorAt(p))
	}
	switch {
	case !(worst <= greatestError):
		return "", fmt.Errorf("its projection (%.80s) stretches lengths here by over %v%%, and every gap with them",
			s.Name, 100*greatestError)
	case worst > negligibleError:
		return fmt.Sprintf("lengths in its projection (%.80s) differ from the ground's by up to %.1f%% here, "+
			"and are not corrected", s.Name, 100*worst), nil
	}
	return "", nil
}

// errorAt returns the share by which a length at a place may differ from the
// ground's. The formulas are those for a sphere, from Snyder's "Map Projections:
// A Working Manual". It is NaN at a place that is not on the Earth.
func (p projection) errorAt(place r2.Point) float64 {
	const earth = 6_371_000 // m
	at := place.Sub(r2.Point{X: p.east, Y: p.north}).Mul(1 / (earth * p.scale))
	rho, k := at.Norm(), 1.0
	switch p.family {
	case regional:
		return math.Abs(cmp.Or(p.scale, 1) - 1)
	case mercator:
		atEquator := math.Cos(radians(p.parallels[0]))
		k = atEquator * math.Cosh(at.Y/atEquator)
	case transverse:
		k = math.Cosh(at.X)
	case stereographic:
		k = 1 + rho*rho/4
	case polar:
		atPole := (1 + math.Abs(math.Sin(radians(p.parallels[0])))) / 2
		k = atPole + rho*rho/(4*atPole)
	case equidistant:
		k = (rho + 1e-9) / math.Sin(min(rho+1e-9, math.Pi))
	case lambert:
		k = p.lambertScale(at)
	case equalArea:
		k = 1 / math.Sqrt(1-rho*rho/4)
	case albers:
		k = p.albersScale(at)
		k = max(k, 1/k) // what one direction loses, the other gains
	}
	return math.Abs(k*p.scale - 1)
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// northern mirrors a southern cone, and a place on it.
func (p projection) northern(at r2.Point) (origin, first, second float64, mirrored r2.Point) {
	side := math.Copysign(1, p.parallels[0]+p.parallels[1])
	return side * radians(p.origin), side * radians(p.parallels[0]), side * radians(p.parallels[1]),
		r2.Point{X: at.X, Y: side * at.Y}
}

func (p projection) lambertScale(at r2.Point) float64 {
	origin, first, second, at := p.northern(at)
	t := func(lat float64) float64 { return math.Tan(math.Pi/4 - lat/2) }
	n := math.Sin(first)
	if first != second {
		n = math.Log(math.Cos(first)/math.Cos(second)) / math.Log(t(first)/t(second))
	}
	f := math.Cos(first) / (n * math.Pow(t(first), n))
	rho := math.Hypot(at.X, f*math.Pow(max(t(origin), 0), n)-at.Y)
	lat := math.Pi/2 - 2*math.Atan(math.Pow(rho/f, 1/n))
	return n * rho / math.Cos(lat)
}

func (p projection) albersScale(at r2.Point) float64 {
	origin, first, second, at := p.northern(at)
	n := (math.Sin(first) + math.Sin(second)) / 2
	c := math.Cos(first)*math.Cos(first) + 2*n*math.Sin(first)
	rho := math.Hypot(at.X, math.Sqrt(c-2*n*math.Sin(origin))/n-at.Y)
	lat := math.Asin((c - rho*rho*n*n) / (2 * n))
	return n * rho / math.Cos(lat)
}
