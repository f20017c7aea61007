package sense

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense/internal/raycast"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/tracker"
)

// Lidar describes a simulated sensor, which rides at the centre of a simulated vehicle and tilts with it.
// One that does not see all round is panned towards where the vehicle means to go.
type Lidar struct {
	// Width and Height are the field of view, and Spacing the angle between beams, in radians.
	Width, Height, Spacing float64
	// A pose is off by all of PositionError and AngleError, in some direction, and each range by up to RangeError.
	PositionError, AngleError, RangeError float64
	// BeamByBeam gives each beam a pose of its own, where otherwise a scan has one. A beam that meets an
	// obstacle errs the opposite way if it then goes farther, so the beams part about what they should hit.
	BeamByBeam bool
	// Dropouts is the share of beams that come back as NaN.
	Dropouts float64
	// Thinnest and Cell are as in [replan.Options].
	Thinnest, Cell float64
	// Flight is how the vehicle that carries it flies. Its Seed also draws the sensor's errors.
	Flight tracker.Options
	// Record asks for the journey's Chart.
	Record bool
}

const (
	// mostBeams bounds a scan.
	mostBeams = 1 << 21
	// Beams are cast in bundles of neighbours, so many rows high.
	bundle, bundleRows = 128, 16
	// scatterings is how many directions there are for a beam to err in.
	scatterings = 1 << 10
)

// scanner makes a lidar's scans of a space.
type scanner struct {
	sensor   replan.Sensor
	dropouts float64
	space    collision.Space
	rng      *rand.Rand
	beams    []r3.Vector
	points   []r3.Vector
	// scatter has directions to err in, if each beam errs for itself.
	scatter []r3.Vector
	// caster has what is in range of any point within half the range of centre.
	caster *raycast.Caster
	centre r3.Vector
}

func newScanner(l *Lidar, reach float64, space collision.Space) (*scanner, error) {
	switch {
	case !(l.Width >= 0.1 && l.Width <= 2*math.Pi && l.Height >= 0.1 && l.Height <= math.Pi):
		return nil, fmt.Errorf("the field of view must be from 6 to 360° wide and from 6 to 180° high, not %.4g° by %.4g°",
			angle.Degrees(l.Width), angle.Degrees(l.Height))
	case !(l.Spacing > 0 && l.Spacing <= min(l.Width, l.Height)/8):
		return nil, fmt.Errorf("the beams must be over 0° and at most an eighth of the field of view apart, not %.4g°",
			angle.Degrees(l.Spacing))
	}
	columns, rows := math.Round(l.Width/l.Spacing), math.Round(l.Height/l.Spacing)
	s := &scanner{dropouts: l.Dropouts, space: space, rng: rand.New(rand.NewPCG(l.Flight.Seed, 0x6c69_6461))}
	s.sensor = replan.Sensor{
		Azimuth: r1.Interval{Lo: -l.Width / 2, Hi: l.Width / 2}, Elevation: r1.Interval{Lo: -l.Height / 2, Hi: l.Height / 2}, Range: reach,
		PositionError: l.PositionError, AngleError: l.AngleError, RangeError: l.RangeError,
	}
	if space.Planar {
		rows, s.sensor.Elevation = 1, r1.Interval{}
	}
	if columns*rows > mostBeams {
		return nil, fmt.Errorf("%.3g beams are more than the limit of %d; space them wider", columns*rows, mostBeams)
	}
	s.sensor.Columns, s.sensor.Rows = int(columns), int(rows)
	for first := 0.5; first < rows; first += bundleRows {
		for column := 0.5; column < columns; column++ {
			left, ahead := math.Sincos(s.sensor.Azimuth.Lo + column/columns*l.Width)
			for row := first; row < min(first+bundleRows, rows); row++ {
				up, level := math.Sincos(s.sensor.Elevation.Lo + row/rows*s.sensor.Elevation.Length())
				s.beams = append(s.beams, r3.Vector{X: ahead * level, Y: left * level, Z: up})
			}
		}
	}
	s.points = make([]r3.Vector, len(s.beams))
	for l.BeamByBeam && len(s.scatter) < scatterings {
		s.scatter = append(s.scatter, s.flattened(s.direction()))
	}
	return s, nil
}

