package synth

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/offline/refute"
	"github.com/tubeplan/tubeplan/internal/proof"
)

// Failure says why a search found no bound. Unless it is Impossible, that does not show that none exists.
type Failure struct {
	// Condition is the claim that the last candidate was farthest from proving.
	Condition string
	// Evidence gives the states at which that candidate is worst.
	Evidence []string
	// Advice lists changes that might help, the likeliest first.
	Advice []string
	// Impossible says that no bound exists, for the reason in Evidence.
	Impossible bool
	// Proven says that the first Advice is an easier request, for which the search did prove a bound.
	Proven bool

	// task is what a controller must do for the Condition to hold, in plain words.
	task string
}

// Error puts the condition in plain words, and gives only the first advice.
func (f *Failure) Error() string {
	text := "no bound was found: the search found no controller that " + cmp.Or(f.task, "has a bound of which it is proven that "+f.Condition)
	if f.Impossible {
		text = "no bound exists: the planner can get away from the vehicle"
	}
	for _, line := range f.Evidence {
		text += "\n  " + line
	}
	switch {
	case len(f.Advice) == 0:
	case f.Proven:
		text += "\nwhat would succeed: " + f.Advice[0]
	default:
		text += "\nmost likely to help: " + f.Advice[0]
	}
	return text
}

// unsteady is the failure of a search that could not start.
func unsteady(advice string) *Failure {
	const task = "steadies the model near trim"
	return &Failure{Condition: "any controller " + task, task: task, Advice: []string{advice}}
}

// manoeuvres words the ends of the planner's inputs.
var manoeuvres = map[proof.End]string{
	{Input: "turn rate"}: "turns right", {Input: "turn rate", Most: true}: "turns left",
	{Input: "climb rate"}: "descends", {Input: "climb rate", Most: true}: "climbs",
}

// taskOf says what a controller must do for a claim to hold, or nothing if the claim's name says it best.
func taskOf(claim proof.Claim) string {
	switch claim.Kind {
	case proof.ControlLimit, proof.StateLimit:
		return "keeps the limit " + claim.Name
	case proof.Hold:
		return "changes " + claim.Control + " slowly enough for it to be held between samples"
	case proof.Invariance:
		var doing []string
		for _, end := range claim.Ends {
			if words, ok := manoeuvres[end]; ok {
				doing = append(doing, words)
			}
		}
		manoeuvre := cmp.Or(strings.Join(doing, " and "), "moves")
		return "provably keeps the error from growing while the planner " + manoeuvre + " as hard as it may"
	}
	return ""
}

// diagnose explains the last trial of a failed search, which is nil if it could not start.
func (s *search) diagnose(ctx context.Context, last *trial) *Failure {
	if last == nil {
		f := unsteady("check that the controls can move every state, and each position axis both ways")
		f.Evidence = []string{fmt.Sprintf("the trim is %v = %.6g", s.sys.States, s.sys.Trim)}
		if s.method == Ball {
			f.Advice = slices.Insert(f.Advice, 0, "the method alternate, which needs no linearisation")
		}
		return f
	}
	worst := 0
	for i := range last.claims {
		// A search spreads its shortfall over the claims, and invariance is the one that cannot give way.
		if s.room(last, i) < s.room(last, worst) && (last.claims[worst].Kind != proof.Invariance || last.margins[worst] > 0 || last.claims[i].Kind == proof.Invariance) {
			worst = i
		}
	}
	claim := last.claims[worst]
	return &Failure{Condition: claim.Name, task: taskOf(claim), Evidence: s.evidence(ctx, last), Advice: s.advice(ctx, last)}
}

// evidence gives a state at which t's error grows, and the one at which it passes a limit by most.
func (s *search) evidence(ctx context.Context, t *trial) (lines []string) {
	v, k := t.Expressions(s.sys)
	findings, err := refute.Hunt(ctx, refute.Conjecture{System: s.sys.Nominal(), V: v, K: k})
	if err != nil {
		return nil
	}
	rise, limit := findings[0], slices.MaxFunc(findings[1:], func(a, b refute.Finding) int { return cmp.Compare(a.Breach, b.Breach) })
	for _, finding := range []refute.Finding{rise, limit} {
		if finding.Refutes() {
			lines = append(lines, "in the last attempt, "+finding.Describe(s.sys.Nominal()))
		}
	}
	if len(lines) == 0 {
		lines = append(lines, "no state was found at which the last attempt fails under exact, continuous control")
	}
	return lines
}
