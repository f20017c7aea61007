package mavlink

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"time"
)

// A signature is the number of the sender's link, a timestamp, and the start of a SHA-256 of the key and all before.
const stampSize, digestSize = 6, 6

// Timestamps count ticks from the epoch.
const tick = 10 * time.Microsecond

var epoch = time.Date(2015, time.January, 1, 0, 0, 0, 0, time.UTC)

// Key is the secret that both ends of a signed link hold.
type Key [32]byte

// ParseKey takes 64 hexadecimal digits, as sha256sum prints them, or the 32 bytes themselves.
// In PX4's own file, those are followed by 8 of a timestamp.
func ParseKey(data []byte) (*Key, error) {
	const px4File = len(Key{}) + 8
	if len(data) == len(Key{}) || len(data) == px4File {
		return (*Key)(slices.Clone(data)), nil
	}
	if words := strings.Fields(string(data)); len(words) > 0 {
		if key, err := hex.DecodeString(words[0]); err == nil && len(key) == len(Key{}) {
			return (*Key)(key), nil
		}
	}
	return nil, errors.New("a key is 64 hexadecimal digits, or 32 bytes, or PX4's key file of 40 bytes")
}

// Signer signs frames for one link, and checks those that come by it.
type Signer struct {
	key Key
	// stamp is the latest that was sent or accepted, and accepted has the latest of each stream.
	stamp    uint64
	accepted map[stream]uint64
}

type stream struct {
	from Address
	link uint8
}

// NewSigner returns one for a key.
func NewSigner(key Key) *Signer { return &Signer{key: key, accepted: map[stream]uint64{}} }

// Sign writes a frame with its signature. The timestamp is later than any that was sent or accepted, even if the time is not.
func (s *Signer) Sign(f Frame, now time.Time) Wire {
	s.stamp = max(s.stamp+1, uint64(max(now.Sub(epoch)/tick, 0)))
	const link = 0
	wire := append(f.append(nil, signed), link)
	wire = append(wire, binary.LittleEndian.AppendUint64(nil, s.stamp)[:stampSize]...)
	return append(wire, s.digest(wire)...)
}

// Accept reports whether a frame that was read is signed with the key, and is later than the last of its stream.
func (s *Signer) Accept(f Frame, wire Wire) bool {
	if !wire.Signed() {
		return false
	}
	covered, digest := wire[:len(wire)-digestSize], wire[len(wire)-digestSize:]
	if subtle.ConstantTimeCompare(s.digest(covered), digest) != 1 {
		return false
	}
	signature := wire[len(wire)-signatureSize:]
	source := stream{f.From, signature[0]}
	stamp := binary.LittleEndian.Uint64(signature[1:]) & (1<<(8*stampSize) - 1)
	if last, known := s.accepted[source]; known && stamp <= last {
		return false
	}
	s.accepted[source], s.stamp = stamp, max(s.stamp, stamp)
	return true
}

func (s *Signer) digest(covered []byte) []byte {
	sum := sha256.Sum256(slices.Concat(s.key[:], covered))
	return sum[:digestSize]
}
