package refute

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// ReadPlain takes a conjecture from the form that inspect --json prints. Its
// model is the file at modelPath, or the built-in that it names if that is empty.
// The hunt is for exact, continuous control of the nominal vehicle, so of the conditions only the wind is used.
func ReadPlain(root document.Node, modelPath string) (Conjecture, error) {
	file := root.Fields("model", "edited", "set", "wind", "V", "K", "rate", "delay", "noise", "ranges", "disturbances", "smoothing", "method", "reach", "states")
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
	_, sys := m.Dynamics()
	c := Conjecture{Model: m, System: sys.Nominal().WithWind(wind), V: parse(file.Required("V"), sys.States)}
	controls := file.Required("K").Fields(sys.Controls...)
	for _, control := range sys.Controls {
		c.K = append(c.K, parse(controls.Required(control), sys.States))
	}
	return c, root.Err()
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
