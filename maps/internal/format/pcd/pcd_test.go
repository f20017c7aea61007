package pcd

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

const organised = "# .PCD v0.7\nVERSION 0.7\nFIELDS rgb z _ x y\nSIZE 4 8 1 4 2\nTYPE U F U F I\nCOUNT 1 1 2 1 1\nWIDTH 1\nHEIGHT 2\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 2\nDATA "

var (
	nan      = math.NaN()
	asText   = organised + "ascii\n7 3 0 0 1.5 -2\n7 nan 0 0 -nan 0\n"
	asBinary = organised + "binary\nrgba" + ft.Bytes(3.0) + "__" + ft.Bytes[float32](1.5) + ft.Bytes[int16](-2) + "rgba" + ft.Bytes(nan) + "__" + ft.Bytes[float32](0) + "\x00\x00"
	// A run of one byte, a reference that repeats it seven times, and a run of 32.
	packed       = "\x00c\xA0\x00\x1F" + ft.Bytes(3, nan) + "____" + ft.Bytes[float32](1.5, 0) + ft.Bytes[int16](-2, 0)
	asCompressed = organised + "binary_compressed\n" + ft.Bytes(uint32(len(packed)), 40) + packed
)

func TestEveryEncodingGivesTheSamePoints(t *testing.T) {
	t.Parallel()
	for _, content := range []string{asText, strings.ReplaceAll(asText, "\n", "\r\n"), asBinary, asBinary + "\x00\x00\x00", asCompressed} {
		ft.SamePoints(t, ft.Must(t, Decode, content).Points, ft.Points(1.5, -2, 3, nan, nan, nan), 0)
		if !Detect([]byte(content)) || !Detect([]byte(content[12:])) {
			t.Errorf("%q is not detected", content)
		}
	}
	ft.RefusesEveryCut(t, Decode, asText, 1)
	ft.RefusesEveryCut(t, Decode, asBinary, 0)
	ft.RefusesEveryCut(t, Decode, asCompressed, 0)
}

func TestAViewpointIsReported(t *testing.T) {
	t.Parallel()
	moved := strings.Replace(asText, "VIEWPOINT 0", "VIEWPOINT 5", 1)
	if len(ft.Must(t, Decode, asText).Warnings) != 0 || len(ft.Must(t, Decode, moved).Warnings) != 1 {
		t.Error("only a viewpoint away from the origin deserves a warning")
	}
}

func TestRefusals(t *testing.T) {
	const many = "FIELDS x y z\nPOINTS 40000000\nDATA "
	ft.Refuses(t, Decode, map[string]string{
		many + "ascii\n1 2 3\n": "promises 40000000 points",
		many + "binary\n1234":   "promises 40000000 points",
		many + "binary_compressed\n" + ft.Bytes[uint32](2, 480000000) + "\x00a": "damaged",
		"FIELDS x y z\nPOINTS 9000000000\nDATA binary\n":                        "limit of 50000000",
		"FIELDS x y\nPOINTS 1\nDATA ascii\n1 2\n":                               "needs the fields",
		asText + "7 3 0 0 1 1\n":                                                "more than its header counts",
		asBinary + asBinary:                                                     "more than its header counts",
		strings.Replace(asText, "POINTS 2", "POINTS 1", 1):                      "WIDTH times HEIGHT",
		strings.Replace(asText, "1.5", "1,5", 1):                                "line 12: expected a number",
		strings.Replace(asCompressed, "\xA0\x00", "\xA0\x09", 1):                "damaged",
	})
}

func TestRealCloudsAgreeWithPCL(t *testing.T) {
	t.Parallel()
	for name, count := range map[string]int{"lamppost.pcd": 1771, "room_scan1.pcd": 112586, "251370668.pcd": 69088} {
		t.Run(name, func(t *testing.T) {
			path, other := sharedtest.Path(t, "data/clouds/"+name), filepath.Join(t.TempDir(), "other.pcd")
			points := ft.Must(t, Decode, ft.Read(t, path)).Points
			if len(points) != count {
				t.Fatalf("%d points, want %d", len(points), count)
			}
			for encoding := range 3 {
				if encoding == 0 && count > 100_000 {
					continue // as text it is slow, and shows nothing new
				}
				ft.Run(t, "pcl_convert_pcd_ascii_binary", path, other, fmt.Sprint(encoding), "9")
				ft.SamePoints(t, ft.Must(t, Decode, ft.Read(t, other)).Points, points, 1e-6)
			}
		})
	}
}

func FuzzDecode(f *testing.F) { ft.Fuzz(f, Decode, asText, asBinary, asCompressed) }
