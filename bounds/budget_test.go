package bounds_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/model"
)

func ones(count int) []float64 { return slices.Repeat([]float64{1e-9}, count) }

// terms joins the form, filled with each number below the count.
func terms(form, joint string, count int) string {
	list := make([]string, count)
	for k := range list {
		list[k] = fmt.Sprintf(form, k+1)
	}
	return strings.Join(list, joint)
}

func TestSlowProofsAreRefusedUnchecked(t *testing.T) {
	t.Parallel()
	if _, err := bounds.Load("testdata/slow-to-check.json"); err == nil || !strings.Contains(err.Error(), "over the budget") {
		t.Errorf("the error is %v", err)
	}
	for _, c := range []struct {
		kind  string
		alter func(*file)
	}{
		{"many functions", func(f *file) { f.replace("v: u_a", "v: u_a + "+terms("atan(%d*omega)", "+", 25_000)) }},
		{"many powers", func(f *file) {
			f.Proof.Order = 17
			f.replace("v: u_a", "v: u_a + "+terms("sin(%d*omega)^32", "+", 40))
		}},
		{"a large attitude", func(f *file) {
			f.Proof.Order = 17
			f.ModelFile = append(f.ModelFile, "attitude: {yaw: theta + "+terms("sin(%d*sin(v))", "+", 100)+"}")
		}},
		{"many limits", func(f *file) {
			f.Proof.Order = 17
			f.replace("state_limits:", "state_limits:\n"+terms("  - sin(%d*sin(v)) <= 2", "\n", 60))
		}},
		{"many corners", func(f *file) {
			f.Wind, f.Rate, f.Proof.Order, f.Proof.Sides = 1, 50, 17, 512
			f.Proof.Weights, f.Proof.HoldError = ones(2), ones(2)
		}},
		{"many corners of a dissipation inequality", func(f *file) {
			f.Version, f.Wind, f.Rate, f.Proof.Order, f.Proof.Sides = 2, 1, 50, 13, 512
			f.Proof.Weights, f.Proof.Decay = ones(2), 1
		}},
		{"a long controller", func(f *file) { f.Proof.Order, f.Feedback["u_a"] = 17, ones(poly.Size(5, 18)) }},
		{"many starting errors", func(f *file) {
			f.Proof.Order, f.V, f.Contains = 1, ones(poly.Size(5, 10)), slices.Repeat([][]float64{ones(5)}, 20_000)
		}},
	} {
		if err := parseAltered(t, "car5", c.alter); err == nil || !strings.Contains(err.Error(), "over the budget") {
			t.Errorf("%s: the error is %.200v", c.kind, err)
		}
	}
}

func TestManySquaresAreOverTheBudget(t *testing.T) {
	t.Parallel()
	b, err := bounds.Load("car5")
	if err != nil {
		t.Fatal(err)
	}
	_, sys := b.Model().Dynamics()
	c, squares := b.Candidate(), slices.Repeat([]poly.Poly{ones(poly.Size(5, 9))}, 2000)
	c.Order = 17
	if _, err := proof.Check(sys, c, proof.Proof{"u_a <= 1": {Squares: squares}}); !errors.Is(err, proof.ErrOverBudget) {
		t.Errorf("the error is %v", err)
	}
}

// The largest model that a file allows, at the order and with the certificates that synthesis gives it.
func TestTheLargestVehicleIsWithinTheBudget(t *testing.T) {
	t.Parallel()
	m, err := model.Parse("large.yaml", []byte(`version: 1
name: large
states: [x, y, psi, v, `+terms("s%d", ", ", 12)+`]
controls: [`+terms("u%d", ", ", 8)+`]
equations: {x: v*cos(psi), y: v*sin(psi), psi: v*tan(s1), v: u8 - s2^2, `+
		terms("s%d: u%[1]d*cos(s%[1]d)/v - sin(s%[1]d)*s8", ", ", 7)+", s8: -s8, s9: s8*s1 - s9, s10: -s10, s11: -s11, s12: -s12"+`}
planner: {model: dubins-car, position: [x, y], heading: psi, speed: 1, turn_rate: 0.1}
trim: {v: 1}
control_limits: [`+terms("-1 <= u%d <= 1", ", ", 8)+`]
state_limits: [0.5 <= v, `+terms("-1 <= s%d <= 1", ", ", 12)+`]
`), nil)
	if err != nil {
		t.Fatal(err)
	}
	_, sys := m.Dynamics()
	const n = 16
	c := &proof.Candidate{
		Center: sys.Trim, V: poly.SquaredNorm(n), Feedback: slices.Repeat([]poly.Poly{ones(poly.Size(n, 2))}, 8),
		Wind: 1, Rate: 100, Order: 6, Weights: ones(9), HoldError: ones(8),
	}
	p := proof.Proof{}
	for k := range 80 {
		size := poly.Size(n, 1+max(0, 1-k/2))
		p[fmt.Sprint(k)] = proof.Certificate{Squares: slices.Repeat([]poly.Poly{ones(size)}, size)}
	}
	work := proof.NewExpander(sys, c.Wind).Work(c, p)
	if t.Logf("%+v", work); work.Err() != nil {
		t.Error(work.Err())
	}
}
