package raster

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
)

const (
	degrees = `GEOGCS["GCS",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	zone17S = `PROJCS["GCS",` + degrees + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",10000000.0],` +
		`PARAMETER["Central_Meridian",-81.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
	inFeet    = `,VERTCS["h",VDATUM["v"],PARAMETER["Direction",1.0],UNIT["Foot",0.3048]]`
	auxiliary = `<PAMDataset><SRS>` + zone17S + `</SRS><GeoTransform> 1.0e+02, 2, 0, 3e+02, 0, -2</GeoTransform><PAMRasterBand band="1">` +
		`<NoDataValue>0</NoDataValue><UnitType>ft</UnitType><Offset>7</Offset><Scale>0.5</Scale></PAMRasterBand><PAMRasterBand band="2"><Scale>9</Scale></PAMRasterBand></PAMDataset>`
)

func TestAVerticalSystemGivesTheElevationsUnit(t *testing.T) {
	t.Parallel()
	var r Raster
	if err := r.SetWKT(zone17S + inFeet); err != nil || r.Unit != crs.Foot || r.System.Zone != -17 {
		t.Errorf("got %+v, %v", r, err)
	}
	if err := new(Raster).SetWKT(degrees + strings.Replace(inFeet, "1.0", "-1.0", 1)); !errors.Is(err, ErrDepths) {
		t.Errorf("got %v", err)
	}
}

func TestAuxiliaryFile(t *testing.T) {
	t.Parallel()
	var r Raster
	if err := r.SetAuxiliary([]byte(auxiliary)); err != nil || r.System.Zone != -17 || r.Corner.Y != 300 || r.Down.Y != -2 || !r.marksNoData(0) || r.Unit != crs.Foot || r.Scale != 0.5 || r.Offset != 7 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func FuzzSidecars(f *testing.F) {
	f.Add(zone17S + inFeet)
	f.Add(auxiliary)
	f.Fuzz(func(t *testing.T, text string) {
		var r Raster
		if r.SetWKT(text) != nil && r.SetAuxiliary([]byte(text)) != nil {
			return
		}
		if s := r.System; (s.Kind == crs.UTM) != (s.Zone != 0) || math.Abs(float64(s.Zone)) > 60 || !(s.Unit >= 0 || s.Unit == crs.UnknownUnit) {
			t.Fatalf("got %+v", s)
		}
	})
}
