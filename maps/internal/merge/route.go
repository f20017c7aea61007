package merge

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/scenarios"
)

// maxWaypoints is the most that a scene holds: a start and 1000 goals.
const maxWaypoints = 1001

// chooseRoute settles the start and the goals: the options', or else a problem's, or else a mission's.
func (m *merger) chooseRoute() error {
	s := m.scene
	start, goals := m.opts.Start, m.opts.Goals
	startName, goalName := start.Mention("Start"), ""
	for _, l := range m.layers {
		needStart, needGoals := !start.Given() && !m.draft.HasStart, goals == nil && !m.draft.HasGoal
		if l.Mission == nil || !needStart && !needGoals {
			continue
		}
		first, later, err := m.followMission(l, needStart, needGoals)
		if err != nil {
			return err
		}
		if first.Given() {
			start, startName = first, l.Path+": the first waypoint"
		}
		if later != nil {
			goals, goalName = later, l.Path+": a waypoint"
		}
	}

	if goals != nil {
		all := make([]scenarios.Goal, len(goals))
		for i, p := range goals {
			name := goalName
			if name == "" {
				name = p.Mention("Goals")
			}
			var err error
			if all[i], err = m.goal(name, p); err != nil {
				return err
			}
		}
		s.Via, s.Goal, m.draft.HasGoal = all[:len(all)-1], all[len(all)-1], true
	} else if m.draft.HasGoal {
		s.Goal = m.widen(s.Goal)
	}
	if start.Given() {
		position, err := m.position(startName, start)
		if err != nil {
			return err
		}
		zero, err := m.zeroOf(startName, start, position)
		if err != nil {
			return err
		}
		position.Z = addHeight(zero, position.Z)
		s.Start, m.draft.HasStart = scenarios.Start{Position: position}, true
		m.faceGoal()
	}
	if m.opts.Heading != nil {
		if !m.draft.HasStart {
			return errors.New("{{Heading}} needs a start")
		}
		s.Start.Heading = *m.opts.Heading
	}
	m.dropWhatTheModelLacks()
	m.checkRouteHeights()
	return nil
}

// followMission returns what is needed of a mission's first waypoint, and of its later ones.
func (m *merger) followMission(l *layer.Layer, needStart, needGoals bool) (start option.Place, goals []option.Place,
	err error) {
	l.Notes = append(l.Notes, l.Mission.Notes...)
	all := m.usableWaypoints(l)
	if len(all) == 0 {
		return start, nil, nil
	}
	if needStart {
		first, err := m.missionRoute(l, all[:1])
		if err != nil {
			return start, nil, err
		}
		start = first[0]
		l.Notes.Add(note.Assumed, "", "the start is the mission's first waypoint ({{Start}})")
	}
	switch {
	case !needGoals:
	case len(all) > maxWaypoints:
		l.Notes.Add(note.Warning, "", fmt.Sprintf("the mission's %d waypoints are more than a scene's limit of %d, "+
			"so it gives no goal ({{Goals}})", len(all), maxWaypoints))
	default:
		if goals, err = m.missionRoute(l, all[1:]); goals != nil {
			l.Notes.Add(note.Assumed, "",
				fmt.Sprintf("%s, from the mission's later waypoints ({{Goals}})", note.Counted(len(goals), "goal")))
		}
	}
	return start, goals, err
}

// skippedItems says, within a message, why a mission gave no route.
func (m *merger) skippedItems() string {
	var reasons []string
	for _, l := range m.layers {
		for _, n := range l.Notes {
			if n.Kind == note.Skipped && l.Mission != nil {
				reasons = append(reasons, n.String())
			}
		}
	}
	if reasons == nil {
		return ""
	}
	return " and no waypoint (skipped: " + strings.Join(reasons, "; ") + ")"
}

func (m *merger) position(what string, p option.Place) (r3.Vector, error) {
	switch count := len(p.Numbers); {
	case m.scene.Planar && count == 3:
		return r3.Vector{}, fmt.Errorf("%s takes two numbers a point, as the scene is planar", what)
	case !m.scene.Planar && count == 2:
		return r3.Vector{}, fmt.Errorf("%s takes three numbers a point: add the height, in metres", what)
	}
	at, err := m.locate(what, p)
	if err != nil {
		return r3.Vector{}, err
	}
	return geom.Lift(at, geom.Vector(p.Numbers).Z), nil
}

func (m *merger) goal(what string, p option.Place) (g scenarios.Goal, err error) {
	low, high := p.Corners()
	if g.Min, err = m.position(what, low); err != nil {
		return g, err
	}
	if g.Max, err = m.position(what, high); err != nil {
		return g, err
	}
	// North turns a little across the frame, which can swap the sides of a thin box.
	g.Min.X, g.Max.X = min(g.Min.X, g.Max.X), max(g.Min.X, g.Max.X)
	g.Min.Y, g.Max.Y = min(g.Min.Y, g.Max.Y), max(g.Min.Y, g.Max.Y)
	zero, err := m.zeroOf(what, p, g.Min.Add(g.Max).Mul(0.5))
	g.Min.Z, g.Max.Z = addHeight(zero, g.Min.Z), addHeight(zero, g.Max.Z)
	return m.widen(g), err
}

// zeroOf returns the z that a place's own counts from: the ground's if it is in
// degrees. In metres too, a place must lie on the terrain.
func (m *merger) zeroOf(what string, p option.Place, at r3.Vector) (float64, error) {
	if m.ground == nil || !p.Geographic && m.ground.extent.ContainsPoint(geom.Flat(at)) {
		return 0, nil
	}
	return m.elevation(what, geom.Flat(at))
}

func addHeight(zero, z float64) float64 {
	if zero == 0 {
		return z
	}
	return geom.Tidy(zero + z)
}

// widen applies the tolerance to a goal that is a point.
func (m *merger) widen(g scenarios.Goal) scenarios.Goal {
	if t := m.opts.GoalTolerance; t > 0 && g.Min == g.Max {
		half := geom.Vector(geom.Coordinates(r3.Vector{X: t, Y: t, Z: t}, m.scene.Planar))
		g.Min, g.Max = geom.TidyVector(g.Min.Sub(half)), geom.TidyVector(g.Max.Add(half))
	}
	return g
}

func (m *merger) goals() []scenarios.Goal {
	if !m.draft.HasGoal {
		return nil
	}
	return append(slices.Clip(m.scene.Via), m.scene.Goal)
}

func (m *merger) faceGoal() {
	if m.opts.Heading != nil || !m.draft.HasGoal || m.planning != nil && !m.steering.HasHeading() {
		return
	}
	first := m.goals()[0]
	way := first.Min.Add(first.Max).Mul(0.5).Sub(m.scene.Start.Position)
	m.scene.Start.Heading = math.Round(math.Atan2(way.Y, way.X)*1e4) / 1e4
	m.notes.Add(note.Assumed, "", fmt.Sprintf("the start faces the first goal, at %v rad ({{Heading}})", m.scene.Start.Heading))
}

// dropWhatTheModelLacks suits another program's start and goal to the planning model.
func (m *merger) dropWhatTheModelLacks() {
	if m.planning == nil || m.base == nil || m.base.Format != layer.FormatDynobench {
		return
	}
	if !m.steering.HasHeading() {
		m.scene.Goal.Heading = nil
	}
	if !m.steering.HasVelocity() {
		m.scene.Start.Velocity = r3.Vector{}
	}
}
