package maps

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// These files were each misread, or refused, by some reader of maps.
func TestFilesThatAreEasilyMisread(t *testing.T) {
	t.Parallel()
	const usFoot = 1200.0 / 3937
	for name, want := range map[string]struct {
		size          r3.Vector
		read          int
		note, warning string
	}{
		"towgs84.las":               {xyz(0, 20, 10), 861, "a spacing of 0.5 m", ""},
		"liblas-wkt-feet.las":       {xyz(0, 4*usFoot, 3*usFoot), 221, "0.3048006 m", "no unit for z"},
		"vertical-user-defined.las": {xyz(0, 4, 3), 221, "a spacing of 0.25 m", "z is taken in metres"},
		"rostopic.xyz":              {xyz(1, 1, 1), 2, "", ""},
		"commas.xyz":                {xyz(3, 1, 3), 2, "", ""},
		"far-outlier.pcd":           {xyz(0, 4, 3), 222, "a spacing of 0.25 m", ""},
		"float-max.pcd":             {xyz(0, 4, 3), 222, "1 point with no position", ""},
		"width-zero.pcd":            {xyz(0, 4, 3), 221, "", ""},
		"count-3.0.gltf":            {xyz(4, 0, 3), 1, "", ""},
		"no-position.gltf":          {xyz(4, 0, 3), 1, "", "no POSITION"},
		"tank.geojson":              {xyz(84, 84, 60), 1, "", ""},
	} {
		s := importCase(t, name)
		file, warnings := s.Summary.Files[0], strings.Join(s.Summary.Warnings(), "\n")
		if size := s.Region.Max.Sub(s.Region.Min); !(size.Distance(want.size) < 1e-6) || file.Read != want.read ||
			!strings.Contains(fmt.Sprint(file.Notes), want.note) || !strings.Contains(warnings, want.warning) || (warnings == "") != (want.warning == "") {
			t.Errorf("%s: got %+v", name, s.Summary)
		}
	}
	importCase(t, "rostopic.xyz").wantHeld("cloud", xyz(10.5, 20.5, 3.5))
	importCase(t, "commas.xyz").wantHeld("cloud", xyz(1.5, 2.25, 0.5))
	importCase(t, "pink.yaml").wantHeld("unknown space", xyz(3.05, 2, 0))
	for name, want := range map[string]string{"mercator-3395.las": "stretches lengths", "negative-scale-y.tif": "negative in y", "inf.obj": "not finite"} {
		if _, err := Load("testdata/cases/"+name, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestACodeAloneGivesAGridsUnit(t *testing.T) {
	t.Parallel()
	s := importCase(t, "feet-geotiff11.tif")
	s.wantNote(Warning, 1, "taken as metres, the taller reading")
	if width := s.Region.Max.X - s.Region.Min.X; !(60.96 <= width && width < 61.16) { // each side is rounded outward to 0.1 m
		t.Errorf("it is %v m wide", width)
	}
}

func TestAProjectionBesideAFileIsRead(t *testing.T) {
	t.Parallel()
	const mercator = `PROJCS["m",PROJECTION["Mercator_2SP"],UNIT["metre",1]]`
	rows, _ := wallRows()
	for name, text := range map[string]string{"a.xyz": rows, "a.obj": boxOBJ, "a.asc": slope(0, 5e6, 10), "a.csv": "x,y,radius\n100,1e7,1\n"} {
		folder := t.TempDir()
		path := filepath.Join(folder, name)
		writeFile(t, path, text)
		for prj, want := range map[string]string{mercator: "stretches lengths", "EPSG:6931": "stretches lengths here", "EPSG:2263": ""} {
			writeFile(t, filepath.Join(folder, "a.prj"), prj)
			switch result, err := Load(path, Options{}); {
			case prj == "EPSG:6931" && name != "a.asc" && name != "a.csv": // these lie at its origin, where it is true
			case want != "":
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%s in %s: got %v", name, prj, err)
				}
			case err != nil || !(result.Summary.RegionMax[0] < map[string]float64{"a.xyz": 1.53, "a.obj": 1.22, "a.asc": 61.1, "a.csv": 31.6}[name]):
				t.Errorf("%s in feet: got %+v, %v", name, result, err)
			}
		}
	}
}

func TestAGridIsJudgedWhereTheMapLies(t *testing.T) {
	t.Parallel()
	grid := func(method, parameter, axes string) string {
		return fmt.Sprintf(`PROJCS["g",PROJECTION[%q],PARAMETER[%s],UNIT["metre",1]%s]`, method, parameter, axes)
	}
	trueAt60 := grid("Mercator_2SP", `"standard_parallel_1",60`, "")
	for _, c := range []struct {
		prj              string
		north            float64
		warning, refusal string
	}{
		{"EPSG:3002", 350_000, "", ""},
		{trueAt60, 4_200_000, "", ""},
		{trueAt60, 5_000_000, "", "stretches lengths"},
		{"EPSG:3395", 8_400_000, "", "stretches lengths"},
		{grid("Hotine_Oblique_Mercator", `"scale_factor",2`, ""), 1000, "", "stretches lengths"},
		{"EPSG:5513", 743_000, "mirror image", ""},
		{"EPSG:5514", -1_043_000, "", ""},
		{grid("Transverse_Mercator", `"scale_factor",1`, `,AXIS["w",WEST],AXIS["n",NORTH]`), 1000, "mirror image", ""},
	} {
		for name, text := range map[string]string{
			"a.xyz": fmt.Sprintf("0 %.0f 0\n1 %.0[1]f 1\n", c.north), "a.asc": slope(0, c.north, 10),
			"a.csv": fmt.Sprintf("x,y,radius,height\n0,%.0f,1,5\n", c.north),
		} {
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, name), text)
			writeFile(t, filepath.Join(folder, "a.prj"), c.prj)
			result, err := Load(filepath.Join(folder, name), Options{})
			if (err != nil) != (c.refusal != "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
				t.Errorf("%s in %s: got %v", name, c.prj, err)
			} else if err == nil {
				got := strings.Join(result.Summary.Warnings(), "\n")
				if !strings.Contains(got, c.warning) || (got == "") != (c.warning == "") {
					t.Errorf("%s in %s: got %q", name, c.prj, got)
				}
			}
		}
	}
}

