package tubeplan_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// The samples are files as the releases wrote or read them, and never change. Each package's own tests look at what is in them.
func TestEachVersionOfEachFormatHasSamplesThatOpen(t *testing.T) {
	t.Parallel()
	for folder, open := range map[string]func(path string) error{
		"scenarios": func(path string) error { _, err := scenarios.Load(path); return err },
		"model":     func(path string) error { _, err := model.Load(path, nil); return err },
		"bounds":    func(path string) error { _, err := bounds.Load(path); return err },
		"planner":   func(path string) error { _, err := planner.LoadPlan(path); return err },
	} {
		for _, version := range []string{"1", "2"} {
			samples, _ := filepath.Glob(folder + "/testdata/*version" + version + "*")
			if len(samples) == 0 {
				t.Errorf("%s has no sample of version %s", folder, version)
			}
			for _, sample := range samples {
				if text, _ := os.ReadFile(sample); !regexp.MustCompile(`version"?: ` + version).Match(text) {
					t.Errorf("%s is not of version %s", sample, version)
				}
				if err := open(sample); err != nil {
					t.Error(err)
				}
			}
		}
	}
}

func TestAReleasedMultirotorsFilesAreWholeAndStillFly(t *testing.T) {
	t.Parallel()
	const boundFile, planFile = "bounds/testdata/version2-multirotor.json", "planner/testdata/plan-version2-smoothed.json"
	scene, errScene := scenarios.Load("scenarios/testdata/version2-post.yaml")
	b, errBound := bounds.Load(boundFile)
	plan, errPlan := planner.LoadPlan(planFile)
	if errScene != nil || errBound != nil || errPlan != nil {
		t.Fatal(errScene, errBound, errPlan)
	}
	var bound, planned bytes.Buffer
	if err := errors.Join(b.WriteJSON(&bound), plan.WriteJSON(&planned), plan.Check(scene, b)); err != nil {
		t.Fatal(err)
	}
	for path, written := range map[string][]byte{boundFile: bound.Bytes(), planFile: planned.Bytes()} {
		if stored, _ := os.ReadFile(path); !bytes.Equal(stored, written) {
			t.Errorf("%s is written back otherwise", path)
		}
	}
	worst := tracker.Covered(b)
	worst.Worst = true
	if flight, err := tracker.Fly(t.Context(), scene, b, plan, worst); err != nil || len(flight.Violations) > 0 {
		t.Errorf("%+v, %v", flight, err)
	}
}
