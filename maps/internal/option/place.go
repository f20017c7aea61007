package option

import (
	"fmt"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
)

// Place is a point or two corners. Each starts with x and y or, if Geographic,
// with latitude and longitude.
type Place struct {
	Numbers    []float64
	Geographic bool
}

// Given is false of the zero Place.
func (p Place) Given() bool { return p.Numbers != nil }

// Mention returns how a message names the field that holds the place.
func (p Place) Mention(field string) string {
	if p.Geographic {
		return "{{" + field + " in degrees}}"
	}
	return "{{" + field + "}}"
}

// Corners parts the numbers of two corners, and returns a point twice.
func (p Place) Corners() (low, high Place) {
	if n := len(p.Numbers); n > 3 {
		return Place{p.Numbers[:n/2], p.Geographic}, Place{p.Numbers[n/2:], p.Geographic}
	}
	return p, p
}

// LatLon is for a geographic place.
func (p Place) LatLon() geodesy.LatLon { return geodesy.LatLon{Lat: p.Numbers[0], Lon: p.Numbers[1]} }

func (p Place) check(field string) error { return p.checkAs(p.Mention(field)) }

func (p Place) checkAs(name string) error {
	if err := checkNumbers(name, p.Numbers...); err != nil || !p.Given() {
		return err
	}
	low, high := p.Corners()
	if p.Geographic && (!low.LatLon().Valid() || !high.LatLon().Valid()) {
		return fmt.Errorf("%s takes a latitude within ±90 and then a longitude within ±180", name)
	}
	for i := range low.Numbers {
		span := high.Numbers[i] - low.Numbers[i]
		if p.Geographic && i == 1 {
			span = geodesy.Wrap(span)
		}
		if span < 0 {
			return fmt.Errorf("%s is inverted: %v is above %v; give the low corner first", name, low.Numbers[i],
				high.Numbers[i])
		}
	}
	return nil
}

// Point returns a geographic place as a feature's rings have it.
func (p Place) Point() r2.Point { return r2.Point{X: p.Numbers[1], Y: p.Numbers[0]} }
