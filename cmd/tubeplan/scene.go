package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/serve"
	"github.com/tubeplan/tubeplan/scenarios"
)

// boundFlag adds --bound to a command that takes a scene.
func boundFlag(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "bound", "", "use this `BOUND`, a built-in or a file (default: the built-in of the scene's model)")
	completeFlag(cmd, "bound", bounds.Names()...)
}

// loadScene returns a scene with the named bound, or with its model's if the name is empty.
func loadScene(sceneName, boundName string) (*scenarios.Scene, *bounds.Bound, error) {
	scene, err := serve.LoadScene(sceneName)
	if err != nil {
		return nil, nil, err
	}
	b, err := serve.BoundFor(scene, sceneName, boundName, "--bound")
	return scene, b, unproven(err)
}

func loadBound(name string) (*bounds.Bound, error) {
	b, err := bounds.Load(name)
	return b, unproven(err)
}

// unproven takes a proof that does not hold as a negative answer.
func unproven(err error) error {
	if errors.Is(err, bounds.ErrNotProven) {
		return negative{err}
	}
	return err
}
