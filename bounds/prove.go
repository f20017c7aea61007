package bounds

import (
	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/proof"
)

// proven is what the check of a file shows, whichever kind of proof it has.
type proven struct {
	claims []Claim
	// extents has a range for each relative state, and envelope is about the reference.
	extents  []r1.Interval
	envelope collision.Poses
}

func prove(record *boundfile.Record) (proven, error) {
	vehicle, sys := record.Model.Dynamics()
	if err := vehicle.Ranges.Uncovered; err != nil {
		return proven{}, err
	}
	if record.Multirotor != nil {
		return proveMultirotor(boundfile.Problem(record.Model), record.Multirotor)
	}
	results, err := proof.Check(sys, record.Candidate, record.Proof)
	if err != nil {
		return proven{}, err
	}
	var p proven
	for _, result := range results {
		p.claims = append(p.claims, Claim{result.Name, result.Margin})
	}
	for i := range sys.States {
		p.extents = append(p.extents, r1.Interval(record.Candidate.Extent(i)))
	}
	p.envelope.Envelope, err = project(sys, record.Candidate)
	p.envelope.AnyYaw = vehicle.OwnFrame
	return p, err
}
