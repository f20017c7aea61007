package refute

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// ReadPlain takes a conjecture from the form that inspect --json prints. Its
// model is the file at modelPath, or the built-in that it names if that is empty.
// The hunt is for exact, continuous control of the nominal vehicle, so of the conditions only the wind is used.
func ReadPlain(root document.Node, modelPath string) (Conjecture, error) {
	file := root.Fields("model", "edited", "set", "wind", "V", "K", "rate", "delay", "noise", "ranges", "disturbances", "smoothing", "offsets", "method", "reach", "states", "narrowest_gap")
	file.Require("model", "V", "K")
	name, wind, overrides := file.Required("model").Text(), file.Optional("wind").Number(), boundfile.Overrides(file.Optional("set"))
	switch {
	case wind < 0:
		file.Optional("wind").Failf("the wind cannot be negative")
	case modelPath == "" && !slices.Contains(model.Names(), name):
		file.Required("model").Failf("%q is not a built-in model, so give its file with --model%s", name, document.DidYouMean(name, model.Names()))
	case modelPath == "" && file.Optional("edited").Bool():
		file.Required("model").Failf("this is for an edited %s, so give its file with --model", name)
	case modelPath == "":
		modelPath = name
	}
	if root.Err() != nil {
		return Conjecture{}, root.Err()
	}
	m, err := model.Load(modelPath, overrides)
	if err != nil {
		return Conjecture{}, err
	}
	if m.Name() != name {
		file.Required("model").Failf("this is for the model %q, and %s is %q", name, modelPath, m.Name())
	}
	if boundfile.Problem(m) != nil {
		file.Required("model").Failf("a multirotor's bound rests on its gains and peaks, which a plain V and K leave out: verify its file")
	}
	if m = smoothed(file, m); root.Err() != nil {
		return Conjecture{}, root.Err()
	}
	_, sys := m.Dynamics()
	c := Conjecture{Model: m, System: sys.Nominal().WithWind(wind), V: parse(file.Required("V"), sys.States)}
	controls := file.Required("K").Fields(sys.Controls...)
	for _, control := range sys.Controls {
		c.K = append(c.K, parse(controls.Required(control), slices.Concat(sys.States, sys.PlannedVariables())))
	}
	return c, root.Err()
}

// smoothed returns the model with the file's smoothing, and with its states measured from the file's offsets.
func smoothed(file document.Fields, m *model.Model) *model.Model {
	at, offsets, window := file.Optional("smoothing"), file.Optional("offsets"), 0.0
	if at.Present() {
		window = at.Fields("window", "lag", "stray").Required("window").Number()
	}
	m, err := m.WithSmoothing(window)
	if err == nil && (window > 0 || offsets.Present()) {
		m, err = m.Scheduled(readOffsets(offsets, m))
	}
	if err != nil {
		file.Failf("%w", err)
	}
	return m
}

func readOffsets(at document.Node, m *model.Model) *dynamics.Schedule {
	vehicle, _ := m.Dynamics()
	signals, schedule := vehicle.Signals()[:2*len(vehicle.Position)], &dynamics.Schedule{Gains: map[string][]float64{}}
	for _, entry := range at.Entries() {
		offset := parse(entry.Value, signals)
		if at.Err() != nil {
			break
		}
		for _, name := range signals {
			gain, linear := offset.Derivative(name).Constant()
			if !linear || !slices.Contains(vehicle.States, entry.Key) || expr.Compile(signals, offset).At()[0] != 0 {
				entry.Value.Failf("an offset belongs to a state, and is a sum of multiples of %v", signals)
			}
			schedule.Gains[entry.Key] = append(schedule.Gains[entry.Key], gain)
		}
	}
	return schedule
}

func parse(at document.Node, states []string) *expr.Expr {
	e, err := expr.Parse(at.Text(), expr.NewScope(states...))
	if unknown := new(expr.UnknownNameError); errors.As(err, &unknown) {
		err = fmt.Errorf("%w (the states are %v)%s", err, states, document.DidYouMean(unknown.Name, states))
	}
	if err != nil {
		at.Failf("%w", err)
	}
	return e
}