func TestAProjectionThatIsNotUnderstoodIsWarnedOf(t *testing.T) {
	t.Parallel()
	rows, _ := wallRows()
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "a.xyz"), rows)
	writeFile(t, filepath.Join(folder, "a.prj"), "Projection UTM\nZone 32\nUnits METERS\n")
	importFiles(t, Options{}, filepath.Join(folder, "a.xyz")).wantNote(Warning, 1, ".prj beside it is not understood")
}

func TestAGeometryInAMercatorIsRefused(t *testing.T) {
	t.Parallel()
	opts := Options{Columns: []Column{{Role: RoleGeometry, Heading: "wkt", Unit: Metre}}}
	wantRefusal(t, "stretches lengths", opts, "wkt,height\n\"SRID=3857;LINESTRING (0 8000000, 9 8000000)\",5\n")
}

// The wall is at y = 5403600.24, which single precision, and six or seven digits, cannot hold.
func TestRoundedNumbersAreGrown(t *testing.T) {
	t.Parallel()
	const north = 5403600.24
	var points []r3.Vector
	for i := range 41 * 21 {
		points = append(points, xyz(512700+float64(i%41)*0.05, north, 300+float64(i/41)*0.05))
	}
	single := func(x float64) float64 { return float64(float32(x)) }
	exact := func(x float64) float64 { return x }
	text := func(format string, round func(float64) float64) string {
		var b strings.Builder
		for _, p := range points {
			fmt.Fprintf(&b, strings.Repeat(format+" ", 3)+"\n", round(p.X), round(p.Y), round(p.Z))
		}
		return b.String()
	}
	packed := func(size int, round func(float64) float64, points ...r3.Vector) string {
		var data []byte
		for _, p := range points {
			for _, x := range []float64{p.X, p.Y, p.Z} {
				if size == 4 {
					data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x)))
				} else {
					data = binary.LittleEndian.AppendUint64(data, math.Float64bits(round(x)))
				}
			}
		}
		return string(data)
	}
	pcd := func(size int, data string) string {
		return fmt.Sprintf("FIELDS x y z\nSIZE %[1]d %[1]d %[1]d\nTYPE F F F\nPOINTS 861\nDATA %s\n", size, data)
	}
	const ply = "ply\nformat binary_little_endian 1.0\nelement vertex 861\nproperty float x\nproperty float y\nproperty float z\nend_header\n"
	opts := Options{Spacing: 0.05}
	for _, file := range []string{
		pcd(4, "binary") + packed(4, single, points...), pcd(8, "binary") + packed(8, single, points...), ply + packed(4, single, points...),
		pcd(4, "ascii") + text("%.8g", single), text("%.6f", single), text("%.3f", single), text("%.6g", exact), text("%.7g", exact), text("%e", exact),
	} {
		s := mustImport(t, opts, file)
		s.wantNote(Warning, 1, "each point is grown")
		s.wantHeld("cloud", points[0], points[430], points[860])
	}
	for _, file := range []string{pcd(8, "binary") + packed(8, exact, points...), pcd(4, "ascii") + text("%.2f", exact), text("%.3f", exact)} {
		s := mustImport(t, opts, file)
		if s.wantHeld("", xyz(512701, north+0.15, 300.5)); s.Summary.Warnings() != nil {
			t.Errorf("%.80q: got %q", file, s.Summary.Warnings())
		}
	}

	corners := []r3.Vector{points[0], points[40], points[860]}
	stl := strings.Repeat("\x00", 80) + "\x01\x00\x00\x00" + strings.Repeat("\x00", 12) + packed(4, single, corners...) + "\x00\x00"
	gltf := `{"asset": {"version": "2.0"}, "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "bufferViews": [{"byteLength": 36}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
		"buffers": [{"byteLength": 36, "uri": "data:;base64,` + base64.StdEncoding.EncodeToString([]byte(packed(4, single, corners...))) + `"}]}`
	for _, file := range []string{stl, gltf, "v 512700 5.4036e+06 300\nv 512702 5.4036e+06 300\nv 512702 5.4036e+06 301\nf 1 2 3\n"} {
		s := mustImport(t, Options{Body: &r3.Vector{X: 4, Y: 4, Z: 4}, Clearance: &r3.Vector{X: 1, Y: 0.5, Z: 0}}, file)
		s.wantNote(Warning, 1, "body is grown")
		// The body is far larger than the clearance, so only it can make room for a mesh that is 0.25 m off.
		if kept := collision.NewKeepout(collision.Envelope{}, s.Body, s.Clearance).Bounds(); !(kept.Max.Y >= 2.25) {
			t.Errorf("%.40q: only %v is kept clear", file, kept)
		}
		// In every direction, the new ellipsoid reaches 0.25 m beyond the one that was asked for.
		for angle := 0.0; angle < 2; angle += 0.1 {
			sin, cos := math.Sincos(angle)
			if c := s.Clearance; !(math.Hypot(c.X*cos, c.Z*sin) >= math.Abs(cos)+0.25 && c.Y >= 0.75) {
				t.Fatalf("%.40q: the clearance is %v", file, c)
			}
		}
	}
	mustImport(t, Options{}, "x,y,radius\n512700,5.4036E+06,1\n").wantNote(Warning, 1, "may have shortened")
}

