package model_test

import (
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/model"
)

func TestASmoothingComesFromTheFileAndOutlastsNewConditions(t *testing.T) {
	m := load(t, "../examples/sledge.yaml")
	wider, err := m.WithSmoothing(2)
	if err != nil || m.Smoothing() != 1 || wider.Smoothing() != 2 || wider.Conditions().Delay != 0.04 {
		t.Fatalf("the smoothing is %g, and then the error is %v", m.Smoothing(), err)
	}
	if ideal, err := wider.With(model.Conditions{}); err != nil || ideal.Smoothing() != 2 {
		t.Errorf("under other conditions, the error is %v", err)
	}
	if _, err := model.Parse("sledge", []byte(strings.Replace(m.Source(), "smoothing: 1", "smoothing: -1", 1)), nil); err == nil || !strings.Contains(err.Error(), "sledge:17") {
		t.Errorf("a negative smoothing gives %v", err)
	}
}

func TestASmoothingThatCannotBeFlownIsRefused(t *testing.T) {
	for _, c := range []struct {
		name    string
		seconds float64
		want    string
	}{{"plane8", 1, "starts in motion"}, {"car4", 1, "with a heading"}, {"quad10", 0.01, "from 0.1 to 5 s"}, {"pvtol6", 6, "from 0.1 to 5 s"}} {
		if _, err := load(t, c.name).WithSmoothing(c.seconds); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s over %g s: the error is %v", c.name, c.seconds, err)
		}
	}
}
