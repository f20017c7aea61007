package crs

import "math"

// parameter is a number that defines a projection.
type parameter uint8

const (
	originLatitude parameter = iota
	originLongitude
	firstParallel
	secondParallel
	scaleFactor
	falseEasting
	falseNorthing
)

// parameters holds those that a file gives, in degrees and in metres.
type parameters map[parameter]float64

func (p parameters) or(name parameter, otherwise float64) float64 {
	if x, ok := p[name]; ok {
		return x
	}
	return otherwise
}

// projection returns a method's with these parameters. Without any, only a family that needs none is known.
func (p parameters) projection(method string) projection {
	family := familyOf(method)
	switch {
	case family == regional:
		return projection{family: family, scale: math.Abs(p[scaleFactor])}
	case family == worldwide, family == mercator && (len(p) == 0 || p[originLatitude] != 0): // dialects differ on that
		return projection{family: worldwide}
	case len(p) == 0:
		return projection{}
	}
	origin := p.or(originLatitude, p[firstParallel])
	first := p.or(firstParallel, origin)
	return projection{
		family: family, origin: origin, parallels: [2]float64{first, p.or(secondParallel, first)},
		scale: p.or(scaleFactor, 1), east: p[falseEasting], north: p[falseNorthing],
	}
}

// utmZone returns the zone that a transverse Mercator's parameters describe, or zero.
func (p parameters) utmZone() int {
	zone := (p[originLongitude] + 183) / 6
	switch {
	case zone != math.Round(zone) || zone < 1 || zone > 60:
	case p[scaleFactor] != 0.9996 || p[falseEasting] != 500_000 || p[originLatitude] != 0:
	case p[falseNorthing] == 0:
		return int(zone)
	case p[falseNorthing] == 10_000_000:
		return -int(zone)
	}
	return 0
}
