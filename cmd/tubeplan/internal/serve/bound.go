package serve

import (
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/scenarios"
)

// BoundFor loads the named bound, or that of the scene's model if the name is empty, for a request
// and a command alike. The scene's name, and the option by which a user names a bound, are for messages.
func BoundFor(scene *scenarios.Scene, sceneName, name, option string) (*bounds.Bound, error) {
	if name == "" {
		if name = scene.Model; !slices.Contains(bounds.Names(), name) {
			return nil, fmt.Errorf("%s: model: %q has no built-in bound, so make one with synth and give it with %s%s",
				sceneName, scene.Model, option, document.DidYouMean(scene.Model, bounds.Names()))
		}
	}
	b, err := bounds.Load(name)
	if err != nil {
		return nil, err
	}
	if b.ModelName() != scene.Model {
		return nil, fmt.Errorf("%s is a scene for the model %q, and %s is a bound for %q", sceneName, scene.Model, name, b.ModelName())
	}
	return b, nil
}
