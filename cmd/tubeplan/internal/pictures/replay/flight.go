package replay

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/tracker"
)

// flight is the page's data. page/flight.js describes each field for the scripts.
type flight struct {
	Title         string    `json:"title"`
	Report        string    `json:"report"`
	Fault         string    `json:"fault"`
	Warnings      []string  `json:"warnings"`
	Flown         int       `json:"flown"`
	Length        float64   `json:"length"`
	Duration      float64   `json:"duration"`
	PeakV         float64   `json:"peakV"`
	LeastDistance *float64  `json:"leastDistance"`
	Scene         scene     `json:"scene"`
	Vehicle       vehicle   `json:"vehicle"`
	Track         packed    `json:"track"`
	Gap           *gap      `json:"gap"`
	Channels      []channel `json:"channels"`
	Runs          []run     `json:"runs"`
	Least         series    `json:"least"`
	Most          series    `json:"most"`
	SenseRange    float64   `json:"senseRange"`
	Plans         []intent  `json:"plans"`
	Map           *lidarMap `json:"map"`
}

type gap struct {
	Place   []float64   `json:"place"`
	Heading float64     `json:"heading"`
	Sides   [][]float64 `json:"sides"`
	Needed  [][]float64 `json:"needed"`
	Label   string      `json:"label"`
	Way     packed      `json:"way"`
}

type lidarMap struct {
	Free    packed `json:"free"`
	Returns packed `json:"returns"`
}

type vehicle struct {
	Look   string    `json:"look"`
	Turns  bool      `json:"turns"`
	Body   []float64 `json:"body"`
	Centre packed    `json:"centre"`
	Clear  []packed  `json:"clear"`
}

type channel struct {
	Name string         `json:"name"`
	Kind recording.Kind `json:"kind"`
	Low  float64        `json:"low"`
	High float64        `json:"high"`
}

type series struct {
	Times  packed   `json:"times"`
	Values []packed `json:"values"`
}

type run struct {
	Number     int         `json:"number"`
	PeakV      float64     `json:"peakV"`
	Violations []violation `json:"violations"`
	Poses      packed      `json:"poses"`
	Series     series      `json:"series"`
}

type violation struct {
	Time    float64 `json:"time"`
	Contact bool    `json:"contact"`
	Detail  string  `json:"detail"`
}

type intent struct {
	Time      float64 `json:"time"`
	Committed packed  `json:"committed"`
	Hoped     packed  `json:"hoped"`
}

func newFlight(r *recording.Recording, outcome Outcome) flight {
	at := origin(r.Scene.Start.Position)
	least, most := r.Spread()
	f := flight{
		Title: r.Title(), Report: outcome.Report, Fault: textfile.Line(outcome.Fault), Flown: r.Flown,
		Warnings: each(outcome.Warnings, textfile.Line),
		Length:   r.Length, Duration: r.Track.Duration(), PeakV: r.PeakV, LeastDistance: finite(r.LeastDistance),
		Scene: at.scene(r), Vehicle: newVehicle(r), Track: at.track(r.Track),
		Channels: each(r.Channels, func(c recording.Channel) channel { return channel{c.Name, c.Kind, c.Range.Lo, c.Range.Hi} }),
		Runs:     each(r.Runs, newRun), Least: newSeries(least), Most: newSeries(most), Plans: []intent{},
	}
	if g := r.Gap; g != nil {
		needed := g.NeededSides()
		f.Gap = &gap{
			Place: at.point(g.Place), Heading: g.Heading(), Label: g.Label(), Way: at.track(g.Track()),
			Sides: each(g.Sides[:], at.point), Needed: each(needed[:], at.point),
		}
	}
	if r.Sensing != nil {
		f.SenseRange = r.Sensing.Range
		f.Plans = each(r.Sensing.Plans, func(i recording.Intent) intent { return intent{i.Time, at.track(i.Committed), at.track(i.Hoped)} })
		if c := r.Sensing.Chart; c != nil {
			row := func(m sense.Mark) []float64 { return append([]float64{m.Time, m.Side}, at.point(m.At)...) }
			f.Map = &lidarMap{pack(c.Free, row), pack(c.Returns, row)}
		}
	}
	return f
}

func newVehicle(r *recording.Recording) vehicle {
	planning, look := r.Bound.Planning(), "rotor"
	switch {
	case planning.Kind == model.DubinsAirplane:
		look = "plane"
	case r.Scene.Planar && !planning.Upright:
		look = "car"
	}
	solid := func(s recording.Solid) packed { return pack(s, components) }
	return vehicle{look, planning.Turns(), components(r.Tube.Body), solid(r.Tube.Centre), each(r.Tube.Clear, solid)}
}

func newRun(r recording.Run) run {
	return run{
		Number: r.Number, PeakV: r.Flight.PeakV, Series: newSeries(r.Series),
		Violations: each(r.Flight.Violations, newViolation),
		Poses: pack(r.Poses, func(p recording.Pose) []float64 {
			return []float64{p.Time, p.Offset.X, p.Offset.Y, p.Offset.Z, p.Attitude.X, p.Attitude.Y, p.Attitude.Z}
		}),
	}
}

func newViolation(v tracker.Violation) violation {
	return violation{v.Time, v.Kind == tracker.Contact, textfile.Line(v.Detail)}
}

func newSeries(s recording.Series) series {
	return series{s.Times, each(s.Values, func(column []float64) packed { return column })}
}

func components(v r3.Vector) []float64 { return []float64{v.X, v.Y, v.Z} }
