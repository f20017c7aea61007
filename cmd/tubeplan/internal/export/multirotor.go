package export

import (
	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
)

// multirotorFile is what the templates show of a multirotor. The C follows tracker's multirotorLaw.
type multirotorFile struct {
	common
	Law      *multirotor.Candidate
	Airframe *dynamics.Multirotor
	// Axes has the loop of each axis. Most bounds each error in position and velocity, and Noise is that of each state.
	Axes               [3]multirotor.Loop
	Most, Noise        []float64
	Gravity, FullUsage float64
	// Clear is what plans keep clear for the position's error.
	Clear collision.RoundedCylinder
}

func newMultirotorFile(shown common, b *bounds.Bound) multirotorFile {
	_, sys := b.Model().Dynamics()
	law := b.Multirotor()
	f := multirotorFile{
		common: shown, Law: law, Airframe: sys.Multirotor, Axes: [3]multirotor.Loop{law.Level, law.Level, law.Vertical},
		Noise: sys.Noise.States, Gravity: dynamics.Gravity, FullUsage: dynamics.FullUsage, Clear: b.TrackingPoses().Within,
	}
	for _, extent := range b.Extents()[:dynamics.MultirotorRoll] {
		f.Most = append(f.Most, extent.Hi)
	}
	return f
}
