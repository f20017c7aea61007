package mavlink

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"
)

var (
	heartbeat = Heartbeat{CustomMode: 6 << 16, Type: 2, Autopilot: 12, BaseMode: 129, SystemStatus: 4, Version: 3}
	q, target = [4]float32{.5, -.5, .25, 1}, Address{1, 2}
	low, high = [3]float32{1, 2, 3}, [3]float32{4, 5, 6}
)

// Every frame in this file was written by node-mavlink 2.3.0, as frame 42 of component 1 of system 7.
var samples = map[string]Message{
	plain: heartbeat,
	"fd1c00002a07011e0000090000000000803f0000004000004040000080400000a0400000c040daa8":                       Attitude{9, low, high},
	"fd2000002a07011f0000090000000000003f000000bf0000803e0000803f000080400000a0400000c040c830":               AttitudeQuaternion{9, q, high},
	"fd1400002a0701200000090000000000803f00000040000040400000804088e6":                                       LocalPositionNED{9, low, [3]float32{4}},
	"fd2100002a07014c00000080a54300401c460000000000000000000000000000000000000000ff01010203614e":             CommandLong{[7]float32{331, 1e4}, CommandSetMessageInterval, target, 3},
	"fd2700002a0701520000090000000000003f000000bf0000803e0000803f000080400000a0400000c0400000403f0102075fef": SetAttitudeTarget{9, q, high, .75, target, IgnoreRates},
	"fd2500002a0701530000090000000000003f000000bf0000803e0000803f000080400000a0400000c0400000403f07da41":     AttitudeTarget{9, q, high, .75, IgnoreRates},
	"fd1200002a07016f00000500000000000000faffffffffffffff01029eb1":                                           Timesync{5, -6, target},
	"fd0200002a0701f500000001aee7":                                               ExtendedSysState{0, LandedOnGround},
	"fd0700002a0701b40100000004030000064390":                                     CurrentMode{0x03040000, 6 << 16},
	"fd1100002a0701140000ffff0102434f4d5f4f465f4c4f53535f545769":                 ParamRequestRead{ByName, target, NewName("COM_OF_LOSS_T")},
	"fd1900002a07011600000000c03f84030700434f4d5f4f465f4c4f53535f5400000009a207": ParamValue{0x3fc00000, 900, 7, NewName("COM_OF_LOSS_T"), ParamReal32},

	"fd2a00002a0701e6000009000000000000000000803f0000004000004040000080400000a0400000c0400000003f0000803e3f0360e6": EstimatorStatus{9, [6]float32{1, 2, 3, 4, 5, 6}, .5, .25, 831},

	"fd3500002a0701540000090000000000803f0000004000004040000080400000a0400000c0400000e04000000041000010410000204100003041c70d01020177c6": SetPositionTargetLocalNED{
		9, low, high, [3]float32{7, 8, 9}, 10, 11, OnlyVelocity, target, FrameLocalNED,
	},
	"fde800002a07014b010009000000000000000000803f00000040000040400000003f000000bf0000803e0000803f000080400000a0400000c0400000e0400000004100001041" + strings.Repeat("00", 168) + "010c0308d38f": Odometry{
		TimeUS: 9, Position: low, Q: q, Velocity: high, Rates: [3]float32{7, 8, 9}, Frame: FrameLocalNED, ChildFrame: FrameBodyFRD, ResetCounter: 3, EstimatorType: 8,
	},
}

const (
	plain         = "fd0900002a070100000000000600020c810403cb26"
	version1      = "fe092a07010000000600020c810403aef8"
	withSignature = "fd0901002a070100000000000600020c8104032cde010040fd4f5d1000f5c37d43a5"
	unknownFlag   = "fd0902002a070100000000000600020c81040314df"
	systemTime    = "fd0900002a07010200000500000000000000096177"
	longerMode    = "fd0900002a0701b4010000000403050000000108f0"
)

func framed(m Message) Frame { return Frame{Address{7, 1}, 42, m} }

func collect(datagram []byte) (frames []Frame) {
	for frame := range Frames(datagram) {
		frames = append(frames, frame)
	}
	return frames
}

