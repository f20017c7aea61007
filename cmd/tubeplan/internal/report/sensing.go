package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Sensing sums up how a scene was found out.
type Sensing struct {
	Range float64 `json:"range"`
	// Seen counts the obstacles that were revealed, out of Obstacles.
	Seen      int `json:"seen"`
	Obstacles int `json:"obstacles"`
	// Tiles counts the parts of voxel grids, meshes and height fields that were revealed.
	Tiles int `json:"tiles,omitempty"`
	// Searches counts the Replans that needed a search.
	Replans  int     `json:"replans"`
	Searches int     `json:"searches"`
	ReplanMS Latency `json:"replan_ms"`
	Lidar    *Lidar  `json:"lidar,omitempty"`
}

// Lidar has what a flight by scans assumed, in metres, and its average speed in m/s.
type Lidar struct {
	Beams    int     `json:"beams"`
	Thinnest float64 `json:"thinnest"`
	// Surveyed is how far about the start the scene was known.
	Surveyed float64 `json:"surveyed"`
	Speed    float64 `json:"speed"`
}

// Latency is the median, the 99th percentile and the largest of some times.
type Latency struct {
	P50 float64 `json:"p50"`
	P99 float64 `json:"p99"`
	Max float64 `json:"max"`
}

// NewLatency sums up times in milliseconds, by nearest rank. It is zero for none.
func NewLatency(times []time.Duration) Latency {
	if len(times) == 0 {
		return Latency{}
	}
	ms := make([]float64, len(times))
	for i, t := range times {
		ms[i] = milliseconds(t)
	}
	slices.Sort(ms)
	rank := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, ms, nil) }
	return Latency{rank(0.5), rank(0.99), rank(1)}
}

// Journey reports the reference that a sensing vehicle followed.
func Journey(scene *scenarios.Scene, b *bounds.Bound, opts sense.Options, j *sense.Journey) *Plan {
	p := NewPlan(scene, b, planner.Result{Status: planner.Solved, Plan: j.Flown}, 0)
	if j.Endangered {
		p.Status, p.Reason = replan.Endangered.String(), j.Reason
	} else if !j.Arrived {
		p.Status, p.Reason = replan.Holding.String(), j.Reason
	}
	p.Sensing = &Sensing{Range: opts.Range, Obstacles: len(j.Seen), Tiles: len(j.Sightings), Replans: len(j.Replans), Searches: len(j.Searches), ReplanMS: NewLatency(j.Replans)}
	if l := opts.Lidar; l != nil {
		p.Sensing.Tiles, p.Sensing.Lidar = 0, &Lidar{Beams: j.Beams, Thinnest: l.Thinnest, Surveyed: j.Surveyed}
		if seconds := j.Flown.Duration(); seconds > 0 {
			p.Sensing.Lidar.Speed = j.Flown.Length() / seconds
		}
	}
	for _, time := range j.Seen {
		if !math.IsInf(time, 1) {
			p.Sensing.Seen++
		}
	}
	return p
}

func (s *Sensing) rows(w io.Writer) {
	tiles := ""
	if s.Tiles > 0 {
		tiles = fmt.Sprintf(", the large ones by tiles (%d in all)", s.Tiles)
	}
	textfile.Fprintf(w, "sensing\t%g m, which revealed %d of %d obstacles%s\n", s.Range, s.Seen, s.Obstacles, tiles)
	if l := s.Lidar; l != nil {
		textfile.Fprintf(w, "lidar\t%d beams, for solids %g m thick or more, and a start known for %.1f m around\n", l.Beams, l.Thinnest, l.Surveyed)
		textfile.Fprintf(w, "average speed\t%.2f m/s\n", l.Speed)
	}
	textfile.Fprintf(w, "replans\t%d, of which %d searched: median %.3f ms, longest %.3f ms\n", s.Replans, s.Searches, s.ReplanMS.P50, s.ReplanMS.Max)
}