func TestRaysWithNoReturnCanBeDropped(t *testing.T) {
	t.Parallel()
	s := importCase(t, "no-return-zeros.pcd")
	s.wantHeld("cloud", r3.Vector{})
	s.wantNote(Assumed, 1, "Options.DropZeros")
	s = importFiles(t, Options{DropZeros: true}, "testdata/cases/no-return-zeros.pcd")
	s.wantHeld("", r3.Vector{})
	s.wantNote(Skipped, 1, "300 points at (0, 0, 0)")
}

func TestAStrayPointIsSolidWhereItCanBeTouched(t *testing.T) {
	t.Parallel()
	rows, _ := wallRows()
	rows += rows + "9000 1 1\n5 1 -70000\n"
	s := mustImport(t, Options{}, rows)
	s.wantNote(Skipped, 2, "far from all the rest")
	s.wantRegion(xyz(5, 0, 0), xyz(5, 4, 2))
	s = mustImport(t, Options{Start: XYZ(0, 0, 1), Goals: []Place{XYZ(8990, 0, 1)}}, rows)
	s.wantHeld("stray point", xyz(9000, 1, 1))
	s.wantNote(Assumed, 1, "a spacing of 0.1 m")
}

func TestASurfaceFarFromTheRestIsNoStray(t *testing.T) {
	t.Parallel()
	for _, gap := range []int{1, 6} {
		var rows strings.Builder
		for i := range 660 {
			x, y := 5, i/6
			if y >= 100 {
				x, y = 9000, y-100
			}
			fmt.Fprintln(&rows, x, y*gap, i%6*gap)
		}
		s := mustImport(t, Options{}, "//X Y Z\n"+rows.String()+"5 1 -70000\n")
		s.wantHeld("cloud", xyz(9000, 4.5, 2.5).Add(xyz(0, 4.5, 2.5).Mul(float64(gap-1))))
		s.wantNote(Skipped, 1, "far from all the rest")
		if s.Region.Max.X < 9000 {
			t.Errorf("the region is %v", s.Region)
		}
	}
}

