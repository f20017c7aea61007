package main

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r3"
)

// cart stands in for the hardware. It keeps to the conditions of cart.yaml: its wheels
// are a little slower than the model's, and its measurements are noisy and one step old.
type cart struct {
	position, velocity r3.Vector
	now                float64
	// measured is the state at measuredAt, in the order of the model's states.
	measured   []float64
	measuredAt float64
	random     *rand.Rand
}

func newCart(position r3.Vector) *cart {
	c := &cart{position: position, random: rand.New(rand.NewPCG(1, 2))}
	c.sense()
	return c
}

// measure returns the latest measurement, and the time at which it was taken.
func (c *cart) measure() (state []float64, at float64) { return c.measured, c.measuredAt }

// drive holds a velocity command for some seconds.
func (c *cart) drive(control []float64, seconds float64) {
	const response = 0.22
	c.sense()
	command := r3.Vector{X: control[0], Y: control[1]}
	shortfall, decay := command.Sub(c.velocity), math.Exp(-seconds/response)
	c.position = c.position.Add(command.Mul(seconds)).Sub(shortfall.Mul(response * (1 - decay)))
	c.velocity = command.Sub(shortfall.Mul(decay))
	c.now += seconds
}

func (c *cart) sense() {
	noisy := func(value, limit float64) float64 { return value + limit*(2*c.random.Float64()-1) }
	c.measured = []float64{
		noisy(c.position.X, 0.01), noisy(c.position.Y, 0.01), noisy(c.velocity.X, 0.02), noisy(c.velocity.Y, 0.02),
	}
	c.measuredAt = c.now
}
