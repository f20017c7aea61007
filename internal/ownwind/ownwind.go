// Package ownwind finds the wind that a vehicle feels through its own equations: its disturbances wind_x and wind_y.
//
// Any other vehicle feels a wind only as a drift of its position, which is model.Conditions.Wind.
package ownwind

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/model"
)

// Axis returns 0 for the wind's variable along x, 1 for that along y, and −1 for any other name.
func Axis(name string) int { return slices.Index([]string{"wind_x", "wind_y"}, name) }

// Among reports whether the names of a disturbance hold a part of the wind.
func Among(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return Axis(name) >= 0 })
}

// Declared reports whether a model has a wind of its own, even if that is of no speed.
func Declared(m *model.Model) bool {
	return slices.ContainsFunc(m.Disturbances(), func(d model.Disturbance) bool { return Among(d.Names) })
}

// Speed returns how hard a model's own wind may blow, whichever way, in m/s. It is zero if the equations have none.
func Speed(m *model.Model) (speed float64) {
	for _, d := range m.Disturbances() {
		if Among(d.Names) && d.Norm > 0 && (speed == 0 || d.Norm < speed) {
			speed = d.Norm
		}
	}
	return speed
}

// With returns the model with its own wind at another speed, and all else as it was. A norm that is a constant, which nothing
// else uses, has that constant overridden. Any other is rewritten in the file's text, which is what a bound carries.
func With(m *model.Model, speed float64) (*model.Model, error) {
	if !(speed >= 0 && speed <= 1e6) {
		return nil, fmt.Errorf("the wind must be from 0 to 1e6, not %g", speed)
	}
	root, err := document.Parse(m.Name(), []byte(m.Source()))
	if err != nil {
		return nil, err
	}
	file, next := root.Pick("constants", "conditions"), m
	constants, given := file.Optional("constants").Entries(), m.Overrides()
	for i, declared := range file.Optional("conditions").Pick("disturbances").Optional("disturbances").List() {
		if d := m.Disturbances()[i]; !Among(d.Names) || d.Norm == speed {
			continue
		}
		norm := declared.Pick("norm").Required("norm").Text()
		if _, set := given[norm]; set {
			return nil, fmt.Errorf("the wind is %g m/s, and its constant %s is set to %g", speed, norm, given[norm])
		}
		if slices.ContainsFunc(constants, func(e document.Entry) bool { return e.Key == norm }) && usedOnce(m.Source(), norm) {
			overrides := map[string]float64{norm: speed}
			maps.Copy(overrides, next.Overrides())
			next, err = model.Parse(m.Name(), []byte(next.Source()), overrides)
		} else {
			next, err = rewritten(next, i, norm, speed)
		}
		if err != nil {
			return nil, err
		}
	}
	// A bound's model has other conditions than its file, which was read afresh.
	if next, err = next.With(m.Conditions()); err != nil {
		return nil, err
	}
	return next.WithSmoothing(m.Smoothing())
}

var commentLine = regexp.MustCompile(`(?m)^\s*#.*$`)

// usedOnce reports whether a constant's name stands in a file only twice: where it is defined, and in one more place.
func usedOnce(source, name string) bool {
	word := regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\b`)
	return len(word.FindAllString(commentLine.ReplaceAllString(source, ""), 3)) == 2
}

// rewritten tries each place in a model's file that reads as a norm, until it finds that of one disturbance.
func rewritten(m *model.Model, disturbance int, norm string, speed float64) (*model.Model, error) {
	source := m.Source()
	place := regexp.MustCompile(`(?i:norm)["']?\s*:\s*["']?(` + regexp.QuoteMeta(norm) + `)`)
	for _, at := range place.FindAllStringSubmatchIndex(source, -1) {
		text := source[:at[2]] + strconv.FormatFloat(speed, 'f', -1, 64) + source[at[3]:]
		if next, err := model.Parse(m.Name(), []byte(text), m.Overrides()); err == nil && next.Disturbances()[disturbance].Norm == speed {
			return next, nil
		}
	}
	return nil, fmt.Errorf("%s has a wind of its own, whose norm cannot be replaced: change it in the file", m.Name())
}
