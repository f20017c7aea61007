// Package export writes a bound's V and K as one C99 file that needs only <math.h>.
package export

import (
	"embed"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
)

//go:embed *.c.tmpl
var sources embed.FS

var pages = template.Must(template.New("C").Funcs(template.FuncMap{
	"row": row, "number": number, "join": strings.Join, "upper": strings.ToUpper,
}).ParseFS(sources, "*.c.tmpl"))

var (
	identifier   = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,40}$`)
	notInComment = regexp.MustCompile(`[^A-Za-z0-9 _.,=()'+-]`)
)

// common is what the templates show of every bound.
type common struct {
	Prefix, Vehicle, Planner, Conditions, Reach, Caution string
	// Delay is the oldest that a measurement may be.
	Delay            float64
	States, Controls []string
	Trim             []float64
	// Smoothed is nil unless the bound smooths its plans.
	Smoothed *smoothed
}

// file is what they show of a polynomial V and K.
type file struct {
	common
	Blur proof.Blur

	RelativeStates []string
	// Relative has the statements that fill r, and Feedforward those that fill u.
	Relative, Feedforward []string

	Center, V []float64
	// Shape is square. Feedback and V have a coefficient for each of the Terms.
	Shape, Feedback [][]float64
	Terms           int
	// Monomial i is monomial Parents[i] times w[Factors[i]].
	Parents, Factors []float64
	// Limits has the round ones first, and Curvatures is theirs.
	Limits     dynamics.ControlLimits
	Curvatures [][][]float64
	FullUsage  float64
}

// C writes the file. Every name in it starts with the prefix.
func C(w io.Writer, b *bounds.Bound, prefix string) error {
	if !identifier.MatchString(prefix) {
		return fmt.Errorf("the prefix %q is not a C name: a letter, then up to 40 letters, digits or underscores", prefix)
	}
	m := b.Model()
	vehicle, sys := m.Dynamics()
	shown := common{
		Prefix: prefix, Vehicle: notInComment.ReplaceAllString(report.Vehicle(m), "_"), Planner: report.Planner(b.Planning()),
		Conditions: report.Conditions(b), Reach: report.Lengths(b.Reach()), Caution: report.NotForHardware(b),
		Delay: (1 + proof.Jitter) * sys.Delay, States: m.States(), Controls: m.Controls(), Trim: sys.TrimControls, Smoothed: newSmoothed(b),
	}
	if b.Multirotor() != nil {
		return pages.ExecuteTemplate(w, "multirotor.c.tmpl", newMultirotorFile(shown, b))
	}
	law := b.Candidate()
	f := file{
		common: shown, Blur: law.Blur(sys), RelativeStates: m.RelativeStates(), Relative: relative(vehicle, sys), Feedforward: feedforward(sys),
		Center: law.Center, Terms: len(law.V), FullUsage: dynamics.FullUsage,
	}
	for _, feedback := range law.Feedback {
		f.Terms = max(f.Terms, len(feedback))
	}
	for _, limit := range sys.ControlLimits() {
		if limit.Curvature == nil {
			f.Limits = append(f.Limits, limit)
		} else {
			f.Limits, f.Curvatures = slices.Insert(f.Limits, len(f.Curvatures), limit), append(f.Curvatures, limit.Curvature)
		}
	}
	padded := func(p []float64, size int) []float64 { return make(poly.Poly, size).Plus(1, p) }
	f.V = padded(law.V, f.Terms)
	for _, feedback := range law.Feedback {
		f.Feedback = append(f.Feedback, padded(feedback, f.Terms))
	}
	for _, entries := range law.Shape {
		f.Shape = append(f.Shape, padded(entries, len(law.Shape)))
	}
	f.Parents, f.Factors = make([]float64, f.Terms), make([]float64, f.Terms)
	for i, basis := 1, law.Space().Basis; i < f.Terms; i++ {
		parent, factor := basis.Factor(i)
		f.Parents[i], f.Factors[i] = float64(parent), float64(factor)
	}
	return pages.ExecuteTemplate(w, "controller.c.tmpl", f)
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// row returns an initialiser, broken into lines.
func row(values []float64) string {
	var text strings.Builder
	width := 0
	for i, x := range values {
		if width > 84 {
			text.WriteString(",\n     ")
			width = 0
		} else if i > 0 {
			text.WriteString(", ")
		}
		written, _ := text.WriteString(number(x))
		width += written + 2
	}
	return "{" + text.String() + "}"
}

// relative follows model.Model.Relative.
func relative(v *dynamics.Vehicle, sys *dynamics.System) (lines []string) {
	planned := map[int]string{}
	for axis, i := range v.Position {
		planned[i] = fmt.Sprintf(" - ref->position[%d]", axis)
	}
	for axis, i := range v.Velocity {
		planned[i] = fmt.Sprintf(" - ref->velocity[%d]", axis)
	}
	for i := range v.States {
		if k := v.RelativeIndex(i); k >= 0 {
			lines = append(lines, fmt.Sprintf("r[%d] = state[%d]%s;", k, i, planned[i]))
		}
	}
	if v.Heading < 0 {
		return lines
	}
	frame := fmt.Sprintf("state[%d]", v.Heading)
	if !v.OwnFrame {
		frame = "ref->heading"
		lines = append(lines, fmt.Sprintf("r[%d] = remainder(r[%[1]d] - ref->heading, 6.283185307179586);", v.Heading))
	}
	x, y := sys.Position[0], sys.Position[1]
	return append(lines,
		fmt.Sprintf("const double c = cos(%s), s = sin(%[1]s), x = r[%d], y = r[%d];", frame, x, y),
		fmt.Sprintf("r[%d] = c * x + s * y;", x), fmt.Sprintf("r[%d] = c * y - s * x;", y))
}

func feedforward(sys *dynamics.System) []string {
	inputs := make([]string, len(sys.States))
	for i := range inputs {
		inputs[i] = fmt.Sprintf("r[%d]", i)
	}
	var code statements
	for j, value := range expr.Enclose(expr.Compile(sys.States, sys.Feedforward...), &code, inputs) {
		code = append(code, fmt.Sprintf("u[%d] = %s;", j, value))
	}
	return code
}
