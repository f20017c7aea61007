package maps

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/scenarios"
)

func stem(x, y, radius, height float64) collision.Shape {
	return collision.Cylinder{Center: r2.Point{X: x, Y: y}, Radius: radius, Z: r1.Interval{Hi: height}}
}

func TestStand(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, sampleText(t, "stand.csv"))
	s.wantShapes(stem(2.5, 10.25, 0.2, 21.5), stem(-3, 1200.5, 0.3125, 30), stem(14, 7, 0.3125, 50))
	s.wantNote(Assumed, 1, "no height: 50 m")
}

func TestColumns(t *testing.T) {
	t.Parallel()
	tree, box := stem(1, 2, 0.254, 30.48), collision.Box{Min: xyz(0, 0, 0), Max: xyz(2, 4, 6)}
	for _, c := range []struct {
		text    string
		columns []Column
		want    collision.Shape
	}{
		{"Tree Height (ft),DBH [in],Northing,Easting\n100,20,2,1", nil, tree},
		{"# x y radius_mm heightInFeet\n1 2 254 100", nil, tree},
		{"x_cm,y_cm,diameter,height\n100,200,20 in,100'", nil, tree},
		{"x,y,dbh_cm,crown_m,h\n1,2,30,8,20", nil, stem(1, 2, 4, 20)},
		{"x,y,girth_cm,h\n1,2,100,20", nil, stem(1, 2, 0.5/math.Pi, 20)},
		{"x,y,z,r,h\n1,2,3,1,4", nil, stem(1, 2, 1, 7)},
		{"x,y,dbh,h\n(m),(m),(in),(ft)\n1,2,20,100", nil, tree},
		{"x,y\n-100 cm,2 m", nil, stem(-1, 2, 5, 50)},
		{"POSX,POSY,POSZ,HALFSIZEX,HALFSIZEY,HALFSIZEZ\n1,2,3,1,2,3", nil, box},
		{"x,y,h\n1,2,NaN", nil, stem(1, 2, 5, 50)},
		{"x,y,AGL\n1,2,310", nil, stem(1, 2, 5, 310)},
		{"x,y,height,Height Max (ft),crown_radius\n1,2,20,100,7", nil, stem(1, 2, 7, 30.48)},
		{"x,y,maxheight\n1,2,2.1", nil, stem(1, 2, 5, 50)},
		{"x,y,t_hh,t_rd\n1,2,135,126", nil, stem(1, 2, 63, 198)},
		{"x,y,r,height,rotor_diameter\n1,2,3,135,126", nil, stem(1, 2, 63, 198)},
		{"x,y,r,height,base_height\n1,2,3,30,100", nil, stem(1, 2, 3, 130)},
		{"x,y,z,r\n1,2,300,80", nil, stem(1, 2, 80, 380)},
		{"x,y,floors\n1,2,30", nil, stem(1, 2, 5, 124)},
		{"x,y,dx,dy,r\n1,2,0,0,3", nil, stem(1, 2, 3, 50)},
		{"x,y,z,half_extent_x,half_extent_y,half_extent_z\n1,2,3,1,2,3", nil, box},
		{"x,y,a,b,h\n1,2,1,2,6", []Column{{Role: "xhalf", Heading: "a"}, {Role: "yhalf", Heading: "b"}}, box},
		{"x,y,size,elevation\n1,2,90,400", []Column{{Role: "none", Heading: "size"}, {Role: "none", Heading: "elevation"}}, stem(1, 2, 5, 50)},
		{"x,y,shape,r\n1,2,cylinder,3", nil, stem(1, 2, 3, 50)},
		{"WKT,r\nPOINT (1 2),3", []Column{{Role: "geometry", Heading: "WKT", Unit: Metre}}, stem(1, 2, 3, 50)},
		{"x,y\n1,2", nil, stem(1, 2, 5, 50)},
		{"e,n,size,tall,crown\n1,2,20,100,good", []Column{{Role: "x", Heading: "E"}, {Role: "y", Heading: "n"}, {Role: "diameter", Heading: "size", Unit: Inch}, {Role: "height", Heading: "tall", Unit: Foot}, {Role: "crown", Heading: "none"}}, tree},
		{"Plot 7\n2,1,0.254,30.48", []Column{{Role: "x", Number: 2}, {Role: "y", Number: 1}, {Role: "radius", Number: 3}, {Role: "height", Number: 4}}, tree},
		{"a,b,c,d\n2,1,0.254,30.48", []Column{{Role: "x", Number: 2}, {Role: "y", Number: 1}, {Role: "radius", Number: 3}, {Role: "height", Number: 4}}, tree},
		{"min_x,min_y,min_z,max_x,max_y,max_z\n0,0,0,2,4,6", nil, box},
		{"x,y,z,dx,dy,dz\n1,2,3,2,4,6", nil, box},
		{"x,y,width,depth,height\n1,2,2,4,6", nil, box},
		{"cx,cy,length,width,height\n1,2,2,4,6", nil, box},
		{"x,y,length,width,height,yaw\n1,2,6,8,6,30", nil, stem(1, 2, 5, 6)},
	} {
		t.Run(c.text, func(t *testing.T) { mustImport(t, Options{Columns: c.columns}, c.text).wantShapes(c.want) })
	}
}

