package model

import (
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

// plannerKeys lists what each planning model takes, besides its name and position.
var plannerKeys = map[Kind]struct{ required, optional []string }{
	DubinsAirplane:   {required: []string{"heading", "speed", "turn_rate", "climb_rate"}},
	DubinsCar:        {required: []string{"heading", "speed", "turn_rate"}},
	SingleIntegrator: {[]string{"speed"}, []string{"heading", "upright", "climb_rate", "sink_rate"}},
	DoubleIntegrator: {[]string{"velocity", "accel"}, []string{"upright", "speed", "climb_rate", "sink_rate"}},
}

func (r *reader) readPlanner() {
	at := r.file.Required("planner")
	common := []string{"model", "position", "smoothing"}
	every := []string{"heading", "velocity", "speed", "turn_rate", "climb_rate", "sink_rate", "accel", "upright"}
	named := at.Fields(slices.Concat(common, every)...).Required("model")
	kind := Kind(strings.ToLower(named.Text()))
	keys, ok := plannerKeys[kind]
	if !ok {
		kinds := []string{string(DubinsAirplane), string(DubinsCar), string(SingleIntegrator), string(DoubleIntegrator)}
		named.Failf("%q is not a planning model (%s)%s", kind, strings.Join(kinds, ", "), document.DidYouMean(string(kind), kinds))
		return
	}
	fields := at.Fields(slices.Concat(common, keys.required, keys.optional)...)
	given := func(key string) bool { return slices.Contains(keys.optional, key) && fields.Optional(key).Present() }
	limit := func(key string) float64 {
		if !slices.Contains(keys.required, key) && !given(key) {
			return 0
		}
		value := r.constant(fields.Required(key))
		if !(value >= 1e-6 && value <= 1e6) {
			fields.Required(key).Failf("%g is not between 1e-6 and 1e6", value)
		}
		return value
	}
	r.planning = Planning{
		Kind: kind, Dims: fields.Required("position").Len(),
		Speed: limit("speed"), TurnRate: limit("turn_rate"), Accel: limit("accel"),
		ClimbRate: limit("climb_rate"), SinkRate: limit("sink_rate"),
		Upright: given("upright") && fields.Optional("upright").Bool(),
	}
	for _, key := range []string{"climb_rate", "sink_rate"} {
		switch p := r.planning; {
		case given(key) && p.Dims == 2 && !p.Upright:
			fields.Optional(key).Failf("a level planner neither climbs nor sinks: give it a third position, or upright: true")
		case given(key) && p.Speed == 0:
			fields.Optional(key).Failf("this limits a part of the speed, so the planner needs a speed too")
		}
	}
	r.readFollowed(fields)
	r.readSmoothing(fields.Optional("smoothing"))
}

// readFollowed reads which of the vehicle's states are the planner's.
func (r *reader) readFollowed(fields document.Fields) {
	v, p := r.vehicle, r.planning
	var taken []int
	state := func(at document.Node) int {
		i := slices.Index(v.States, at.Text())
		if i < 0 {
			at.Failf("%q is not a state%s", at.Text(), document.DidYouMean(at.Text(), v.States))
		} else if slices.Contains(taken, i) {
			at.Failf("the state %s is followed twice", at.Text())
		}
		taken = append(taken, i)
		return i
	}
	states := func(at document.Node) (list []int) {
		for _, item := range at.List() {
			list = append(list, state(item))
		}
		return list
	}

	position := fields.Required("position")
	switch {
	case p.Kind == DubinsAirplane && p.Dims != 3:
		position.Failf("a %s has 3 position states", p.Kind)
	case (p.Kind == DubinsCar || p.Upright) && p.Dims != 2:
		position.Failf("a planar planner has 2 position states")
	case p.Dims != 2 && p.Dims != 3:
		position.Failf("a planner has 2 or 3 position states")
	}
	v.Position, v.Heading = states(position), -1
	switch {
	case p.Turns():
		v.Heading = state(fields.Required("heading"))
	case p.Kind == DoubleIntegrator:
		if v.Velocity = states(fields.Required("velocity")); len(v.Velocity) != p.Dims {
			fields.Required("velocity").Failf("it needs a state for each of the %d positions", p.Dims)
		}
	case fields.Optional("heading").Present():
		if v.Heading, v.OwnFrame = state(fields.Optional("heading")), true; p.Upright {
			fields.Optional("heading").Failf("an upright planner has no heading")
		}
	}
}
