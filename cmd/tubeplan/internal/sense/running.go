package sense

import (
	"context"
	"math"
	"time"

	"github.com/tubeplan/tubeplan/replan"
)

// running is a context that lets a pilot's clock run on with the wall's whenever a replan consults it.
// It goes by whole periods, so that a journey repeats exactly unless a scan and its replan take longer than one.
type running struct {
	context.Context
	pilot *replan.Pilot
	from  float64
	began time.Time
}

func (r running) now() float64 {
	return r.from + period*math.Floor(time.Since(r.began).Seconds()/period)
}

func (r running) Err() error {
	r.pilot.At(r.now())
	return r.Context.Err()
}
