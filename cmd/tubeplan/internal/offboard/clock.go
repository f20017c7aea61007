package offboard

import (
	"math"
	"slices"
)

const (
	// drift is the most by which the two clocks' rates are taken to differ.
	drift = 0.002
	// slew is how fast the offset follows the replies, so that their jitter does not show as gaps between steps.
	slew = 0.1
	// The offset comes from the last repliesKept replies, until none has come for replyLife seconds.
	repliesKept, replyLife = 5, 2
	// The delay counts as measured from fewestReplies on, until none has come for longestSilence seconds.
	fewestReplies, longestSilence = 3, 0.5
)

// clock tells what the autopilot's clock will read when a setpoint that is sent now arrives. That,
// less a state's timestamp, is the delay there and back, with no need for the two ways to be alike.
//
// A reply to TIMESYNC says when our request arrived. With no replies, the quickest message so far
// is taken to have had no delay, and the way back to have none, so the true delay is longer.
type clock struct {
	set bool
	// local is our own time. offset is from that to the autopilot's, and the timestamps show it to be at least floor.
	local, offset, floor float64
	replies              []float64
	repliedAt            float64
	everSynced           bool
}

func (c *clock) now() float64 { return c.local + c.offset }

// synced reports whether the autopilot answers TIMESYNC.
func (c *clock) synced() bool {
	return len(c.replies) >= fewestReplies && c.local-c.repliedAt < longestSilence
}

func (c *clock) advance(local float64) {
	dt := max(local-c.local, 0)
	c.local, c.floor = c.local+dt, c.floor-drift*dt
	target := c.target()
	c.floor = min(c.floor, target)
	c.offset += min(max(target-c.offset, -slew*dt), slew*dt)
}

func (c *clock) target() float64 {
	if len(c.replies) == 0 || c.local-c.repliedAt >= replyLife {
		return c.floor
	}
	return slices.Sorted(slices.Values(c.replies))[len(c.replies)/2]
}

// settle ends the slewing at once, for when no steps are being taken.
func (c *clock) settle() { c.offset = c.target() }

// heard takes the timestamp of a message that has just come.
func (c *clock) heard(stamp float64) {
	if !c.set {
		c.set, c.floor, c.offset = true, math.Inf(-1), math.Inf(-1)
	}
	c.floor = max(c.floor, stamp-c.local)
	c.offset = max(c.offset, c.floor)
}

// replied takes the reply to a request that we sent at one time, and that arrived at another. It reports whether it is believed.
func (c *clock) replied(sent, arrived float64) bool {
	const sameClock = 10 // seconds from the timestamps of the states
	offset := arrived - sent
	if !(c.set && c.local-sent < replyLife && math.Abs(offset-c.floor) < sameClock) {
		return false
	}
	c.replies = append(slices.Delete(c.replies, 0, max(len(c.replies)+1-repliesKept, 0)), offset)
	c.repliedAt = c.local
	c.everSynced = c.everSynced || c.synced()
	return true
}
