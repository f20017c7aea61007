package las

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

const foot, surveyFoot = 0.3048, 1200.0 / 3937

type record struct {
	id   uint16
	data string
}

func keys(pairs ...uint16) record {
	data := ft.Bytes(1, 1, 0, uint16(len(pairs)/2))
	for ; len(pairs) > 0; pairs = pairs[2:] {
		data += ft.Bytes(pairs[0], 0, 1, pairs[1])
	}
	return record{34735, data}
}

// write lays out two points at the offsets of the specification. Version 1.4 has its records after them.
func write(minor, format uint8, records ...record) string {
	size := []int{227, 227, 227, 235, 375}[minor]
	pointSize := []int{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67}[format] + 3
	var before, after, points string
	for _, r := range records {
		head := "\x00\x00LASF_Projection\x00" + ft.Bytes(r.id)
		if minor == 4 {
			after += head + ft.Bytes(int64(len(r.data))) + strings.Repeat("\x00", 32) + r.data
		} else {
			before += head + ft.Bytes(uint16(len(r.data))) + strings.Repeat("\x00", 32) + r.data
		}
	}
	for _, p := range []string{ft.Bytes[int32](100, -200, 300), ft.Bytes[int32](0, 0, -1)} {
		points += p + strings.Repeat("\xFF", pointSize-12)
	}
	h := make([]byte, size)
	copy(h, "LASF")
	h[24], h[25], h[104] = 1, minor, format
	copy(h[94:], ft.Bytes(uint16(size))+ft.Bytes(uint32(size+len(before))))
	copy(h[105:], ft.Bytes(uint16(pointSize)))
	copy(h[131:], ft.Bytes(0.01, 0.01, 0.5, 5e5, 4e6, 0))
	if minor == 4 {
		copy(h[235:], ft.Bytes(int64(size+len(points)))+ft.Bytes(uint32(len(records)))+ft.Bytes[int64](2))
	} else {
		h[100], h[107] = byte(len(records)), 2
	}
	return string(h) + before + points + after
}

func TestEveryVersionAndFormat(t *testing.T) {
	t.Parallel()
	for minor, formats := range []uint8{2, 2, 4, 6, 11} {
		for format := range formats {
			content := write(uint8(minor), format, keys(3072, 32633))
			ft.SamePoints(t, ft.Must(t, Decode, content).Points, ft.Points(500001, 3999998, 150, 5e5, 4e6, -0.5), 0)
			ft.RefusesEveryCut(t, Decode, content, 0)
		}
	}
}

const compound = `COMPD_CS["a",PROJCS["b]",GEOGCS["c",UNIT["degree",0.0174]],UNIT["foot",0.3048]],VERT_CS["d",UNIT["metre",1]]]`

func TestUnits(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		records         []record
		level, vertical float64
	}{
		{nil, 0, 0},
		{[]record{keys(3072, 32767, 3076, 9002, 4099, 9001)}, foot, 1},
		{[]record{keys(3072, 2263)}, surveyFoot, surveyFoot},
		{[]record{keys(3072, 26910, 4096, 6360)}, 1, surveyFoot},
		{[]record{keys(3072, 32767)}, math.NaN(), math.NaN()},
		{[]record{keys(3072, 23301)}, math.NaN(), math.NaN()},
		{[]record{keys(3072, 2263, 4096, 5103)}, surveyFoot, surveyFoot},
		{[]record{keys(3072, 32767, 3076, 9005)}, 0.3047972654, 0.3047972654},
		{[]record{{34735, ft.Bytes[uint16](1, 1, 0, 2, 3076, 0, 1, 32767, 3077, 34736, 1, 0)}, {34736, ft.Bytes(0.25)}}, 0.25, 0.25},
		{[]record{{2112, "''"}}, 0, 0},
		{[]record{{2112, "some grid"}}, math.NaN(), math.NaN()},
		{[]record{{2112, "some grid"}, keys(3072, 2263)}, surveyFoot, surveyFoot},
		{[]record{{2112, compound}}, foot, 1},
		{[]record{{2112, compound}, keys(3076, 9001)}, math.NaN(), 1},
	} {
		for _, minor := range []uint8{2, 4} {
			got, want := ft.Must(t, Decode, write(minor, 1, c.records...)).Unit, r3.Vector{X: c.level, Y: c.level, Z: c.vertical}
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%v: got %v, want %v", c.records, got, want)
			}
		}
	}
}

func TestCodesAndTextsGiveTheUnitsThatGDALKnows(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		level, vertical uint16
		format          string
	}{{2992, 5703, "wkt1"}, {6539, 6360, "wkt2"}, {25832, 8228, "wkt_esri"}} {
		text := ft.Run(t, "gdalsrsinfo", "-o", c.format, fmt.Sprintf("EPSG:%d+%d", c.level, c.vertical))
		byText := ft.Must(t, Decode, write(4, 6, record{2112, text})).Unit
		byCode := ft.Must(t, Decode, write(2, 0, keys(3072, c.level, 4096, c.vertical))).Unit
		if !(byText.Distance(byCode) < 1e-12) || byCode.X*byCode.Z == 0 {
			t.Errorf("%v: %v by its text, and %v by its code", c, byText, byCode)
		}
	}
}

func TestRefusals(t *testing.T) {
	with := func(at int, value string) string { return write(2, 0)[:at] + value + write(2, 0)[at+len(value):] }
	ft.Refuses(t, Decode, map[string]string{
		with(107, ft.Bytes[uint32](40_000_000)):              "promises 40000000 points",
		with(107, "\x00"):                                    "more than its header counts",
		with(104, "\x83"):                                    "LAZ",
		with(104, "\x0B"):                                    "format 11",
		with(105, "\x00"):                                    "20 bytes or more",
		with(131, ft.Bytes(0.0)):                             "a scale is zero",
		write(2, 0, keys(3072, 4326)):                        "degrees",
		write(2, 0, keys(3072, 3832)):                        "stretches",
		write(2, 0, keys(3072, 32767, 3075, 7, 3076, 9001)):  "stretches",
		write(2, 0, keys(3072, 6931)):                        "stretches lengths here",
		write(2, 0, keys(3072, 32633, 4096, 5715)):           "depth",
		write(2, 0, keys(1024, 2)):                           "degrees",
		write(2, 0, keys(3072, 3857)):                        "Web Mercator",
		write(4, 6, record{2112, `GEOGCS["a",UNIT["d",1]]`}): "degrees",
		write(4, 6, record{2112, `GEOCCS["a",UNIT["m",1]]`}): "Earth's centre",
	})
}

func TestRealFiles(t *testing.T) {
	t.Parallel()
	points := ft.Must(t, Decode, ft.Read(t, sharedtest.Path(t, "data/clouds/vegetation_1_3.las"))).Points
	low, high := points[0], points[0]
	for _, p := range points {
		low = r3.Vector{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = r3.Vector{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	ft.SamePoints(t, []r3.Vector{low, high}, ft.Points(-98451.21, -55975.42, -81460.09, -98447.45, -55969.40, -81455.20), 0.009)
	if len(points) != 10683 {
		t.Errorf("%d points", len(points))
	}
	if _, err := Decode(ft.File(ft.Read(t, sharedtest.Path(t, "data/clouds/autzen_trim.laz")))); !errors.Is(err, ErrCompressed) {
		t.Errorf("LAZ gave %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	ft.Fuzz(f, Decode, write(2, 3, keys(3072, 2263, 4099, 9001)), write(3, 4), write(4, 6, record{2112, compound}))
}
