package planner

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

const fileVersion = 2

// versionOf returns the oldest version that holds a plan with these limits, so that older programs read what they can.
func versionOf(s *steer.Steering) int {
	if p := s.Limits(); s.Stops() && (p.ClimbRate > 0 || p.SinkRate > 0 || p.Speed > 0 && p.Accel > 0) {
		return 2
	}
	return 1
}

type limitsJSON struct {
	Kind      model.Kind `json:"model"`
	Dims      int        `json:"dimensions"`
	Upright   bool       `json:"upright,omitempty"`
	Speed     float64    `json:"speed,omitempty"`
	TurnRate  float64    `json:"turn_rate,omitempty"`
	ClimbRate float64    `json:"climb_rate,omitempty"`
	Accel     float64    `json:"accel,omitempty"`
	SinkRate  float64    `json:"sink_rate,omitempty"`
}

type segmentJSON struct {
	Duration float64   `json:"duration"`
	Position []float64 `json:"position"`
	Velocity []float64 `json:"velocity"`
	Heading  *float64  `json:"heading,omitempty"`
	TurnRate *float64  `json:"turn_rate,omitempty"`
	Accel    []float64 `json:"accel,omitempty"`
}

// WriteJSON writes the plan as a file, one segment a line, with every number exact.
func (p *Plan) WriteJSON(w io.Writer) error {
	l := p.steering.Limits()
	limits, err := json.Marshal(limitsJSON{l.Kind, l.Dims, l.Upright, l.Speed, l.TurnRate, l.ClimbRate, l.Accel, l.SinkRate})
	if err != nil {
		return err
	}
	text := fmt.Appendf(nil, "{\n \"version\": %d,\n \"planner\": %s,\n \"length\": %v,\n \"duration\": %v,\n \"segments\": [",
		versionOf(p.steering), limits, p.Length(), p.Duration())
	numbers := func(v r3.Vector) []float64 { return []float64{v.X, v.Y, v.Z}[:l.Dims] }
	for i, s := range p.segments {
		out := segmentJSON{Duration: s.Duration, Position: numbers(s.Start.Position), Velocity: numbers(s.Start.Velocity)}
		if p.steering.HasHeading() {
			out.Heading, out.TurnRate = &s.Start.Heading, &s.Start.TurnRate
		} else if p.steering.HasVelocity() {
			out.Accel = numbers(s.Start.Accel)
		}
		line, err := json.Marshal(out)
		if err != nil {
			return err
		}
		text = fmt.Appendf(text, "%s\n  %s", ","[:min(i, 1)], line)
	}
	_, err = w.Write(append(text, "\n ]\n}\n"...))
	return err
}

// LoadPlan reads a file that [Plan.WriteJSON] wrote. The plan is a motion of the
// planning model that the file names, and no more until it passes [Plan.Check].
func LoadPlan(path string) (*Plan, error) {
	root, err := document.Read(path)
	if err != nil {
		return nil, err
	}
	root.Version(fileVersion)
	file := root.Fields("version", "planner", "length", "duration", "segments") // the sums are for other readers
	at := file.Required("planner").Fields("model", "dimensions", "upright", "speed", "turn_rate", "climb_rate", "sink_rate", "accel")
	limits := model.Planning{
		Kind: model.Kind(at.Required("model").Text()), Dims: at.Required("dimensions").Int(), Upright: at.Optional("upright").Bool(),
		Speed: at.Optional("speed").Number(), TurnRate: at.Optional("turn_rate").Number(),
		ClimbRate: at.Optional("climb_rate").Number(), SinkRate: at.Optional("sink_rate").Number(), Accel: at.Optional("accel").Number(),
	}
	if limits.Dims != 2 && limits.Dims != 3 {
		at.Required("dimensions").Failf("a plan has 2 or 3 dimensions")
		return nil, root.Err()
	}
	vector := func(at document.Node) r3.Vector {
		var v [3]float64
		at.Tuple(v[:limits.Dims])
		return r3.Vector{X: v[0], Y: v[1], Z: v[2]}
	}
	var segments []Segment
	for _, item := range file.Required("segments").List() {
		s := item.Fields("duration", "position", "velocity", "heading", "turn_rate", "accel")
		segments = append(segments, Segment{Duration: s.Required("duration").Number(), Start: model.Reference{
			Position: vector(s.Required("position")), Velocity: vector(s.Required("velocity")), Accel: vector(s.Optional("accel")),
			Heading: s.Optional("heading").Number(), TurnRate: s.Optional("turn_rate").Number(),
		}})
	}
	if root.Err() != nil {
		return nil, root.Err()
	}
	plan, err := NewPlan(limits, segments)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}
