package esri

import (
	"fmt"
	"image"
	"io"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

const sample = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n1 2.5 3\n4 -1 6\n"

func decode(text string) (*raster.Raster, []float32, error) {
	r, err := Decode(func() io.Reader { return strings.NewReader(text) }, int64(len(text)))
	if err != nil {
		return nil, nil, err
	}
	cells, _, err := r.Elevations(image.Rect(0, 0, r.Columns, r.Rows))
	return r, cells, err
}

func TestSpellings(t *testing.T) {
	t.Parallel()
	for _, edit := range [][]string{
		{}, {"ncols", "NCOLS", " ", "\t "}, {"2.5", "2,5"}, {"3\n4", "3 4", "6\n", "\n6"}, {"cellsize 10", "dx 10\ndy 10"},
		{"xllcorner 100", "xllcenter 105", "yllcorner 200", "yllcenter 205"}, {"-1", "nan"}, {"NODATA_value -1\n", "", "-1", "-9999"},
		{"value -1", "value -3.4028234663852885981e+38", "-1 6", "-3.402823466e+38 6"},
	} {
		text := strings.NewReplacer(edit...).Replace(sample)
		r, cells, err := decode(text)
		if err != nil || !Detect(text) {
			t.Fatalf("%q: %v", edit, err)
		}
		if got := fmt.Sprint(r.Corner.X, r.Corner.Y, r.Across.X, r.Down.Y, cells); got != "100 220 10 -10 [1 2.5 3 4 NaN 6]" {
			t.Errorf("%q: got %s", edit, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]string{
		{" 6\n", "", "ends in row 2 of 2"},
		{"6\n", "6 7", `"7" follows`},
		{"2.5", "high", `row 1, column 2: "high" is not a number`},
		{"nrows 2", "nrows 2000000", "cannot hold"},
		{"nrows 2", "nrows 1e18", "limit"},
		{"cellsize 10", "cellsize -10", "above zero"},
		{"cellsize 10", "cellsize 10\nzunits feet", `"zunits" is neither`},
		{"yllcorner 200", "", "yllcorner"},
		{"nrows 2", "ncols 2", "twice"},
		{"1 2.5 3\n4 -1 6\n", "", "no cells"},
	} {
		if _, _, err := decode(strings.Replace(sample, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v", c[1], err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		if r, cells, err := decode(text); err == nil && len(cells) != r.Columns*r.Rows {
			t.Fatalf("%d cells for %d × %d", len(cells), r.Columns, r.Rows)
		}
	})
}
