package bounds_test

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
)

type certificate struct {
	Squares           [][]float64 `json:"squares"`
	MultiplierSquares [][]float64 `json:"multiplier_squares"`
	Multiplier        []float64   `json:"multiplier"`
}

// file is a bound's file as an outside program would edit it.
type file struct {
	Version   int                  `json:"version"`
	Model     string               `json:"model"`
	Set       map[string]float64   `json:"set"`
	Wind      float64              `json:"wind"`
	Rate      float64              `json:"rate"`
	Contains  [][]float64          `json:"contains"`
	ModelFile []string             `json:"model_file"`
	Center    []float64            `json:"center"`
	Shape     [][]float64          `json:"shape"`
	V         []float64            `json:"V"`
	Feedback  map[string][]float64 `json:"feedback"`
	Proof     struct {
		Order        int                     `json:"order"`
		Sides        int                     `json:"sides"`
		Weights      []float64               `json:"weights"`
		Decay        float64                 `json:"decay,omitempty"`
		HoldError    []float64               `json:"hold_error"`
		Certificates map[string]*certificate `json:"certificates"`
	} `json:"proof"`
}

func (f *file) replace(old, with string) {
	f.ModelFile = strings.Split(strings.ReplaceAll(strings.Join(f.ModelFile, "\n"), old, with), "\n")
}

func scale(values []float64, by float64) {
	for i := range values {
		values[i] *= by
	}
}

