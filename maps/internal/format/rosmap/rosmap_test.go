package rosmap

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

const (
	settings = "image: a\nresolution: 0.05\norigin: [1, -2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
	// Black and map_saver's grey are above its white and a darker grey.
	pgm = "P5\n# CREATOR: map_saver\n2 2\n255\n\x00\xCD\xFE\x64"
)

func decoder(text string) func(*io.SectionReader) (*Map, error) {
	return func(file *io.SectionReader) (*Map, error) {
		return Decode("map.yaml", []byte(text), func(string) (*io.SectionReader, error) { return file, nil })
	}
}

func asPNG(pixels ...color.NRGBA) string {
	img := image.NewNRGBA(image.Rect(0, 0, len(pixels), 1))
	for x, c := range pixels {
		img.SetNRGBA(x, 0, c)
	}
	var b bytes.Buffer
	_ = png.Encode(&b, img) // memory gives no error
	return b.String()
}

var translucent = asPNG(color.NRGBA{255, 255, 255, 255}, color.NRGBA{255, 255, 255, 250}, color.NRGBA{205, 205, 205, 255}, color.NRGBA{}, color.NRGBA{0, 255, 0, 255})

func TestCells(t *testing.T) {
	t.Parallel()
	const f, u, o = Free, Unknown, Occupied
	for _, c := range []struct {
		settings, image string
		want            []State
	}{
		{settings, pgm, []State{f, u, o, u}},
		{settings, strings.ReplaceAll(pgm, "\n", "\r\n"), []State{f, u, o, u}},
		{settings, "P2 2 2 100 0 80 # a comment\n 99 39", []State{f, u, o, u}},
		{settings, "P5 1 2 65535\n\x00\xFF\xFF\x00", []State{f, o}},
		{settings, "P6 2 1 255\n\xFF\x00\x00\xFF\xFF\x00", []State{o, u}},
		{settings, "P1 2 2 1000", []State{f, f, o, f}},
		{settings, "P4 2 2\n\x80\x00", []State{f, f, o, f}},
		{strings.Replace(settings, "negate: 0", "negate: true", 1), pgm, []State{o, u, f, o}},
		{strings.Replace(settings, "0.196", "0.25", 1), pgm, []State{f, u, o, f}},
		{settings + "mode: scale", pgm, []State{f, o, o, o}},
		{settings + "mode: Raw", pgm, []State{u, o, f, u}},
		{settings, translucent, []State{f, u, u, o, o}},
		{settings + "mode: scale", translucent, []State{f, u, o, u, o}},
	} {
		if m := ft.Must(t, decoder(c.settings), c.image); !slices.Equal(m.Cells, c.want) || m.Origin.Y != -2 || !Detect([]byte(c.settings)) {
			t.Errorf("%q with %q: got %v, want %v", c.image, c.settings, m.Cells, c.want)
		}
	}
	ft.RefusesEveryCut(t, decoder(settings), pgm, 0)
	ft.RefusesEveryCut(t, decoder(settings), translucent, 0)
}

func TestRefusals(t *testing.T) {
	huge := []byte(translucent)
	copy(huge[16:], "\x00\x00\x27\x10\x00\x00\x27\x10")
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	ft.Refuses(t, decoder(settings), map[string]string{
		"P5 10000 10000 255\n1234": "promises 10000 × 10000",
		"P2 10000 10000 255\n1 2":  "promises 10000 × 10000",
		string(huge):               "promises 10000 × 10000",
		"GIF89a":                   "not a PGM",
	})
	for text, want := range map[string]string{
		strings.Replace(settings, "negate: 0\n", "", 1): "negate",
		strings.Replace(settings, "0.65", "65", 1):      "no pixel can be occupied",
		strings.Replace(settings, "0.05", "0", 1):       "resolution",
		settings + "mode: binary":                       "trinary, scale and raw",
	} {
		ft.Refuses(t, decoder(text), map[string]string{pgm: want})
	}
}

func TestRealMapsInEveryImageFormat(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][4]int{"depot": {604, 307, 5947, 1}, "warehouse": {1006, 1674, 30951, 0}, "tb3_sandbox": {384, 384, 870, 0}} {
		path, decode := sharedtest.Path(t, "data/rosmaps/"+name+".pgm"), decoder(ft.Read(t, sharedtest.Path(t, "data/rosmaps/"+name+".yaml")))
		m := ft.Must(t, decode, ft.Read(t, path))
		occupied := slices.DeleteFunc(slices.Clone(m.Cells), func(s State) bool { return s != Occupied })
		if got := [4]int{m.Width, m.Height, len(occupied), len(m.Warnings)}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
		if name != "tb3_sandbox" {
			continue
		}
		t.Run("as GDAL writes it", func(t *testing.T) {
			for _, args := range []string{"-of PNG", "-of BMP", "-of BMP -b 1 -b 1 -b 1", "-of PNG -ot UInt16 -scale 0 255 0 65535", "-of PNM -ot UInt16 -scale 0 255 0 65535"} {
				other := filepath.Join(t.TempDir(), "other")
				ft.Run(t, "gdal_translate", append(strings.Fields(args), path, other)...)
				if !slices.Equal(ft.Must(t, decode, ft.Read(t, other)).Cells, m.Cells) {
					t.Errorf("%s gives other cells", args)
				}
			}
		})
	}
}

func FuzzDecode(f *testing.F) {
	bitmap := "BM" + ft.Bytes[uint32](58, 0, 54, 40, 1, 1, 1|24<<16, 0, 4, 0, 0, 0, 0) + "\x00\x00\x00\x00"
	for _, picture := range []string{pgm, "P3 1 1 9 1 2 3", "P4 2 2\n\x80\x00", translucent, bitmap} {
		f.Add(settings+"mode: scale", []byte(picture))
	}
	f.Fuzz(func(t *testing.T, text string, picture []byte) {
		m, err := decoder(text)(ft.File(string(picture)))
		if err == nil && (len(m.Cells) != m.Width*m.Height || slices.Max(m.Cells) > Occupied || !(m.Resolution > 0)) {
			t.Fatalf("%d × %d cells of %v m", m.Width, m.Height, m.Resolution)
		}
	})
}
