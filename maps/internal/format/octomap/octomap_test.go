package octomap

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
)

var (
	// The root's last child has a free first child, and an occupied one above it in y and z.
	compact = compactTitle + "\n# a comment\nid OcTree\nsize 4\nres 0.1\ndata\n\x00\xC0\x01\x20"
	full    = fullTitle + "\nid ColorOcTree\nsize 4\nres 0.1\ndata\n" + node(1, 0x80) + node(1, 0x41) + node(-0.1, 0) + node(0, 0)
)

func node(logOdds float32, children uint8) string {
	return ft.Bytes(logOdds) + "rgb" + ft.Bytes(children)
}

func leaves(t *Tree) (all []Leaf) {
	t.Leaves(func(l Leaf) { all = append(all, l) })
	return all
}

func TestDecode(t *testing.T) {
	t.Parallel()
	const n = 1 << 14
	for _, content := range []string{compact, full} {
		if got, want := leaves(ft.Must(t, Decode, content)), []Leaf{{[3]int{}, n, false}, {[3]int{0, n, n}, n, true}}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		ft.RefusesEveryCut(t, Decode, content, 0)
	}
}

func TestRefusals(t *testing.T) {
	ft.Refuses(t, Decode, map[string]string{
		strings.Replace(compact, "size 4", "size 90000000", 1): "promises 90000000 nodes",
		strings.Replace(compact, "size 4", "size 5", 1):        "counts 5 nodes",
		strings.Replace(compact, "0.1", "nan", 1):              "resolution",
		strings.Replace(full, "Color", "Counting", 1):          `"CountingOcTree"`,
		compact + "more": "more than its header counts",
		compactTitle + "\nid OcTree\nsize 40\nres 1\ndata\n" + strings.Repeat("\x03\x00", 40): "deeper",
	})
}

func TestARealMapAgreesWithOctoMapsTools(t *testing.T) {
	t.Parallel()
	content := ft.Read(t, sharedtest.Path(t, "data/octomap/geb079.bt"))
	tree := ft.Must(t, Decode, content)
	all := leaves(tree)
	occupied := slices.DeleteFunc(slices.Clone(all), func(l Leaf) bool { return !l.Occupied })
	if len(occupied) != 143729 || tree.Resolution != 0.08 {
		t.Fatalf("%d occupied leaves at %v m", len(occupied), tree.Resolution)
	}
	path := filepath.Join(t.TempDir(), "map.bt")
	ft.Write(t, path, content)
	ft.Run(t, "convert_octree", path, path+".ot")
	if !slices.Equal(leaves(ft.Must(t, Decode, ft.Read(t, path+".ot"))), all) {
		t.Error("the full tree differs from the compact one")
	}
	ft.Run(t, "bt2vrml", path)
	cubes := strings.Split(ft.Read(t, path+".wrl"), "Transform { translation ")[1:]
	if len(cubes) != len(occupied) {
		t.Fatalf("bt2vrml has %d cubes", len(cubes))
	}
	size := regexp.MustCompile(`size (\S+)`)
	for i := 0; i < len(cubes); i += 13 {
		var got [4]float64
		if _, err := fmt.Sscan(size.FindStringSubmatch(cubes[i])[1]+" "+cubes[i], &got[3], &got[0], &got[1], &got[2]); err != nil {
			t.Fatal(err)
		}
		l := occupied[i]
		for k, cells := range []int{2*l.Corner[0] + l.Size, 2*l.Corner[1] + l.Size, 2*l.Corner[2] + l.Size, 2 * l.Size} {
			if !(math.Abs(got[k]-float64(cells)*0.04) < 1e-4) {
				t.Fatalf("cube %d is %v in bt2vrml, and %v here", i, got, l)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(compact))
	f.Add([]byte(full))
	f.Fuzz(func(t *testing.T, data []byte) {
		tree, err := Decode(ft.File(string(data)))
		if err != nil {
			return
		}
		volume := 0
		for _, l := range leaves(tree) {
			if volume += l.Size * l.Size * l.Size; l.Size < 1 || (l.Corner[0]+rootSize/2)%l.Size != 0 || volume > rootSize*rootSize*rootSize {
				t.Fatalf("the leaf %v", l)
			}
		}
	})
}