func parseAltered(t *testing.T, name string, alter func(*file)) error {
	t.Helper()
	text, err := os.ReadFile("builtin/" + name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	var f file
	if err := json.Unmarshal(text, &f); err != nil {
		t.Fatal(err)
	}
	alter(&f)
	if text, err = json.Marshal(f); err != nil {
		t.Fatal(err)
	}
	_, err = bounds.Parse("altered.json", text)
	return err
}

func TestAlteredBoundsAreNotProven(t *testing.T) {
	t.Parallel()
	const corner, limit = "V falls at most turn rate and most climb rate", "u_phi <= 120*deg"
	const upToCubic = 20 // terms in car4's three states
	for _, c := range []struct {
		what, bound string
		alter       func(*file)
	}{
		{"a smaller set by V", "plane8", func(f *file) { scale(f.V, 1.05) }},
		{"a larger set by V", "plane8", func(f *file) { scale(f.V, 0.99) }},
		{"one term of V", "plane8", func(f *file) { f.V[3] += 0.02 }},
		{"an unbounded V", "plane8", func(f *file) { f.V[len(f.V)-1] = -1 }},
		{"no V", "plane8", func(f *file) { f.V = []float64{0} }},
		{"a thinner shape", "plane8", func(f *file) { scale(f.Shape[1], 0.98) }},
		{"a flat shape", "plane8", func(f *file) { f.Shape[2][2] = 0 }},
		{"a singular shape", "plane8", func(f *file) { scale(f.Shape[4], 30) }},
		{"a huge shape", "plane8", func(f *file) { scale(f.Shape[0], 1e300) }},
		{"the centre", "plane8", func(f *file) { f.Center[4] += 0.01 }},
		{"one term of K", "plane8", func(f *file) { f.Feedback["u_alpha"][0] += 0.01 }},
		{"a weaker K", "plane8", func(f *file) { scale(f.Feedback["u_phi"], 0.97) }},
		{"the mass", "plane8", func(f *file) { f.replace("rho: 1.225", "rho: 1.2") }},
		{"an override", "plane8", func(f *file) { f.Set = map[string]float64{"mass": 1.02} }},
		{"a faster planner", "plane8", func(f *file) { f.replace("turn_radius: 30", "turn_radius: 29") }},
		{"a control limit", "plane8", func(f *file) {
			f.replace("  g: 9.81", "  g: 9.81\n  most: 2")
			f.replace("u_phi <= 120*deg", "u_phi <= most")
		}},
		{"a new state limit", "plane8", func(f *file) { f.replace("3 <= v", "6.2 <= v") }},
		{"an equation", "plane8", func(f *file) { f.replace("phi: u_phi", "phi: 0.9*u_phi") }},
		{"a claimed wind", "plane8", func(f *file) { f.Wind = 0.1 }},
		{"a claimed wind with a weight", "plane8", func(f *file) { f.Wind, f.Proof.Weights = 0.1, []float64{0.01} }},
		{"more wind", "plane8-wind", func(f *file) { f.Wind = 1.05 }},
		{"a negative weight", "plane8-wind", func(f *file) { scale(f.Proof.Weights, -1) }},
		{"a claimed rate", "plane8", func(f *file) { f.Rate = 100 }},
		{"a lower rate", "plane8-100hz", func(f *file) { f.Rate = 95 }},
		{"a smaller hold error", "plane8-100hz", func(f *file) { scale(f.Proof.HoldError, 0.9) }},
		{"a claimed start", "plane8", func(f *file) { f.Contains = [][]float64{{0, 1, 0, 0, 6.46, 0, 0, 0.087}} }},
		{"a lower order", "plane8", func(f *file) { f.Proof.Order = 2 }},
		{"an absurd order", "plane8", func(f *file) { f.Proof.Order = 1 << 30 }},
		{"one square", "plane8", func(f *file) { f.Proof.Certificates[corner].Squares[0][1] += 0.2 }},
		{"the multiplier", "plane8", func(f *file) { f.Proof.Certificates[corner].Multiplier[0] += 0.1 }},
		{"a missing corner", "plane8", func(f *file) { delete(f.Proof.Certificates, corner) }},
		{"no proof", "plane8", func(f *file) { clear(f.Proof.Certificates) }},
		{"a signed multiplier inside the set", "plane8", func(f *file) { f.Proof.Certificates[limit].Multiplier = []float64{-1e-9} }},
		{"a quartic V", "car4", func(f *file) { scale(f.V[upToCubic:], 0.9) }},
	} {
		if err := parseAltered(t, c.bound, c.alter); !errors.Is(err, bounds.ErrNotProven) {
			t.Errorf("%s: the error is %v", c.what, err)
		}
	}
	for _, name := range bounds.Names() {
		if load(t, name).Multirotor() != nil { // multirotor_test.go alters those
			continue
		}
		if err := parseAltered(t, name, func(*file) {}); err != nil {
			t.Errorf("%s, unaltered: %v", name, err)
		}
	}
}

func TestMalformedFilesNameTheirFault(t *testing.T) {
	t.Parallel()
	for want, alter := range map[string]func(*file){
		"newer":                     func(f *file) { f.Version = 3 },
		`but carries "car5"`:        func(f *file) { f.Model = "plane8" },
		"u_alpha":                   func(f *file) { delete(f.Feedback, "u_alpha") },
		"model_file":                func(f *file) { f.replace("cos(theta)", "cos(thetta)") },
		`no constant "wheels"`:      func(f *file) { f.Set = map[string]float64{"wheels": 3} },
		"more than the 1 terms":     func(f *file) { f.Proof.Certificates["x"] = &certificate{Squares: [][]float64{{1}, {1}}} },
		"each of the model's 5":     func(f *file) { f.Center = f.Center[1:] },
		"row 3 of shape":            func(f *file) { f.Shape[2] = f.Shape[1] },
		"degree of K is higher":     func(f *file) { f.Feedback["u_a"] = slices.Repeat([]float64{1}, 5000) },
		"a contained state needs 5": func(f *file) { f.Contains = [][]float64{{0}} },
	} {
		if err := parseAltered(t, "car5", alter); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "altered.json") {
			t.Errorf("want an error about %s, got %v", want, err)
		}
	}
	if _, err := bounds.Parse("plain.json", []byte(`{"model": "car5", "V": "x_r^2", "K": {}}`)); err == nil || !strings.Contains(err.Error(), "no proof") {
		t.Errorf("a plain V and K give %v", err)
	}
	if _, err := bounds.Load("plain8"); err == nil || !strings.Contains(err.Error(), `did you mean "plane8"`) {
		t.Errorf("a misspelt name gives %v", err)
	}
}

// The samples stay as they are, for every later release to open.
func TestVersion1Opens(t *testing.T) {
	t.Parallel()
	for name, reach := range map[string]float64{"version1-ball.json": 0.1556185, "version1-quartic.json": 0.0790067} {
		if b := load(t, filepath.Join("testdata", name)); math.Abs(b.Reach()[1]-reach) > 1e-6 {
			t.Errorf("%s reaches %v", name, b.Reach())
		}
	}
}

