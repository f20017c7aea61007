package offboard

import (
	"testing"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func TestASignedLinkBelievesOnlyWhatIsSigned(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.signer, r.opts.Key = mavlink.NewSigner(mavlink.Key{1}), &mavlink.Key{1}
	r.underWay()
	r.session.receive(r.local, px4Socket, mavlink.Frame{From: px4Address, Sequence: r.sequence, Message: mavlink.Heartbeat{}}.Append(nil))
	if result := r.arrives(2, 6, -3); len(result.Breaches) > 0 {
		t.Errorf("%q", result.Breaches)
	}
}

func TestAnAutopilotThatSignsAndWantsNoSignatureNeedsNoKey(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.signer, r.lenient = mavlink.NewSigner(mavlink.Key{1}), true
	r.underWay()
}

func TestAFaultInSigningIsNamed(t *testing.T) {
	t.Parallel()
	for words, keys := range map[string]struct{ ours, theirs *mavlink.Key }{
		"give its key with --signing-key": {nil, &mavlink.Key{1}},
		"signs with another key":          {&mavlink.Key{2}, &mavlink.Key{1}},
		"does not sign":                   {&mavlink.Key{2}, nil},
	} {
		r := newRig(t)
		if r.opts.Key = keys.ours; keys.theirs != nil {
			r.signer = mavlink.NewSigner(*keys.theirs)
		}
		if r.ends(4, Signing, words); r.setpoints+len(r.session.handBack()) > 0 {
			t.Errorf("%s: it sent setpoints", words)
		}
	}
}
