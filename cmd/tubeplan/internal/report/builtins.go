package report

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Builtins lists the built-in scenes, models and bounds.
func Builtins(w io.Writer) error {
	return errors.Join(
		list(w, "SCENE\tmodel\tobstacles", scenarios.Names(), scenarios.Load, func(s *scenarios.Scene) string {
			return fmt.Sprintf("%s\t%d", s.Model, len(s.Obstacles))
		}),
		list(w, "\nMODEL\tstates\tplanner", model.Names(), func(name string) (*model.Model, error) { return model.Load(name, nil) },
			func(m *model.Model) string { return fmt.Sprintf("%d\t%s", len(m.States()), plannerGist(m.Planning())) }),
		list(w, "\nBOUND\tmodel\treach\tproven for", bounds.Names(), bounds.Load, func(b *bounds.Bound) string {
			return fmt.Sprintf("%s\t%s\t%s", Vehicle(b.Model()), Lengths(b.Reach()), gist(b.Model()))
		}),
	)
}

// plannerGist gives a planning model's kind and limits, but for those up and down.
func plannerGist(p model.Planning) string {
	return Planner(model.Planning{Kind: p.Kind, Dims: p.Dims, Speed: p.Speed, TurnRate: p.TurnRate, Accel: p.Accel})
}

// gist gives the wind and the rate of a model's conditions, and only names the rest.
func gist(m *model.Model) string {
	c, parts := m.Conditions(), []string{"calm air", "ideal control"}
	if wind := max(c.Wind, ownwind.Speed(m)); wind > 0 {
		parts[0] = fmt.Sprintf("wind of %g m/s", wind)
	}
	if c.Rate > 0 {
		parts[1] = fmt.Sprintf("%g Hz", c.Rate)
	}
	if c.Delay > 0 {
		parts = append(parts, "delay")
	}
	if len(c.Noise) > 0 {
		parts = append(parts, "noise")
	}
	if len(c.Ranges) > 0 {
		parts = append(parts, "ranges")
	}
	return strings.Join(parts, ", ")
}

func list[Item scenarios.Scene | model.Model | bounds.Bound](w io.Writer, header string, names []string, load func(string) (*Item, error), cells func(*Item) string) error {
	rows := header + "\n"
	for _, name := range names {
		item, err := load(name)
		if err != nil {
			return err
		}
		rows += name + "\t" + cells(item) + "\n"
	}
	return table(w, func(w io.Writer) { fmt.Fprint(w, rows) })
}
