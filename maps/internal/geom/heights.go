package geom

import "github.com/golang/geo/r1"

// Sky is the height, in metres, that a fence reaches above and below the ground.
const Sky = 100_000

// EveryHeight is the range of z of a fence.
var EveryHeight = r1.Interval{Lo: -Sky, Hi: Sky}

// Datum is what a height counts from.
type Datum uint8

// The datums.
const (
	AboveGround Datum = iota
	AboveSea
	AboveHome
	// AboveEither is for a z that may count from the ground or from the sea.
	AboveEither
)
