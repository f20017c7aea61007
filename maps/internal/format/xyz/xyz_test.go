package xyz

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
	"github.com/tubeplan/tubeplan/maps/internal/format/pcd"
)

var spellings = []string{
	"1.5 2 3\n4 5 -6",
	"\uFEFF# a scan, at noon\r\n\r\n  1.5\t2\t3\t255\r\n4\t5\t-6\t255\r\n",
	"1.5, 2, 3,\r4, 5, -6,\r",
	"1,5;2;3\n;;\n4;5;-6\n",
	"1,5 2,0 3\n4 5 -6\n",
	"//X,Y,Z,R,G,B\n2\n1.5,2,3,0,0,0\n4,5,-6,0,0,0\n",
	"\"intensity\",\"z\",\"y\",\"x\"\n0,3,2,\"1.5\"\n0,-6,5,4\n",
	"1,5, 2, 3\n4, 5, -6,0\n",
	"\"1,5\",\"2\",\"3\"\n\"4\",\"5\",\"-6\"\n",
	"%time,field.header.seq,field.point.x,field.point.y,field.point.z\n9,1,1.5,2,3\n10,2,4,5,-6\n",
	"# t north east up\n9 2 1.5 3\n10 5 4 -6\n",
	"sep=,\nA scan of the yard\n,,,\nx,y,z,intensity\nm,m,m,\n1.5,2,3,\n4,5,−6,9\n",
	"# Long wall scan\n1.5 2 3\n4 5 -6\n",
	"# North East corner\n1.5 2 3\n4 5 -6\n",
	"# z is up\n1.5 2 3\n4 5 -6\n",
	"# axes: north east up\n2 1.5 3\n5 4 -6\n",
	"# made by some scanner\n# x y height\n1.5 2 3\n4 5 -6\n",
	"1\n1.5 2 3 -900\n1\n4 5 -6 -900\n",
}

func TestEverySpellingGivesTheSamePoints(t *testing.T) {
	t.Parallel()
	for _, text := range spellings {
		ft.SamePoints(t, ft.Must(t, Decode, text).Points, ft.Points(1.5, 2, 3, 4, 5, -6), 0)
		if !Detect([]byte(text)) {
			t.Errorf("%q is not detected", text)
		}
	}
}

func TestHeadingsGiveUnits(t *testing.T) {
	t.Parallel()
	if unit := ft.Must(t, Decode, "x_mm,Y (mm),z[ft]\n1,2,3\n").Unit; unit.X != 0.001 || unit.Y != 0.001 || unit.Z != 0.3048 {
		t.Errorf("the unit is %v", unit)
	}
	if g := ft.Must(t, Decode, "# x y z\n# km km km\n1 2 3\n"); g.Unit.X != 1000 || g.Warnings != nil {
		t.Errorf("got %+v", g)
	}
}

func TestRefusals(t *testing.T) {
	ft.Refuses(t, Decode, map[string]string{
		"1 2 3 4\n5 6 7":                     "line 2: expected 4 numbers, not 3",
		"1 2 3\n5":                           "line 2: expected 3 numbers, not 1",
		"1 2\n":                              "expected 3 numbers",
		"3\n1 2 3\n":                         "lacks 2",
		"1\n1 2 3\n4 5 6\n":                  "more than its header counts",
		"x y z\n1 2 3 4\n":                   "expected 3 numbers",
		"x,y,z,radius\n1,2,3,4\n":            `"radius" may be a size`,
		"x,y,z,r\n1,2,3,4\n":                 "may be a radius",
		"x_ft,y,z\n1,2,3\n":                  "only some",
		"# stamp a b c\n1 2 3 4\n":           "may not come first",
		"# northing easting height\n1 2 3\n": "may not come first",
		"x,y,z\n1,2,3\n#DIV/0!,5,6\n":        "spreadsheet's error",
		"x,y,z\nm,m,s\n1,2,3\n":              "the units of x, y and z",
		"one 2 3\n4 5 6\n":                   "line 1: expected a number",
		"# N E Z\n1 2 3\n":                   "may not come first",
		"# y_map x_map z_map\n# by a scanner\n1 2 3\n": "may not come first",
		"# time x_map y_map z_map\n# ----\n1 2 3 4\n":  "may not come first",
		"# lat lon alt\n47 8 3\n":                      "degrees",
		"1,234.5, 2,345.6, 3.0\n":                      "decimals or thousands",
		"1,234;5;6\n":                                  "decimals or thousands",
		"1,234;5.5;6\n0,5;1;1\n":                       "decimals or thousands",
		"1 2 3\n1 2 three\n":                           "line 2: expected a number",
	})
}

func TestColumnsThatMayNotBeXYZAreWarnedOf(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"1 7 7 7\n2 5 5 5\n3 6 6 6\n":                    "rises all through",
		"1,5,2,25,0,5\n0,5,3,25,3,5\n":                   "decimal commas",
		"1 7 7 7\n1 5 5 5\n2 6 6 6\n":                    "rises all through",
		"100,00,20,0,00\n100,00,20,0,25\n":               "decimal commas",
		"# x y depth\n1 2 3\n":                           "upside down",
		"# y x level\n1 2 3\n":                           "heads them",
		"# x(km) y(km) h(km)\n1 2 3\n":                   `the unit "km"`,
		"# units: feet\nx y z\n1 2 3\n":                  `the unit "feet"`,
		"# Long wall scan\n# x_map y_map z_map\n1 2 3\n": "[]",
		"# Points in metres\n# cells of 5 cm\n1 2 3\n":   "[]",
		"# a b c d\n1 2 3 4\n":                           "heads them",
		"3 7 7 7\n2 5 5 5\n3 6 6 6\n":                    "[]",
	} {
		if got := fmt.Sprint(ft.Must(t, Decode, text).Warnings); !strings.Contains(got, want) {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func TestAgreesWithPCL(t *testing.T) {
	t.Parallel()
	const text = "0.125 -2e1 3\n4\t5.5  6\n"
	from, to := filepath.Join(t.TempDir(), "a.xyz"), filepath.Join(t.TempDir(), "a.pcd")
	ft.Write(t, from, text)
	ft.Run(t, "pcl_xyz2pcd", from, to)
	ft.SamePoints(t, ft.Must(t, Decode, text).Points, ft.Must(t, pcd.Decode, ft.Read(t, to)).Points, 0)
}

func FuzzDecode(f *testing.F) { ft.Fuzz(f, Decode, spellings...) }
