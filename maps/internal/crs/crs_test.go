package crs

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

var long = flag.Bool("long", false, "compare every EPSG code with GDAL")

// reference is a line of testdata/reference.py.
type reference struct {
	Code                   int
	Kind                   string
	Texts                  map[string]string
	Compound, Down, Turned bool
	Unit, HeightUnit       float64
	Places                 []struct{ X, Y, Error float64 }
}

func askGDAL(t *testing.T, args ...string) (all []reference) {
	t.Helper()
	script, err := os.ReadFile(sharedtest.Tool(t, "ogrmerge.py")) // which names the Python that has GDAL
	if err != nil {
		t.Fatal(err)
	}
	first, _, _ := strings.Cut(strings.TrimPrefix(string(script), "#!"), "\n")
	command := slices.Concat(strings.Fields(first), []string{"testdata/reference.py"}, args)
	out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(out) {
		var r reference
		if err := json.Unmarshal(line, &r); err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	return all
}

func (r reference) check(s System, heights Heights) error {
	kind := map[Kind]string{Degrees: "geographic", OtherDatum: "geographic", Geocentric: "geocentric", Unstated: ""}
	got, ok := kind[s.Kind]
	if !ok {
		got = "projected"
	}
	switch {
	case got != r.Kind:
		return fmt.Errorf("it is %q", r.Kind)
	case !(math.Abs(s.Unit-r.Unit) <= 1e-9*r.Unit):
		return fmt.Errorf("its unit is %v", r.Unit)
	case s.Turned != r.Turned:
		return fmt.Errorf("turned is %v", r.Turned)
	case r.HeightUnit > 0 && (!(math.Abs(heights.Unit-r.HeightUnit) < 1e-9) || heights.Down != r.Down):
		return fmt.Errorf("its heights are in %v, and down is %v", r.HeightUnit, r.Down)
	}
	for _, p := range r.Places {
		warning, err := s.CheckScale(r2.Point{X: p.X, Y: p.Y})
		switch isWorldwide := s.Kind == Stretched || s.Kind == WebMercator; {
		case p.Error > 0.06 && err == nil, p.Error > 0.015 && err == nil && warning == "":
			return fmt.Errorf("a scale that is off by %v at (%.0f, %.0f) passes", p.Error, p.X, p.Y)
		case !isWorldwide && (p.Error < 0.04 && err != nil || p.Error < 0.007 && warning != ""):
			return fmt.Errorf("a scale that is off by %v gives %q, %w", p.Error, warning, err)
		}
	}
	return nil
}

// Each code, and its text in each dialect, gives the kind, the units and the scale that PROJ does.
func TestAgainstGDAL(t *testing.T) {
	t.Parallel()
	stride := "100"
	if *long {
		stride = "1"
	}
	for _, r := range askGDAL(t, stride, "2263", "3395", "3857", "3413", "3034", "3577", "5041", "6931", "5880", "27700", "8228", "5715", "7415",
		"3002", "3994", "5513", "5514", "2053") {
		if !r.Compound { // no format gives one code for both parts
			s, heights := FromCode(r.Code), heightsOfCode(r.Code)
			if r.Kind == "" {
				s = System{}
			}
			if err := r.check(s, heights); err != nil {
				t.Errorf("EPSG:%d gives %+v, but %v", r.Code, s, err)
			}
		}
		for dialect, text := range r.Texts {
			s, err := FromText(text)
			if r := r; err == nil {
				if dialect == "WKT1_ESRI" && strings.Contains(text, `PROJECTION["Cassini"]`) {
					r.Turned = false // that text has no axes, and nothing else in it tells
				}
				err = r.check(s, s.Heights)
			}
			if err != nil {
				t.Errorf("EPSG:%d as %s gives %+v, but %v", r.Code, dialect, s, err)
			}
		}
	}
}

const (
	degrees = `GEOGCS["GCS",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	zone17S = `PROJCS["GCS",` + degrees + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",10000000.0],` +
		`PARAMETER["Central_Meridian",-81.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
	inFeet = `VERTCS["h",VDATUM["v"],PARAMETER["Direction",1.0],UNIT["Foot",0.3048]]`
	bound  = `BOUNDCRS[SOURCECRS[PROJCRS["a",BASEGEOGCRS["b",DATUM["c"]],CONVERSION["d",METHOD["Krovak"]],CS[Cartesian,2],` +
		`AXIS["x",east],AXIS["y",north],LENGTHUNIT["foot",0.3048]]],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION["e"]]`
)

func with(old, text string) string { return strings.Replace(zone17S, old, text, 1) }

func TestTextsAsProgramsWriteThem(t *testing.T) {
	t.Parallel()
	utm, feet := System{Kind: UTM, Zone: -17, Unit: 1}, Heights{Named: true, Unit: Foot}
	for text, want := range map[string]System{
		zone17S: utm,
		with("298.257223563]", "298.257223563],TOWGS84[1,2,3,0,0,0,0]"):           utm,
		with(`"GCS"`, `"a ""UNIT[1]"" b]"`):                                       utm,
		strings.NewReplacer("[", " (", "]", ")", ",", ",\r\n  ").Replace(zone17S): utm,
		strings.ToLower(zone17S) + "\x00\x00junk[":                                utm,
		zone17S + "," + inFeet:                                                    {Kind: UTM, Zone: -17, Unit: 1, Heights: feet},
		with(`1.0]]`, `1.0],`+inFeet+`]`):                                         {Kind: UTM, Zone: -17, Unit: 1, Heights: feet},
		`COMPD_CS["a",` + inFeet + "," + zone17S + "]":                            {Kind: UTM, Zone: -17, Unit: 1, Heights: feet},
		with("10000000.0", "0"):                                                   {Kind: UTM, Zone: 17, Unit: 1},
		with("D_WGS_1984", "D_ETRS89"):                                            {Kind: UTM, Zone: -17, Unit: 1, Approximate: true},
		with("D_WGS_1984", "D_Tokyo"):                                             {Kind: Projected, Unit: 1},
		with(`"Greenwich",0.0`, `"Paris",2.3`):                                    {Kind: Projected, Unit: 1},
		with("0.9996", "0.9999"):                                                  {Kind: Projected, Unit: 1},
		with(`"Meter",1.0`, `"f",0.25`):                                           {Kind: Projected, Unit: 0.25},
		with(`,UNIT["Meter",1.0]`, ``):                                            {Kind: Projected},
		with(`"Meter",1.0]]`, `"Foot",0.3`):                                       {Kind: Projected, Unit: UnknownUnit},
		with(`UNIT["Meter",1.0]`, `AUTHORITY["EPSG","2263"]`):                     {Kind: Projected, Unit: SurveyFoot, Implied: true},
		with("Transverse_", ""):                                                   {Kind: Projected, Unit: 1},
		with("Transverse_Mercator", "Winkel_Tripel"):                              {Kind: Stretched, Unit: 1},
		bound:                                  {Kind: Projected, Unit: Foot},
		`LOCAL_CS["site",UNIT["foot",0.3048]]`: {Kind: Projected, Unit: Foot},
		"EPSG:2222+8228":                       {Kind: Projected, Unit: Foot, Implied: true, Heights: feet},
		degrees:                                {Kind: Degrees},
		strings.Replace(degrees, "0.0174532925199433", "0.015707963", 1): {Kind: OtherDatum},
	} {
		got, err := FromText(text)
		if got.Name, got.projection = "", (projection{}); err != nil || got != want {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "Projection UTM\nZone 10\n", "[", strings.Repeat("COMPD_CS[", 99)} {
		if s, err := FromText(text); err == nil {
			t.Errorf("%q gives %+v", text, s)
		}
	}
}

func keys(pairs ...uint64) Keys {
	directory := []uint64{1, 1, 0, uint64(len(pairs) / 2)}
	for ; len(pairs) > 0; pairs = pairs[2:] {
		directory = append(directory, pairs[0], 0, 1, pairs[1])
	}
	return ReadKeys(directory, nil, "")
}

func TestWhatIsNotKnownIsWarnedOf(t *testing.T) {
	t.Parallel()
	byText, _ := FromText(with("Transverse_Mercator", "Peirce_Quincuncial"))
	all := []System{byText, FromCode(32699)}
	for _, k := range []Keys{keys(keyModel, 1), keys(keyProjected, 12345, keyLinearUnit, 9001), keys(keyProjected, userCode, keyMethod, 99)} {
		s, _ := k.System()
		all = append(all, s)
	}
	for _, s := range all {
		if warning, err := s.CheckScale(r2.Point{}); err != nil || !strings.Contains(warning, "not known") {
			t.Errorf("%+v gives %q, %v", s, warning, err)
		}
	}
	if s, _ := keys(keyProjected, 2263, keyLinearUnit, 9001).System(); !s.Overridden || s.Unit != 1 {
		t.Errorf("got %+v", s)
	}
}

func FuzzText(f *testing.F) {
	f.Add(zone17S + "," + inFeet)
	f.Add(bound)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := FromText(text)
		if err != nil {
			return
		}
		_, _ = s.CheckScale(r2.Point{X: 1e5, Y: 1e6})
		if (s.Kind == UTM) != (s.Zone != 0) || !(s.Unit >= 0 || s.Unit == UnknownUnit) || math.IsNaN(s.Heights.Unit) {
			t.Fatalf("got %+v", s)
		}
	})
}
