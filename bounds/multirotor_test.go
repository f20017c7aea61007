package bounds_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
)

func fileOf(t *testing.T, name string) string {
	var text bytes.Buffer
	if err := load(t, name).WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAMultirotorsProofFailsWhenAnyNumberIsOff(t *testing.T) {
	t.Parallel()
	text := fileOf(t, "x500")
	refused := func(edited, why string) {
		t.Helper()
		if _, err := bounds.Parse("edited", []byte(edited)); edited == text || !errors.Is(err, bounds.ErrNotProven) {
			t.Errorf("with %s: %v", why, err)
		}
	}
	peaks := strings.Index(text, `"peaks"`)
	for _, at := range regexp.MustCompile(`\d+\.\d+`).FindAllStringIndex(text[peaks:], -1) {
		was, _ := strconv.ParseFloat(text[peaks+at[0]:peaks+at[1]], 64)
		refused(text[:peaks+at[0]]+strconv.FormatFloat(0.999*was, 'g', -1, 64)+text[peaks+at[1]:], "a lower peak")
	}
	for _, edit := range [][2]string{
		{`"rate": 50`, `"rate": 49`}, {`"delay": 0.04`, `"delay": 0.041`}, {`"vz": 0.08`, `"vz": 0.081`}, {`"y": 0.03`, `"y": 0.031`},
		{`"smoothing": 1.4`, `"smoothing": 1.39`}, {`"smoothing": 1.4`, `"smoothing": 0`}, {`[1.96,`, `[1.95,`}, {`,2.17]`, `,2.18]`},
		{"speed: 6", "speed: 6.1"}, {"accel: 2", "accel: 2.01"}, {"wind: 4}", "wind: 4.01}"}, {"sink_rate: 1.5", "sink_rate: 1.8"},
		{"45*deg", "44.5*deg"}, {"4*8.55", "4*7.5"}, {"[0, 4", "[12, 4"}, {"0.02]", "0.021]"}, {"gain: 6.5", "gain: 6.4"}, {"gain: 20", "gain: 19"},
		{"norm: 0.34", "norm: 0.35"}, {"norm: 0.72", "norm: 0.73"}, {`"position": 0.09`, `"position": 0.5`}, {`"position": 0.09`, `"position": -1`},
		{`"position": 2.`, `"position": 200.`}, {`"drag": 0.`, `"drag": 9999.`},
	} {
		refused(strings.Replace(text, edit[0], edit[1], 1), edit[1])
	}
}

func TestAProofOfOneKindIsNoProofForTheOther(t *testing.T) {
	t.Parallel()
	parts := func(name string) (file map[string]json.RawMessage) {
		if err := json.Unmarshal([]byte(fileOf(t, name)), &file); err != nil {
			t.Fatal(err)
		}
		return file
	}
	rotor, other := parts("x500"), parts("car5")
	other["multirotor"] = rotor["multirotor"]
	delete(rotor, "multirotor")
	for _, key := range []string{"center", "shape", "V", "feedback", "proof"} {
		rotor[key] = other[key]
		delete(other, key)
	}
	rotor["feedback"] = json.RawMessage(`{"roll_c": [], "pitch_c": [], "thrust_c": []}`)
	for want, file := range map[string]map[string]json.RawMessage{"no polynomials": rotor, "is no multirotor": other} {
		text, _ := json.Marshal(file)
		if _, err := bounds.Parse("mixed", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, and not %q", err, want)
		}
	}
}

func TestAMultirotorsEnvelopeHoldsItsReach(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"x500", "x500-indoor"} {
		b := load(t, name)
		env, reach := b.Poses(), b.Reach()
		for axis, d := range []r3.Vector{{X: 1}, {Y: -1}, {Z: -1}} {
			if got := env.Furthest(d).Dot(d) - b.Stray(); !(got >= reach[axis] && got < 1.25*reach[axis]) {
				t.Errorf("%s keeps %g clear along %v, and reaches %g", name, got, d, reach[axis])
			}
		}
		if wide, tall := env.Position.Axes[0].X, env.Position.Axes[2].Z; !(wide > reach[0]+b.Stray() && tall > reach[2]+b.Stray() && env.AnyYaw && wide < math.Inf(1)) {
			t.Errorf("%s has the envelope %+v", name, env)
		}
	}
}

type widened struct{ *bounds.Bound }

func (w widened) Envelope() collision.Envelope {
	env := w.Bound.Envelope()
	env.Position.Axes[0].X *= 2
	return env
}

func TestAnEnvelopeThatAProgramChangesIsWhatIsKeptClear(t *testing.T) {
	t.Parallel()
	b := load(t, "x500")
	if own, changed := collision.PosesOf(b), collision.PosesOf(widened{b}); own.Within.Radius == 0 || changed != (collision.Poses{Envelope: widened{b}.Envelope()}) {
		t.Errorf("the bound has %+v, and the changed one %+v", own, changed)
	}
}
