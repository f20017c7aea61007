package replan

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

// mostUnexpected is how many scans may contradict the map during one replan. After that, it is late.
const mostUnexpected = 64

// Change is news of the world. It takes effect all at once.
type Change struct {
	// Remove has names. Every obstacle of such a name goes, before any is added.
	Remove []string
	// Add has obstacles that were not known before. One never replaces another of
	// its name. The pilot keeps their shapes, so a prism's points must not change.
	Add []collision.Obstacle
	// SeenFrom, if set, says that every obstacle that comes within Options.Range
	// of this point is now known.
	SeenFrom *r3.Vector
	// Goals, if there are any, replace those that remain. They are visited in order.
	Goals []scenarios.Goal
}

// mission is a list of goals. A new list is a new mission, even if it is equal.
type mission struct{ goals []scenarios.Goal }

// news is what is known at one time, with what has changed since it was last taken.
// Once taken, it is no longer written to.
type news struct {
	views   []r3.Vector // the last is the latest
	mission *mission
	// gone has the names that were removed, and newest the obstacles that were added and not removed again.
	gone   names
	newest []collision.Obstacle
	// scanned is the time of the last scan, and reach how far it could show space free.
	scanned, reach float64
	// unexpected has the returns from space that had been shown free, a shape to a scan.
	unexpected []collision.Obstacle
	// danger is a time until which the course is clear of all the obstacles, or +Inf. It is set as they are taken.
	danger float64
}

// record merges an edit into the news, so that what waits for a replan is no more than the net change.
func (n *news) record(e edit) {
	for _, name := range e.remove {
		if n.gone == nil {
			n.gone = names{}
		}
		n.gone[name] = true
	}
	n.newest = append(without(n.newest, e.remove), e.add...)
}

// knowledge collects news from any goroutine, without waiting for a search.
type knowledge struct {
	setting  scenarios.Scene // without obstacles
	headings bool            // whether a goal may have one
	mutex    sync.Mutex
	news     news
	names    names
	monitor  monitor
}

// begin takes what a scene knows. It keeps nothing that the caller may change but the obstacles' shapes.
func (k *knowledge) begin(scene *scenarios.Scene, headings bool) {
	m := newMission(append(slices.Clip(scene.Via), scene.Goal))
	k.setting, k.headings = *scene, headings
	k.setting.Obstacles, k.setting.Via, k.setting.Goal, k.setting.Origin = nil, nil, m.goals[0], nil
	for _, plane := range []**float64{&k.setting.Floor, &k.setting.Ceiling} {
		if *plane != nil {
			*plane = new(**plane)
		}
	}
	k.news = news{views: []r3.Vector{scene.Start.Position}, mission: m}
	k.names = names{}
	for _, o := range scene.Obstacles {
		k.names[o.Name] = true
	}
}

// Update tells the pilot of a change, which the next Replan acts on. It does not
// wait for one that is running. After an error, nothing has changed. [Pilot.Check] says
// at once whether a new obstacle lies across the course.
func (p *Pilot) Update(c Change) error {
	k, seen := &p.helm.knowledge, p.helm.seen
	if c.SeenFrom != nil {
		if err := seen.checkView(); err != nil {
			return err
		}
	}
	if err := k.check(c); err != nil {
		return err
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	n := &k.news
	if len(c.Remove)+len(c.Add) > 0 {
		e := edit{c.Remove, c.Add}
		if err := k.names.apply(e); err != nil {
			return err
		}
		n.record(e)
	}
	k.monitor.update(c.Remove, c.Add)
	if c.SeenFrom != nil {
		n.views = withView(n.views, *c.SeenFrom, seen.radius())
	}
	if len(c.Goals) > 0 {
		n.mission = newMission(c.Goals)
	}
	return nil
}

func newMission(goals []scenarios.Goal) *mission {
	m := &mission{slices.Clone(goals)}
	for i, g := range goals {
		if g.Heading != nil {
			m.goals[i].Heading = new(*g.Heading)
		}
	}
	return m
}

func (k *knowledge) check(c Change) error {
	if from := c.SeenFrom; from != nil {
		switch {
		case !(from.Norm() < 1e9):
			return fmt.Errorf("a view from %v is not finite, or is over 1e9 m away", *from)
		case k.setting.Planar && from.Z != 0:
			return fmt.Errorf("a view has z = %g in a planar scene", from.Z)
		}
	}
	if !k.headings && slices.ContainsFunc(c.Goals, func(g scenarios.Goal) bool { return g.Heading != nil }) {
		return errors.New("a goal has a heading, and the planning model has none")
	}
	trial := k.setting
	trial.Obstacles = c.Add
	if last := len(c.Goals) - 1; last >= 0 {
		trial.Via, trial.Goal = c.Goals[:last], c.Goals[last]
	}
	return trial.Validate()
}

// scanned notes a scan, and judges the course against any returns from space that had been shown free.
func (k *knowledge) scanned(time, reach float64, unexpected collision.Shape) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.news.scanned, k.news.reach = time, reach; unexpected != nil {
		add := []collision.Obstacle{{Shape: unexpected}}
		if k.monitor.update(nil, add); len(k.news.unexpected) < mostUnexpected {
			k.news.unexpected = append(k.news.unexpected, add...)
		}
	}
}

// take returns the news, with its views copied over the given ones.
func (k *knowledge) take(views []r3.Vector) news {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	n := k.news
	k.monitor.update(nil, nil)
	n.danger = k.monitor.danger()
	n.views = append(views[:0], n.views...)
	k.news.gone, k.news.newest, k.news.unexpected = nil, nil, nil
	return n
}

// replace hands over to a course that is clear of the obstacles that were last taken, and reports whether that was in time.
func (k *knowledge) replace(next *Course, join float64) bool {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return len(k.news.unexpected) < mostUnexpected && k.monitor.replace(next, join, slices.Concat(k.news.newest, k.news.unexpected))
}
