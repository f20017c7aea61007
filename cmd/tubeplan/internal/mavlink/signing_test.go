package mavlink

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"testing"
	"time"
)

// node-mavlink signed the heartbeat so, with this key and at this time.
const signedSample = "fd0901002a070100000000000600020c8104032cde0000b00795b41c624895e19261"

var (
	testKey  = Key(sha256.Sum256([]byte("tubeplan")))
	signedAt = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)
)

func accepts(s *Signer, datagram []byte) bool {
	for frame, wire := range Frames(datagram) {
		return s.Accept(frame, wire)
	}
	return false
}

func TestASignatureMatchesAnotherCodec(t *testing.T) {
	if got := hex.EncodeToString(NewSigner(testKey).Sign(framed(heartbeat), signedAt)); got != signedSample {
		t.Errorf("it is signed as %s", got)
	}
}

func TestOnlyANewFrameWithTheKeysSignatureIsAccepted(t *testing.T) {
	s, sample := NewSigner(testKey), bytesOf(t, signedSample)
	for bit := range 8 * len(sample) {
		flipped := bytes.Clone(sample)
		if flipped[bit/8] ^= 1 << (bit % 8); accepts(s, flipped) {
			t.Errorf("it is accepted with bit %d flipped", bit)
		}
	}
	if accepts(s, bytesOf(t, plain)) || accepts(s, bytesOf(t, version1)) || accepts(NewSigner(Key{1}), sample) {
		t.Error("a frame without the key's signature is accepted")
	}
	if first, again := accepts(s, sample), accepts(s, sample); !first || again {
		t.Errorf("the sample is accepted: %t, and a second time: %t", first, again)
	}
}

// A computer on a vehicle may have no true time, and a receiver drops a timestamp that does not rise.
func TestTimestampsRiseFromTheLatestHeard(t *testing.T) {
	ours, theirs := NewSigner(testKey), NewSigner(testKey)
	if !accepts(ours, bytesOf(t, signedSample)) || !accepts(theirs, bytesOf(t, signedSample)) {
		t.Fatal("the sample is refused")
	}
	for k := range 3 {
		if !accepts(theirs, ours.Sign(framed(heartbeat), time.Unix(0, 0))) {
			t.Errorf("frame %d is refused", k)
		}
	}
}

func TestTheFormsOfAKey(t *testing.T) {
	digits := hex.EncodeToString(testKey[:])
	for _, text := range []string{digits, digits + "  -\r\n", string(testKey[:]), string(testKey[:]) + "12345678"} {
		if key, err := ParseKey([]byte(text)); err != nil || *key != testKey {
			t.Errorf("%q: %v", text, err)
		}
	}
	for _, text := range []string{"", "a passphrase\n", digits[2:], digits + "00", "x" + digits[1:]} {
		if _, err := ParseKey([]byte(text)); err == nil {
			t.Errorf("%q is taken for a key", text)
		}
	}
}
