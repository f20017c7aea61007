package boundfile

import (
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
	"github.com/tubeplan/tubeplan/model"
)

// Problem returns what a multirotor's bound is proven for, or nil for any other model.
func Problem(m *model.Model) *multirotor.Problem {
	_, sys := m.Dynamics()
	if sys.Multirotor == nil {
		return nil
	}
	return &multirotor.Problem{
		Multirotor: *sys.Multirotor, Planner: m.Planner(), Window: m.Smoothing(),
		Rate: m.Conditions().Rate, Delay: sys.Delay, Noise: sys.Noise.States,
	}
}

type gainsJSON struct {
	Position float64 `json:"position"`
	Velocity float64 `json:"velocity"`
}

type entryJSON struct {
	Position  float64 `json:"position"`
	Velocity  float64 `json:"velocity"`
	Force     float64 `json:"force"`
	ForceRate float64 `json:"force_rate"`
}

type loopJSON struct {
	Gains gainsJSON `json:"gains"`
	Entry entryJSON `json:"entry"`
}

// multirotorJSON is a multirotor's part of the file.
type multirotorJSON struct {
	Level    loopJSON                      `json:"level"`
	Vertical loopJSON                      `json:"vertical"`
	Drag     float64                       `json:"drag"`
	Peaks    map[string]map[string]float64 `json:"peaks"`
}

func newMultirotorJSON(c *multirotor.Candidate) *multirotorJSON {
	loop := func(l multirotor.Loop) loopJSON { return loopJSON{gainsJSON(l.Gains), entryJSON(l.Entry)} }
	part := &multirotorJSON{loop(c.Level), loop(c.Vertical), c.Drag, map[string]map[string]float64{}}
	for channel, name := range multirotor.ChannelNames {
		part.Peaks[name] = map[string]float64{}
		for s, signal := range multirotor.SignalNames {
			part.Peaks[name][signal] = c.Peaks[channel][s]
		}
	}
	return part
}

func readMultirotor(file document.Fields) (*Record, error) {
	file.Require("model", "model_file")
	record := &Record{Model: readModel(file), Method: file.Optional("method").Text(), Multirotor: readCandidate(file.Required("multirotor"))}
	if file.Err() == nil && Problem(record.Model) == nil {
		file.Required("multirotor").Failf("the model %q is no multirotor", record.Model.Name())
	}
	if file.Err() != nil {
		return nil, file.Err()
	}
	return record, nil
}

func readCandidate(at document.Node) *multirotor.Candidate {
	fields := at.Fields("level", "vertical", "drag", "peaks")
	c := &multirotor.Candidate{Level: readLoop(fields.Required("level")), Vertical: readLoop(fields.Required("vertical")), Drag: fields.Required("drag").Number()}
	peaks := fields.Required("peaks").Fields(multirotor.ChannelNames[:]...)
	for channel, name := range multirotor.ChannelNames {
		c.Peaks[channel] = multirotor.Peaks(numbers(peaks.Required(name), multirotor.SignalNames[:]...))
	}
	return c
}

func readLoop(at document.Node) multirotor.Loop {
	fields := at.Fields("gains", "entry")
	gains, entry := numbers(fields.Required("gains"), "position", "velocity"), numbers(fields.Required("entry"), "position", "velocity", "force", "force_rate")
	return multirotor.Loop{
		Gains: multirotor.Gains{Position: gains[0], Velocity: gains[1]},
		Entry: multirotor.Entry{Position: entry[0], Velocity: entry[1], Force: entry[2], ForceRate: entry[3]},
	}
}

// numbers reads a mapping that has a number for each key.
func numbers(at document.Node, keys ...string) (values []float64) {
	fields := at.Fields(keys...)
	for _, key := range keys {
		values = append(values, fields.Required(key).Number())
	}
	return values
}
