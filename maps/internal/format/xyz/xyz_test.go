package xyz

import (
	"path/filepath"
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
	"1\n1.5 2 3 -900\n1\n4 5 -6 -900\n",
}

func TestEverySpellingGivesTheSamePoints(t *testing.T) {
	for _, text := range spellings {
		ft.SamePoints(t, ft.Must(t, Decode, text).Points, ft.Points(1.5, 2, 3, 4, 5, -6), 0)
		if !Detect([]byte(text)) {
			t.Errorf("%q is not detected", text)
		}
	}
}

func TestHeadingsGiveUnits(t *testing.T) {
	if unit := ft.Must(t, Decode, "x_mm,Y (mm),z[ft]\n1,2,3\n").Unit; unit.X != 0.001 || unit.Y != 0.001 || unit.Z != 0.3048 {
		t.Errorf("the unit is %v", unit)
	}
}

func TestRefusals(t *testing.T) {
	ft.Refuses(t, Decode, map[string]string{
		"1 2 3 4\n5 6 7":          "line 2: expected 4 numbers, not 3",
		"1 2 3\n5":                "line 2: expected 3 numbers, not 1",
		"1 2\n":                   "expected 3 numbers",
		"3\n1 2 3\n":              "lacks 2",
		"1\n1 2 3\n4 5 6\n":       "more than its header counts",
		"x y z\n1 2 3 4\n":        "expected 3 numbers",
		"x,y,z,radius\n1,2,3,4\n": `"radius" may be a size`,
		"x,y,z,r\n1,2,3,4\n":      "may be a radius",
		"x_ft,y,z\n1,2,3\n":       "only some",
		"1,234;5;6\n":             "decimals or thousands",
		"1,234;5.5;6\n0,5;1;1\n":  "decimals or thousands",
		"1 2 3\n1 2 three\n":      "line 2: expected a number",
	})
}

func TestAgreesWithPCL(t *testing.T) {
	const text = "0.125 -2e1 3\n4\t5.5  6\n"
	from, to := filepath.Join(t.TempDir(), "a.xyz"), filepath.Join(t.TempDir(), "a.pcd")
	ft.Write(t, from, text)
	ft.Run(t, "pcl_xyz2pcd", from, to)
	ft.SamePoints(t, ft.Must(t, Decode, text).Points, ft.Must(t, pcd.Decode, ft.Read(t, to)).Points, 0)
}

func FuzzDecode(f *testing.F) { ft.Fuzz(f, Decode, spellings...) }