func TestTableInDegrees(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Origin: &scenarios.Origin{Lat: 53.5526, Lon: 9.9932}}, "x_sp,Longitude,Latitude,radius\n7,9.94,53.52,1\n8,,,1\n")
	s.wantShapes(stem(-3528.64, -3626.943, 1, 50))
	s.wantNote(Warning, 1, "no position")
	s.wantNote(Skipped, 1, "column with no role")
}

func TestColumnsThatMayBeSizes(t *testing.T) {
	t.Parallel()
	for heading, flag := range map[string]string{
		"size": "diameter=size", "Breite": "diameter=Breite", "extent_x": "radius=extent_x", "scaleX": "diameter=scaleX", "buffer (ft)": "'radius=buffer (ft)'",
		"area_in_meters": "Options.DefaultRadius", "HEIGHTROOF": "height=HEIGHTROOF", "AMSL": "height=AMSL", "top_z": "height=top_z", "korkeus": "height=korkeus",
		"Etagen": "levels=Etagen", "tower_ft": "tower_ft", "x2": "none=x2", "max_lat": "none=max_lat",
	} {
		text := "x,y," + heading + "\n1,2,\n3,4,200\n"
		wantRefusal(t, "f:3: the column", Options{}, text)
		wantRefusal(t, flag, Options{}, text)
		mustImport(t, Options{Columns: []Column{{Role: RoleNone, Heading: heading}}}, text)
	}
	for _, cells := range []string{"dimensions\n1;2;40x40x200", "size\n1;2;[40, 40, 200]", "vertices\n1;2;[[0,0],[60,0],[60,60]]"} {
		wantRefusal(t, "has no role", Options{}, "x;y;"+cells)
	}
	wantRefusal(t, "yaw=rotZ", Options{}, "x,y,dx,dy,rotX,rotZ\n1,2,40,1,0,-45")
	wantRefusal(t, "yaw=qz", Options{}, "x,y,dx,dy,qz\n1,2,40,1,0.7")
	// No default stands in for these, or it is the larger.
	mustImport(t, Options{}, "x,y,r,h,canopy_spread\n1,2,1,9,12").wantNote(Warning, 1, `"canopy_spread" may give a size`)
	mustImport(t, Options{DefaultHeight: 30}, "x,y,r,elevation\n1,2,1,400").wantNote(Warning, 1, `"elevation" may give a height`)
	mustImport(t, Options{}, "x,y,koko\n1,2,40").wantNote(Warning, 1, "may be a size")
	if s := mustImport(t, Options{}, "x,y,size,year,top\n1,2,3,1990,9\n99,2,3,1990,9"); s.Summary.Warnings() != nil {
		t.Errorf("got %q", s.Summary.Warnings())
	}
}

