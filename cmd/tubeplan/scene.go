package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/document"
	"github.com/tubeplan/tubeplan/scenarios"
)

// boundFlag adds --bound to a command that takes a scene.
func boundFlag(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "bound", "", "use this `BOUND`, a built-in or a file (default: the built-in of the scene's model)")
	completeFlag(cmd, "bound", bounds.Names()...)
}

// loadScene returns a scene with the named bound, or with its model's if the name is empty.
func loadScene(sceneName, boundName string) (*scenarios.Scene, *bounds.Bound, error) {
	scene, err := scenarios.Load(sceneName)
	if err != nil {
		return nil, nil, err
	}
	if boundName == "" {
		if boundName = scene.Model; !slices.Contains(bounds.Names(), boundName) {
			return nil, nil, fmt.Errorf("%s: model: %q has no built-in bound, so make one with synth and give it with --bound%s",
				sceneName, scene.Model, document.DidYouMean(scene.Model, bounds.Names()))
		}
	}
	b, err := loadBound(boundName)
	if err != nil {
		return nil, nil, err
	}
	if b.ModelName() != scene.Model {
		return nil, nil, fmt.Errorf("%s is a scene for the model %q, and %s is a bound for %q", sceneName, scene.Model, boundName, b.ModelName())
	}
	return scene, b, nil
}

// loadBound takes a proof that does not hold as a negative answer.
func loadBound(name string) (*bounds.Bound, error) {
	b, err := bounds.Load(name)
	if errors.Is(err, bounds.ErrNotProven) {
		err = negative{err}
	}
	return b, err
}