// scan looks from a true pose, and tells of each true return. The points serve until the next.
func (s *scanner) scan(time float64, from r3.Vector, turn quat.Number, returned func(obstacle int, at r3.Vector)) replan.Scan {
	reach := s.sensor.Range
	if s.caster == nil || from.Distance(s.centre) > reach/2 {
		half := r3.Vector{X: 1, Y: 1, Z: 1}.Mul(1.5*reach + s.stray().Origin)
		s.caster, s.centre = raycast.New(s.space, collision.Box{Min: from.Sub(half), Max: from.Add(half)}), from
	}
	x, y, z := rotated(turn, r3.Vector{X: 1}), rotated(turn, r3.Vector{Y: 1}), rotated(turn, r3.Vector{Z: 1})
	for i, beam := range s.beams {
		s.points[i] = x.Mul(beam.X).Add(y.Mul(beam.Y)).Add(z.Mul(beam.Z))
	}
	var caster *raycast.Caster
	for i, along := range s.points {
		if i%bundle == 0 {
			caster = s.caster.For(from, s.points[i:min(i+bundle, len(s.points))], s.stray(), reach)
		}
		b := s.cast(caster, from, along)
		if s.dropouts > 0 && s.rng.Float64() < s.dropouts {
			b.distance = math.NaN()
		} else if b.obstacle != collision.Nothing {
			returned(b.obstacle, b.end)
			b.distance = max(b.distance+s.sensor.RangeError*(2*s.rng.Float64()-1), 0)
		}
		s.points[i] = s.beams[i].Mul(b.distance)
	}
	if s.scatter == nil {
		from, turn = s.misplaced(from, turn)
	}
	return replan.Scan{
		Sensor: s.sensor, Time: time, Points: s.points,
		Position: from, Orientation: [4]float64{turn.Real, turn.Imag, turn.Jmag, turn.Kmag},
	}
}

// shot is where a beam truly ended, after what distance, and on what.
type shot struct {
	end      r3.Vector
	distance float64
	obstacle int
}

// cast sends the beam that is meant to go from a point along a direction.
func (s *scanner) cast(caster *raycast.Caster, from, along r3.Vector) shot {
	shoot := func(from, along r3.Vector) shot {
		distance, obstacle := caster.Cast(from, along, s.sensor.Range)
		return shot{from.Add(along.Mul(distance)), distance, obstacle}
	}
	if s.scatter == nil {
		return shoot(from, along)
	}
	way := s.scatter[s.rng.Uint64()%scatterings]
	sin, cos := angle.Sincos(s.sensor.AngleError)
	shift := way.Mul(s.sensor.PositionError)
	ahead, aside := along.Mul(cos), way.Sub(along.Mul(way.Dot(along))).Normalize().Mul(sin)
	first := shoot(from.Add(shift), ahead.Add(aside))
	if first.obstacle >= 0 {
		if second := shoot(from.Sub(shift), ahead.Sub(aside)); second.distance > first.distance {
			return second
		}
	}
	return first
}

// stray returns how far a beam is cast from where it is meant to go.
func (s *scanner) stray() raycast.Stray {
	if s.scatter == nil {
		return raycast.Stray{}
	}
	return raycast.Stray{Origin: s.sensor.PositionError, Direction: s.sensor.AngleError}
}

// misplaced returns a pose that is off from another by all of the sensor's errors.
func (s *scanner) misplaced(from r3.Vector, turn quat.Number) (r3.Vector, quat.Number) {
	shift, axis := s.flattened(s.direction()), s.direction()
	if s.space.Planar {
		axis = r3.Vector{Z: math.Copysign(1, axis.Z)}
	}
	return from.Add(shift.Mul(s.sensor.PositionError)), quat.Mul(about(axis, s.sensor.AngleError), turn)
}

func (s *scanner) direction() r3.Vector {
	return r3.Vector{X: s.rng.NormFloat64(), Y: s.rng.NormFloat64(), Z: s.rng.NormFloat64()}.Normalize()
}

// flattened keeps a direction to the plane of a planar space.
func (s *scanner) flattened(direction r3.Vector) r3.Vector {
	if !s.space.Planar {
		return direction
	}
	return r3.Vector{X: direction.X, Y: direction.Y}.Normalize()
}

// about returns the turn by an angle about a unit axis.
func about(axis r3.Vector, radians float64) quat.Number {
	sin, cos := math.Sincos(radians / 2)
	return quat.Number{Real: cos, Imag: sin * axis.X, Jmag: sin * axis.Y, Kmag: sin * axis.Z}
}

func rotated(turn quat.Number, v r3.Vector) r3.Vector {
	q := quat.Mul(quat.Mul(turn, quat.Number{Imag: v.X, Jmag: v.Y, Kmag: v.Z}), quat.Conj(turn))
	return r3.Vector{X: q.Imag, Y: q.Jmag, Z: q.Kmag}
}
