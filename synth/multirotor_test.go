package synth_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
	"github.com/tubeplan/tubeplan/tracker"
)

// quadrotor is an x500 with some of its file replaced.
func quadrotor(t *testing.T, edits ...string) *model.Model {
	m, err := model.Load("x500", nil)
	if err == nil {
		m, err = model.Parse("edited", []byte(strings.NewReplacer(edits...).Replace(m.Source())), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAnotherMultirotorGetsABoundWithTheEntryAskedFor(t *testing.T) {
	t.Parallel()
	m := quadrotor(t, "2.064", "0.8", "  ranges: {mass: [1.96, 2.17]}\n", "", "[0.25, 0.02]", "[0.2, 0]", "gain: 6.5", "gain: 9", "gain: 20", "gain: 45", "4*8.55", "20", "wind: 4}", "wind: 2}")
	b, err := synth.Run(t.Context(), m, synth.Options{Contain: []map[string]float64{{"y_r": 0.4}}})
	if err != nil {
		t.Fatal(err)
	}
	if reach := b.Reach(); b.Method() != "peak" || max(reach[0], reach[2]) > 1 {
		t.Errorf("%s reaches %v", b.Method(), reach)
	}
	if got := tracker.NewController(b, still{}).Step(0, []float64{0, 0.4, 0, 0, 0, 0, 0, 0}); got.Status != tracker.Inside {
		t.Errorf("the start that was asked for is %v", got.Status)
	}
}

type still struct{}

func (still) At(float64) model.Reference { return model.Reference{} }

func TestAMultirotorThatIsAskedTooMuch(t *testing.T) {
	t.Parallel()
	_, err := synth.Run(t.Context(), quadrotor(t, "accel: 2", "accel: 6", "  ranges: {mass: [1.96, 2.17]}\n", ""), synth.Options{})
	if failure := new(synth.Failure); !errors.As(err, &failure) || !strings.Contains(err.Error(), "keep to the tilt") {
		t.Error(err)
	}
	for want, run := range map[string]struct {
		m    *model.Model
		opts synth.Options
	}{
		"needs smoothing":      {quadrotor(t, "smoothing: 1.4", "smoothing: 0"), synth.Options{}},
		"only the method peak": {quadrotor(t), synth.Options{Method: synth.Ball}},
		"through its drag":     {quadrotor(t), synth.Options{Wind: 1}},
		"s ahead":              {quadrotor(t, "gain: 6.5", "gain: 0.5"), synth.Options{}},
		"less than 0.9 s":      {quadrotor(t), synth.Options{Rate: 0.1}},
	} {
		if _, err := synth.Run(t.Context(), run.m, run.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, and not %q", err, want)
		}
	}
}
