package schema

import (
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/tubeplan/tubeplan/model"
)

func TestModelSchemaAgreesWithTheReader(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("model.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	agree := func(name, old, with string) {
		m, err := model.Load(name, nil)
		if err != nil || !strings.Contains(m.Source(), old) {
			t.Fatalf("%s has no %q, or %v", name, old, err)
		}
		text := []byte(strings.Replace(m.Source(), old, with, 1))
		var value any // as the validator takes it
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		_, byReader := model.Parse("model.yaml", text, nil)
		if bySchema, valid := schema.Validate(value), old == with; (bySchema == nil) != valid || (byReader == nil) != valid {
			t.Errorf("%s with %q: the schema says %v, and the reader %v", name, with, bySchema, byReader)
		}
	}
	for _, name := range append(model.Names(), "../examples/boat.yaml", "../examples/rover.yaml", "../examples/sledge.yaml", "../model/testdata/version2-speeds.yaml") {
		agree(name, "", "")
	}
	agree("plane8", "version: 1", "version: 3")
	agree("plane8", "state_limits", "state_limit")
	agree("plane8", "position: [x, y, z]", "position: [x, y]")
	agree("plane8", "  heading: psi\n", "")
	agree("plane8", "3 <= v <= 10", "v")
	agree("../examples/rover.yaml", "delay:", "lateness:")
	agree("../examples/rover.yaml", "[0.13, 0.18]", "0.13")
	agree("car5", "dubins-car", "dubins-boat")
	agree("car5", "[u_a, u_alpha]", "[u_a, u_a]")
	agree("pvtol6", "accel: planner_accel", "speed: 1")
	agree("../model/testdata/version2-speeds.yaml", "  speed: 5\n", "")
}