func bytesOf(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(text)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestEachMessageMatchesAnotherCodec(t *testing.T) {
	if len(samples) != len(definitions) {
		t.Errorf("%d samples of %d messages", len(samples), len(definitions))
	}
	for text, message := range samples {
		if got := hex.EncodeToString(framed(message).Append(nil)); got != text {
			t.Errorf("%T is written as %s, not %s", message, got, text)
		}
		if got := collect(bytesOf(t, text)); !slices.Equal(got, []Frame{framed(message)}) {
			t.Errorf("%T is read as %+v", message, got)
		}
	}
}

func TestWhatADatagramMayHold(t *testing.T) {
	one, two := []Frame{framed(heartbeat)}, []Frame{framed(heartbeat), framed(heartbeat)}
	for name, c := range map[string]struct {
		datagram string
		want     []Frame
	}{
		"MAVLink 1":                     {version1, one},
		"a signature":                   {withSignature + plain, two},
		"an unknown flag":               {unknownFlag + plain, one},
		"an unknown message":            {plain + systemTime + version1, two},
		"stray bytes":                   {"00fdff" + plain + "fe", one},
		"stray bytes like a header":     {"00fd1500002a0701810100" + plain + "0000", one},
		"a frame cut short":             {plain[:30] + plain + plain[:len(plain)-2], one},
		"a frame in an unknown message": {"fd1500002a0701810100" + plain + "0000", nil},
		"fields that we do not know":    {longerMode, []Frame{framed(CurrentMode{0x03040000, 5})}},
	} {
		if got := collect(bytesOf(t, c.datagram)); !slices.Equal(got, c.want) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestNoFlippedBitPasses(t *testing.T) {
	for text, message := range samples {
		data := bytesOf(t, text)
		for bit := range 8 * len(data) {
			data[bit/8] ^= 1 << (bit % 8)
			for got := range Frames(data) {
				t.Errorf("%T with bit %d flipped is read as %+v", message, bit, got)
			}
			data[bit/8] ^= 1 << (bit % 8)
		}
	}
}

func TestAnEmptyPayloadKeepsOneByte(t *testing.T) {
	if data := framed(ExtendedSysState{}).Append(nil); data[1] != 1 || len(data) != headerV2+1+checksumSize {
		t.Errorf("%x", data)
	}
}

func TestAParameterIsReadByItsType(t *testing.T) {
	for want, p := range map[float64]ParamValue{1.5: {Bits: 0x3fc00000, Type: 9}, 3: {Bits: 3, Type: 6}, -1: {Bits: 0xffffffff, Type: 6}} {
		if p.Value() != want {
			t.Errorf("%+v is %g", p, p.Value())
		}
	}
}

func TestModes(t *testing.T) {
	for mode, name := range map[Mode]string{393216: "Offboard", 196608: "Position", 50593792: "Hold", 100925440: "Land", 6: "mode 0.0", 0x0b040000: "mode 4.11"} {
		if mode.String() != name || mode.Offboard() != (name == "Offboard") {
			t.Errorf("%d is %s, not %s", mode, mode, name)
		}
	}
}

// Whatever is read can be written and read again, unchanged. The input is also tried as
// the payload of each message, since a search would seldom find a right checksum.
func FuzzFrames(f *testing.F) {
	for text := range samples {
		f.Add(bytesOf(f, text))
	}
	f.Add(bytesOf(f, version1+withSignature+unknownFlag+systemTime+longerMode))
	f.Fuzz(func(t *testing.T, data []byte) {
		frames := collect(data)
		accepts(NewSigner(testKey), data)
		_, _ = ParseKey(data)
		payload := data[:min(len(data), maxPayload)]
		for id, d := range definitions {
			frame := append([]byte{startV2, byte(len(payload)), 0, 0, 0, 1, 1, byte(id), byte(id >> 8), 0}, payload...)
			sum := checksum(frame[1:], d.crcExtra)
			read := collect(append(frame, byte(sum), byte(sum>>8)))
			if len(read) != 1 || read[0].Message.ID() != id {
				t.Fatalf("message %d is read as %+v", id, read)
			}
			frames = append(frames, read...)
		}
		var written, again []byte
		for _, frame := range frames {
			written = frame.Append(written)
		}
		for frame := range Frames(written) {
			again = frame.Append(again)
		}
		if !bytes.Equal(written, again) {
			t.Fatalf("%x became %x", written, again)
		}
	})
}
