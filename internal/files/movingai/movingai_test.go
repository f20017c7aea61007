package movingai

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

const (
	grid           = "type octile\nheight 2\nwidth 4\nmap\n.@T.\nWSGO\n"
	voxels         = "voxel 4 2 2\n2 0 1\n1 0 1\n1 0 1\n3 1 0\n"
	freeVoxels     = "rev_voxel 4 2 1\n1 0 0\n3 0 0\n"
	gridScenarios  = "version 1\n3\tmy maps/a.map\t4\t2\t0\t0\t2\t1\t2.41\n"
	voxelScenarios = "version 1\nb.3dmap\n1 2 3 4 5 6 5.2 1.0\n"
)

func TestDecode(t *testing.T) {
	for text, want := range map[string]Map{
		grid:       {true, [3]int{4, 2, 1}, []Run{{Cell{1, 0, 0}, 2}, {Cell{0, 1, 0}, 1}, {Cell{3, 1, 0}, 1}}},
		voxels:     {false, [3]int{4, 2, 2}, []Run{{Cell{3, 1, 0}, 1}, {Cell{1, 0, 1}, 2}}},
		freeVoxels: {false, [3]int{4, 2, 1}, []Run{{Cell{0, 0, 0}, 1}, {Cell{2, 0, 0}, 1}, {Cell{0, 1, 0}, 4}}},
	} {
		if got, err := Decode([]byte(text)); err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestDecodeScenarios(t *testing.T) {
	for text, want := range map[string]Problem{
		gridScenarios:  {Map: "my maps/a.map", Planar: true, Goal: Cell{2, 1, 0}, Length: 2.41, Bucket: 3, Size: [2]int{4, 2}},
		voxelScenarios: {Map: "b.3dmap", Start: Cell{1, 2, 3}, Goal: Cell{4, 5, 6}, Length: 5.2},
	} {
		if got, err := DecodeScenarios([]byte(text)); err != nil || !slices.Equal(got, []Problem{want}) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		strings.TrimSuffix(grid, "WSGO\n"):         "cut short",
		strings.TrimSuffix(grid, "O\n"):            "line 6: the row has 3 cells",
		grid + "....\n":                            "more rows",
		strings.Replace(grid, "T", "#", 1):         "no terrain",
		strings.Replace(grid, "2", "9999999", 1):   "whole number",
		"voxel 4 2 2\n4 0 0\n":                     "outside",
		"voxel 4 2 2\n1 0":                         "expected 3 numbers",
		"rev_voxel 9 100000 100000\n":              "limit",
		"version 1\n":                              "no problem",
		"version 1\n0 a.map 4 2 0 0 2 1 NaN\n":     "a length",
		"version 1\nb.3dmap\n1 2 3 4 5 -6 5.2 1\n": "whole number",
	} {
		_, err := Decode([]byte(text))
		if DetectScenarios([]byte(text)) {
			_, err = DecodeScenarios([]byte(text))
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func (m *Map) blocks(c Cell) bool {
	at, found := slices.BinarySearchFunc(m.Blocked, c, func(r Run, c Cell) int { return compare(r.Start, c) })
	if found || at == 0 {
		return found
	}
	r := m.Blocked[at-1]
	return r.Start[1] == c[1] && r.Start[2] == c[2] && c[0] < r.Start[0]+r.Length
}

// With two axes swapped or one reversed, some of these thousands of cells would be blocked.
func TestPublishedProblemsStartAndEndInFreeCells(t *testing.T) {
	for name, ending := range map[string]string{"Berlin_0_256.map": ".scen", "brc202d.map": ".scen", "maze512-1-0.map": ".scen", "Complex.3dmap": ".3dscen"} {
		read := func(name string) []byte {
			text, err := textfile.Read(sharedtest.Path(t, "data/movingai/"+name), 1<<24)
			if err != nil {
				t.Fatal(err)
			}
			return text
		}
		m, err := Decode(read(name))
		if err != nil {
			t.Fatal(name, err)
		}
		problems, err := DecodeScenarios(read(name + ending))
		if err != nil || len(problems) < 900 || len(m.Blocked) < 900 {
			t.Fatalf("%s: %d problems, %d runs, %v", name, len(problems), len(m.Blocked), err)
		}
		for _, p := range problems {
			if !m.Contains(p.Start) || !m.Contains(p.Goal) || m.blocks(p.Start) || m.blocks(p.Goal) || p.Planar != m.Planar {
				t.Fatalf("%s: %+v does not fit the map", name, p)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{grid, voxels, freeVoxels, gridScenarios, voxelScenarios} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if problems, err := DecodeScenarios(text); err == nil && len(problems) == 0 {
			t.Fatal("no problem and no error")
		}
		m, err := Decode(text)
		if err != nil {
			return
		}
		for i, r := range m.Blocked {
			if r.Length < 1 || !m.Contains(r.Start) || r.Start[0]+r.Length > m.Size[0] || i > 0 && compare(m.Blocked[i-1].Start, r.Start) >= 0 {
				t.Fatalf("run %d is %v, in %v", i, r, m.Size)
			}
		}
	})
}
