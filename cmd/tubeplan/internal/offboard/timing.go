package offboard

import (
	"fmt"
	"slices"
)

// Timing is the rate and delay that a link gave, against the bound's. Times are in seconds.
type Timing struct {
	Steps int `json:"steps"`
	// Rate is the mean of the steps, and StateRate that of the steps that had a new state, in Hz.
	Rate       float64 `json:"rate"`
	StateRate  float64 `json:"state_rate"`
	LongestGap float64 `json:"longest_gap"`
	// A delay is from a state's timestamp until its setpoint reaches the autopilot.
	MeanDelay    float64 `json:"mean_delay"`
	LongestDelay float64 `json:"longest_delay"`
	// Overdue and Late count the steps whose gap, and whose delay, was longer than the bound's.
	Overdue int `json:"overdue"`
	Late    int `json:"late"`
	// Synced says that the autopilot answered TIMESYNC for most steps. If not, the delays are lower bounds.
	Synced bool `json:"synced"`

	first, last    beat
	states, synced int
}

// beat is the timing of one step.
type beat struct {
	time, measuredAt      float64
	overdue, late, synced bool
}

func (t *Timing) add(b beat) {
	if t.Steps++; t.Steps == 1 {
		t.first = b
	} else {
		t.states += count(b.measuredAt > t.last.measuredAt)
		t.Rate, t.StateRate = float64(t.Steps-1)/(b.time-t.first.time), float64(t.states)/(b.time-t.first.time)
		t.LongestGap, t.Overdue = max(t.LongestGap, b.time-t.last.time), t.Overdue+count(b.overdue)
	}
	delay := b.time - b.measuredAt
	t.MeanDelay += (delay - t.MeanDelay) / float64(t.Steps)
	t.LongestDelay, t.Late, t.synced = max(t.LongestDelay, delay), t.Late+count(b.late), t.synced+count(b.synced)
	t.Synced, t.last = 2*t.synced > t.Steps, b
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

// String gives the means.
func (t Timing) String() string {
	least := "at least "
	if t.Synced {
		least = ""
	}
	return fmt.Sprintf("setpoints at %.0f Hz, states at %.0f Hz, and a mean delay of %s%.0f ms", t.Rate, t.StateRate, least, 1e3*t.MeanDelay)
}

// recent holds the beats of the last second.
type recent []beat

func (r *recent) add(b beat) {
	*r = append(slices.DeleteFunc(*r, func(old beat) bool { return b.time-old.time > 1 }), b)
}

// telling reports whether the beats span enough time to judge the link by.
func (r recent) telling() bool { return len(r) > 0 && r[len(r)-1].time-r[0].time > 0.5 }

func (r recent) alwaysLate() bool {
	return r.telling() && !slices.ContainsFunc(r, func(b beat) bool { return !b.late })
}

// olderThan returns the share of the time for which the setpoint in force came from a state of more than some age.
func (r recent) olderThan(age float64) float64 {
	if !r.telling() {
		return 0
	}
	sum := 0.0
	for k, b := range r[1:] {
		sum += max(b.time-max(r[k].time, r[k].measuredAt+age), 0)
	}
	return sum / (r[len(r)-1].time - r[0].time)
}

func (r recent) timing() (t Timing) {
	for _, b := range r {
		t.add(b)
	}
	return t
}
