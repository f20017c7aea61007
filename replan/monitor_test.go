package replan_test

import (
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan"
)

func tell(t *testing.T, p *replan.Pilot, now float64, change replan.Change, want string) {
	t.Helper()
	p.At(now)
	if err := p.Update(change); err != nil {
		t.Fatal(err)
	}
	if err := p.Check(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Fatalf("at %g s the check says %v, want %q", now, err, want)
	}
}

func adding(obstacles ...collision.Obstacle) replan.Change { return replan.Change{Add: obstacles} }

func underWay(t *testing.T) *replan.Pilot {
	t.Helper()
	p := newPilot(t, field(), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	return p
}

func TestACourseThatWentThroughAnObstacleIsNeverSoundAgain(t *testing.T) {
	t.Parallel()
	for _, replans := range [][]float64{nil, {0.5}, {0.5, 2.4}} { // none, before the net, and inside it
		p := underWay(t)
		tell(t, p, 0.5, adding(box("net", 15, -99, 16, 99)), "across")
		for _, now := range replans {
			expect(t, p, now, replan.Change{}, replan.Endangered)
		}
		tell(t, p, 6, replan.Change{}, "ran into")
		expect(t, p, 6, replan.Change{}, replan.Endangered)
		tower := box("tower", 200, -20, 220, 20)
		if result := expect(t, p, 7, replan.Change{Remove: []string{"net"}, Add: []collision.Obstacle{tower}}, replan.Endangered); !strings.Contains(result.Reason, "ran into") {
			t.Errorf("the reason is %q", result.Reason)
		}
		flyOut(t, p, 7, field(tower)) // it still avoids what it can
	}
}

func TestACheckFailsFromAnUpdateUntilTheCourseIsSafe(t *testing.T) {
	t.Parallel()
	p := underWay(t)
	tell(t, p, 1, adding(box("aside", 100, 50, 110, 60)), "")
	tell(t, p, 1, adding(box("near", 100, -9, 110, 9)), "across")
	tell(t, p, 1, adding(box("far", 200, -9, 210, 9)), "across")
	tell(t, p, 2, replan.Change{Remove: []string{"near"}}, "across")
	tell(t, p, 2, replan.Change{Remove: []string{"far"}}, "")
	tell(t, p, 20, adding(box("behind", 50, -99, 51, 99)), "")
	tell(t, p, 20, adding(box("tower", 300, -9, 310, 9)), "across")
	expect(t, p, 21, replan.Change{}, replan.Arriving)
	tell(t, p, 1000, replan.Change{}, "")
}

// Whenever the news comes, a replan that does not say Endangered leaves a course that is safe from it.
func TestNewsAtAnyMomentOfAReplanIsJudged(t *testing.T) {
	t.Parallel()
	for moment := 1; moment < 6; moment++ {
		p, consulted, net := newPilot(t, field(), replan.Options{}), 0, box("net", 40, -199, 41, 199)
		result, err := p.Replan(slow{t.Context(), func() {
			if consulted++; consulted == moment {
				if err := p.Update(adding(net)); err != nil {
					t.Error(err)
				}
			}
		}})
		if err != nil || (result.Status == replan.Endangered) != (p.Check() != nil) {
			t.Fatalf("%v (%v), and the check says %v", result.Status, err, p.Check())
		}
		if consulted >= moment && result.Status != replan.Endangered {
			flyOut(t, p, 0, field(net))
		}
	}
}