func TestGeometriesInTables(t *testing.T) {
	t.Parallel()
	const plot = `"MULTIPOLYGON (((8 47,8.001 47,8.001 47.001,8 47.001,8 47)))"`
	for _, text := range []string{
		"WKT,height\n" + plot + ",70", "lat,lon,outline,Shape_Area,h\n47.0005,8.0005," + plot + ",8000,70",
		"the_geom,centre,length,h\n" + strings.Replace(plot, "MULTI", "SRID=4326;MULTI", 1) + ",POINT (8 47),370,70",
		"geom\n" + strings.ReplaceAll(plot, ",", " 70,") + "\n,",
	} {
		s := mustImport(t, Options{}, strings.Replace(text, "geom\n", "geom,id\n", 1))
		s.wantSolid(true, [3]float64{47.0009, 8.0009, 69})
		s.wantSolid(false, [3]float64{47.0011, 8.0009, 1}, [3]float64{47.0005, 8.0005, 71})
	}
	s := mustImport(t, Options{}, "wkt;width;h\nLINESTRING (500 0, 510 0);4;9")
	if extent, z := geom.Bounds(s.Obstacles[0].Shape); extent.Y.Hi < 2 || extent.X.Hi < 512 || z.Hi != 9 || s.Origin != nil {
		t.Errorf("got %+v", s.Scene)
	}
	for text, want := range map[string]string{
		"wkt;h\nPOLYGON ((0 0,9 0,0 9));5":         "(geometry=wkt:deg) or Options.Columns (geometry=wkt:m)",
		"wkt,h\nSRID=2263;POINT (1e6 2e5),5":       "EPSG:2263",
		"lat,lon,g\n8,47," + plot:                  "far from the row's position",
		"x;y;a;b\n8;47;" + plot + ";" + plot:       "choose with Options.Columns (geometry",
		"x;y;g\n1;2;CURVEPOLYGON ((0 0,9 0,0 9))":  "a point, a line, a polygon",
		"x;y;g\n1;2;POLYGON ((0 0,9 0,":            "cut short",
		"x;y;g\n1;2;01" + strings.Repeat("03", 60): "GEOM_POSSIBLE_NAMES=g",
	} {
		wantRefusal(t, want, Options{}, text)
	}
}

func TestRefusedTables(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"x,y,dbh\n1,2,30":                         `f:1: the column "dbh" has no unit`,
		"x,y,dbh_cm,diameter_cm\n1,2,3,4":         "both",
		"x,y,width,height\n1,2,3,4":               "do not make a box",
		"x,y,r\n1,2,1\nNaN,2,1":                   `f:3: column 1 (x): "NaN" is not a number`,
		"x,y,r\n1,2,nan":                          "not a number",
		"x,y,r\n1,2,-999":                         "negative",
		"x,y,r\n1,,1":                             "no row has a position",
		"x,y,dx,dy\n1,2,3,":                       "one of its two sides",
		"x,y,r\n1,5,2,5,1":                        "5 cells under a header of 3",
		"xmin,xmax,ymin,ymax\n2,1,0,1":            "f:2: the box is inverted",
		"xmin,xmax,ymin,ymax,zmax\n0,1,0,1,-1":    "inverted",
		"lat,lon\n-122.05,36.98":                  "swapped",
		"X,Y\n-122.05371,36.97947\n-122.05,36.98": "look like degrees",
		"x,y\n":        "no rows",
		"1,2,3\n4,5,6": "Options.Columns (x=1)",
	} {
		wantRefusal(t, want, Options{}, text)
	}
	wantRefusal(t, `did you mean "diameter"`, Options{Columns: []Column{{Role: "diamter", Heading: "d"}}}, "x,y\n1,2")
	wantRefusal(t, `no column "dhb"`, Options{Columns: []Column{{Role: "diameter", Heading: "dhb", Unit: Centimetre}}}, "x,y,dbh\n1,2,3")
}
