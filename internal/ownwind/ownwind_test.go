package ownwind_test

import (
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/model"
)

func TestOnlyTheWindIsReplacedHoweverItIsWritten(t *testing.T) {
	x500, err := model.Load("x500", nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, norm := range []string{"wind", "0.34", "0", `"2*wind"`} {
		source := "# norm: " + norm + "\n" + strings.Replace(x500.Source(), "norm: wind", "norm: "+norm, 1)
		m, err := model.Parse("x500", []byte(source), map[string]float64{"speed": 5})
		if err == nil {
			m, err = ownwind.With(m, 2.5)
		}
		if err != nil {
			t.Fatalf("%s: %v", norm, err)
		}
		if ownwind.Speed(m) != 2.5 || m.Disturbances()[1].Norm != 0.34 || m.Planning().Speed != 5 || m.Conditions().Wind != 0 {
			t.Errorf("%s: the disturbances are %v, at a speed of %g", norm, m.Disturbances(), m.Planning().Speed)
		}
	}
}

func TestAWindThatIsSetTwiceIsRefused(t *testing.T) {
	m, err := model.Load("x500", map[string]float64{"wind": 3})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := ownwind.With(m, 2); err == nil || !strings.Contains(err.Error(), "is set to 3") {
		t.Errorf("got %v", err)
	}
}

func TestWhatSharesTheWindsConstantAndABoundsConditionsStay(t *testing.T) {
	x500, err := model.Load("x500", nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Parse("x500", []byte(strings.Replace(x500.Source(), "norm: 0.72", "norm: wind/8", 1)), nil)
	if err == nil {
		m, err = m.With(model.Conditions{Rate: 80, Delay: 0.01})
	}
	if err == nil {
		m, err = ownwind.With(m, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	if c := m.Conditions(); ownwind.Speed(m) != 1 || m.Disturbances()[2].Norm != 0.5 || c.Delay != 0.01 || len(c.Noise) > 0 {
		t.Errorf("the disturbances are %v, under %+v", m.Disturbances(), c)
	}
}