func TestAKeyThatMayBeASizeIsReadOrNamed(t *testing.T) {
	t.Parallel()
	const point, line = `{"type": "Point", "coordinates": [8, 47]}`, `{"type": "LineString", "coordinates": [[8, 47], [8, 47.001]]}`
	for _, c := range []struct {
		tags, geometry string
		across         float64
		named          string
	}{
		{`"natural": "tree", "diameter": "800"`, point, 10, ""},
		{`"natural": "tree", "diameter": "14 m"`, point, 14, ""},
		{`"man_made": "silo", "width": "2", "diameter": "30"`, point, 30, ""},
		{`"man_made": "pipeline", "diameter": "1400"`, line, 1.4, ""},
		{`"man_made": "silo", "width": "2", "length": "80"`, point, 2, "length"},
		{`"man_made": "silo", "circumference": "264"`, point, 10, "circumference"},
		{`"man_made": "silo", "no_fly_radius": 42`, point, 10, "no_fly_radius"},
		{`"man_made": "silo", "radius_class": 42`, point, 10, "radius_class"},
		{`"man_made": "silo", "source_diameter": 42`, point, 10, "source_diameter"},
		{`"man_made": "silo", "source:width": "survey of 2019"`, point, 10, ""},
		{`"man_made": "silo", "rotation_radius": 42`, point, 84, "rotation_radius"},
		{`"man_made": "silo", "buffer_width": 42`, point, 84, "buffer_width"},
		{`"man_made": "silo", "system_radius": 42`, point, 84, "system_radius"},
		{`"man_made": "silo", "diameter_top": 42`, point, 42, `"diameter_top" may be a size`},
		{`"man_made": "silo", "radius": {"value": 0.1, "unit": "km"}`, point, 200, "radius_value"},
		{`"man_made": "silo", "radiusKm": 0.1`, point, 200, "radiuskm"},
		{`"man_made": "silo", "Диаметр": 42`, point, 42, "диаметр"},
		{`"barrier": "wall", "breedte": 4`, line, 4, "breedte"},
	} {
		s := mustImport(t, Options{}, collection(featureOf(`"id": "node/1", `+c.tags, c.geometry)))
		extent, _ := geom.Bounds(s.Obstacles[0].Shape)
		warnings := strings.Join(s.Summary.Warnings(), "\n")
		if !(math.Abs(extent.X.Length()-c.across) < 0.01) || !strings.Contains(warnings, c.named) || (warnings == "") != (c.named == "") {
			t.Errorf("%s: it is %v m across, with %q", c.tags, extent.X.Length(), warnings)
		}
	}
}

func TestAWaypointsAltitudeMayStandBesideItsParameters(t *testing.T) {
	t.Parallel()
	if s := importCase(t, "null-alt.plan"); len(s.Via) != 1 || s.Via[0].Min.Z != 40 {
		t.Errorf("got %+v", s.Via)
	}
}
