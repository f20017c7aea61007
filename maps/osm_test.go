package maps

import (
	"fmt"
	"testing"
)

func TestYard(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, sampleText(t, "yard.osm"))
	s.wantSolid(true, [3]float64{47.0001, 8.0009, 19}, [3]float64{47.0009, 8.0001, 19}, [3]float64{47.0015, 8.0005, 2})
	s.wantSolid(false, [3]float64{47.0005, 8.0005, 1}, [3]float64{47.0001, 8.0009, 21}, [3]float64{47.002, 8.002, 1})
	s.wantNote(Skipped, 1, "on the ground by its tags")
	s.wantNote(Skipped, 1, "no multipolygon")
	if len(s.Obstacles) != 2 || s.Obstacles[1].Name != "Yard & court (relation/30)" {
		t.Errorf("got %+v", s.Obstacles)
	}
}

func TestAnExtractThatLacksSomethingSaysSo(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{}, edited(t, "yard.osm", `<node id="4" lat="47.001" lon="8"/>`, "")).wantNote(Warning, 1, "not all in the file")
	mustImport(t, Options{}, edited(t, "yard.osm", "</osm>", "<remark>runtime error: Query timed out</remark></osm>")).wantNote(Warning, 1, "timed out")
	wantRefusal(t, "unexpected EOF", Options{}, edited(t, "yard.osm", "</osm>", ""))
	wantRefusal(t, `line 5: ("147", "8.001") is not a latitude`, Options{}, edited(t, "yard.osm", `"2" lat="47"`, `"2" lat="147"`))
}

func TestAnExportSaysWhereItIsWhole(t *testing.T) {
	t.Parallel()
	const file = `<osm><bounds minlat="47" minlon="8" maxlat="47.001" maxlon="%s"/>
		<node id="1" lat="47.0005" lon="8.0005"/><node id="2" lat="47.0005" lon="8.01"/>
		<way id="3"><nd ref="1"/><nd ref="2"/><tag k="barrier" v="wall"/><tag k="height" v="3"/></way></osm>`
	mustImport(t, Options{}, fmt.Sprintf(file, "8.001")).wantNote(Warning, 1, "47,8,47.001,8.001")
	if warnings := mustImport(t, Options{}, fmt.Sprintf(file, "8.02")).Summary.Warnings(); warnings != nil {
		t.Errorf("with every element inside: %q", warnings)
	}
}

func FuzzOSM(f *testing.F) {
	fuzzImport(f, sampleText(f, "yard.osm"), sampleText(f, "cases/one-building.osm"))
}