func TestVersion2Opens(t *testing.T) {
	t.Parallel()
	b := load(t, filepath.Join("testdata", "version2.json"))
	c := b.Model().Conditions()
	if math.Abs(b.Reach()[1]-0.313) > 1e-3 || b.Rate() != 50 || c.Delay != 0.04 || c.Noise["v"] != 0.03 || c.Ranges["lag"].Hi != 0.18 || len(b.Model().Disturbances()) != 1 {
		t.Errorf("it reaches %v in %+v", b.Reach(), c)
	}
}

// No value of how the claims are put may stand in for a condition.
func TestADissipativeProofCannotBeTalkedRound(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("testdata/version2.json")
	if err != nil {
		t.Fatal(err)
	}
	for key, values := range map[string][]string{
		"decay": {"0", "-1", "1e-300", "1e300", "300"}, "reserve": {"0", "-0.5", "1e-300", "1e300"},
		"rate": {"25", "-50", "1e-300"}, "delay": {"-0.04", "0.08", "1e6"},
	} {
		for _, value := range values {
			edited := regexp.MustCompile(`"`+key+`": [-.e0-9]+`).ReplaceAll(text, []byte(`"`+key+`": `+value))
			if _, err := bounds.Parse("edited.json", edited); err == nil {
				t.Errorf("%s = %s is taken", key, value)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"testdata/version1-ball.json", "testdata/version1-quartic.json", "testdata/version2-feedforward.json", "builtin/x500.json"} {
		text, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		b, err := bounds.Parse("fuzz.json", data)
		if err != nil {
			return
		}
		var again strings.Builder
		if err := b.WriteJSON(&again); err != nil {
			t.Fatal(err)
		}
		if c, err := bounds.Parse("again.json", []byte(again.String())); err != nil || !slices.Equal(c.Reach(), b.Reach()) {
			t.Errorf("an accepted bound did not read back: %v", err)
		}
	})
}

func TestAStoredBoundOfAFalseModelIsRefused(t *testing.T) {
	t.Parallel()
	if _, err := bounds.Load("testdata/wrong-sign.bound.json"); err == nil || !strings.Contains(err.Error(), "must turn with theta") {
		t.Errorf("the error is %v", err)
	}
}

func TestFeedforwardOpensAndCannotBeAltered(t *testing.T) {
	t.Parallel()
	const sample = "testdata/version2-feedforward.json"
	b := load(t, sample)
	env, tracking := b.Envelope().Position.Axes[0].X, b.TrackingPoses().Position.Axes[0].X
	if math.Abs(b.Reach()[1]-0.151) > 1e-3 || b.Lag() != 0.75 || math.Abs(b.Stray()-2*13.0/288) > 1e-5 || !(env >= tracking+b.Stray() && env < 0.243) {
		t.Errorf("it reaches %v, lags by %g, strays by %g, and keeps %g clear", b.Reach(), b.Lag(), b.Stray(), env)
	}
	text, err := os.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	for _, edit := range [][3]string{
		{`"smoothing": 1`, `"smoothing": 0.9`, "not proven"}, {`"smoothing": 1,`, ``, "needs a smoothing"}, {`"smoothing": 1`, `"smoothing": 60`, "from 0.1 to 5 s"},
		{`speed: 6`, `speed: 7`, "residual"}, {`accel: 2`, `accel: 2.2`, "not proven"}, {`"delay": 0.04`, `"delay": 0.045`, "not proven"},
		{`"vx_r": 0.171`, `"vx_r": 0.15`, "residual"}, {`"vx_r": 0.171`, `"vx_r": -1`, "positive"}, {`"vx_r": 0.171`, `"vz_r": 0.171`, "vz_r"},
		{`"fx_c": [0.49978241667523027,0,2.07`, `"fx_c": [0.49978241667523027,0,1.07`, "not proven"},
		{`"fx": [`, `"fx": [0,`, "4 numbers"}, {`"fx": [`, `"vx": [`, "the planner lacks"},
	} {
		if !strings.Contains(string(text), edit[0]) {
			t.Fatalf("the sample lacks %s", edit[0])
		}
		if _, err := bounds.Parse("edited.json", []byte(strings.Replace(string(text), edit[0], edit[1], 1))); err == nil || !strings.Contains(err.Error(), edit[2]) {
			t.Errorf("with %s for %s, the error is %v", edit[1], edit[0], err)
		}
	}
}
