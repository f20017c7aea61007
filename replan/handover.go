package replan

import (
	"math"
	"sync/atomic"

	"github.com/tubeplan/tubeplan/model"
)

// The fates of an offer.
const (
	pending int32 = iota
	accepted
	refused
)

// offer is a course that may replace another. The two agree before join.
type offer struct {
	old, new *Course
	join     float64
	fate     atomic.Int32
}

// handover passes courses from one writer to readers that never wait for it.
//
// A reader publishes its time and then loads the offer. The writer publishes the
// offer and then loads the time. So if a reader is past the join, at least one of
// them sees the other, and whichever first settles the offer's fate binds both.
type handover struct {
	clock  atomic.Uint64 // the bits of the latest time read
	latest atomic.Pointer[offer]
}

// begin sets the first course. Nothing has been read, so the clock is at −Inf.
func (h *handover) begin(c *Course) {
	h.clock.Store(math.Float64bits(math.Inf(-1)))
	h.latest.Store(&offer{old: c, new: c})
}

func (h *handover) now() float64 { return math.Float64frombits(h.clock.Load()) }

// read returns the reference at a time, and fixes it up to then.
func (h *handover) read(t float64) model.Reference {
	if t-t != 0 {
		t = h.now()
	}
	for {
		bits := h.clock.Load()
		if t <= math.Float64frombits(bits) || h.clock.CompareAndSwap(bits, math.Float64bits(t)) {
			break
		}
	}
	o := h.latest.Load()
	if t >= o.join && o.fate.Load() == pending {
		o.fate.CompareAndSwap(pending, refused)
	}
	return o.standing().at(t)
}

func (o *offer) standing() *Course {
	if o.fate.Load() == accepted {
		return o.new
	}
	return o.old
}

func (h *handover) course() *Course { return h.latest.Load().standing() }

// replace reports whether a course took over before any reader reached its join.
func (h *handover) replace(c *Course, join float64) bool {
	o := &offer{old: h.course(), new: c, join: join}
	h.latest.Store(o)
	fate := accepted
	if h.now() >= join {
		fate = refused
	}
	o.fate.CompareAndSwap(pending, fate)
	return o.fate.Load() == accepted
}
