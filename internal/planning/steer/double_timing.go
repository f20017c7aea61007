package steer

import "math"

// measure finds each leg's direction, length and top speed, and each corner's change of direction.
func (p *polyline) measure() {
	vs := p.vertices
	for i := range len(vs) - 1 {
		v := &vs[i]
		d := vs[i+1].at.Sub(v.at)
		if v.length = d.Norm(); i == 0 && p.moving() {
			if d = p.start.Velocity; !p.early {
				v.length = d.Norm2() / (2 * p.accel)
			}
		}
		v.direction = d.Normalize()
		top := cruising / p.gauge(v.direction)
		if v.top = top * top; i > 0 {
			v.k = v.direction.Distance(vs[i-1].direction)
		}
	}
}

// pace lowers the speeds at the corners until each leg has room for its two blends, and for the change of speed between them:
//
//	k₀ x₀ + k₁ x₁ + |x₁ − x₀| ≤ 2 a length
func (p *polyline) pace() {
	vs := p.vertices
	if p.moving() && vs[1].k > 1 { // any blend would begin before the vehicle could slow for it
		vs[1].x = 0
	}
	for i := 1; i < len(vs)-1; i++ {
		vs[i].x = min(vs[i].x, vs[i-1].top, vs[i].top)
	}
	for i := range len(vs) - 1 {
		// The blends share the leg at one speed, unless one needs less than its share.
		a, b, room := &vs[i], &vs[i+1], 2*p.accel*vs[i].length
		if a.k+b.k == 0 {
			continue
		}
		switch even := room / (a.k + b.k); {
		case a.k == 0 || a.x <= even && b.k > 0:
			b.x = min(b.x, (room-a.used())/b.k)
		case b.k == 0 || b.x <= even:
			a.x = min(a.x, (room-b.used())/a.k)
		default:
			a.x, b.x = even, even
		}
	}
	for i := len(vs) - 2; i > 0; i-- {
		vs[i].follow(&vs[i+1], 2*p.accel*vs[i].length)
	}
	for i := range len(vs) - 1 {
		vs[i+1].follow(&vs[i], 2*p.accel*vs[i].length)
	}
}

// used returns what the blend takes of the room on each of its legs.
func (v *vertex) used() float64 {
	if v.k == 0 {
		return 0
	}
	return v.k * v.x
}

// follow lowers a vertex's speed until the leg has room to change between that and a slower neighbour's.
func (v *vertex) follow(neighbour *vertex, room float64) {
	if v.x > neighbour.x {
		v.x = min(v.x, max(neighbour.x, (room+(1-neighbour.k)*neighbour.x)/(1+v.k)))
	}
}

// leg sets the trial to the path along a leg, from the end of the blend before it to the end of the blend after it.
func (p *polyline) leg(i int, from State) {
	a, b := &p.vertices[i], &p.vertices[i+1]
	p.trial = Path{Start: from}
	room := 2*p.accel*a.length - a.used() - b.used()
	// It changes speed to a peak, and cruises for what is then left of the room. Only a start can be above the top speed.
	free := max((room+a.x+b.x)/2, a.x, b.x)
	peak := max(min(free, a.top), b.x)
	top, push := math.Sqrt(peak), a.direction.Mul(p.accel)
	gain := top - math.Sqrt(a.x)
	p.trial.add(Input{Duration: math.Abs(gain) / p.accel, Accel: push.Mul(math.Copysign(1, gain))})
	p.trial.add(Input{Duration: (free - max(peak, a.x)) / (p.accel * top)})
	p.trial.add(Input{Duration: (top - math.Sqrt(b.x)) / p.accel, Accel: push.Mul(-1)})
	p.blend(i+1, b.x)
}

// blendAlone returns the trial, set to the blend at a vertex.
func (p *polyline) blendAlone(i int, x float64) *Path {
	v, in := &p.vertices[i], p.vertices[i-1].direction
	p.trial = Path{Start: State{Position: v.at.Sub(in.Mul(v.k * x / (2 * p.accel))), Velocity: in.Mul(math.Sqrt(x))}}
	p.blend(i, x)
	return &p.trial
}

// blend ends the trial with the blend at a vertex.
func (p *polyline) blend(i int, x float64) {
	v, speed := &p.vertices[i], math.Sqrt(x)
	p.trial.End = State{Position: v.at}
	if x > 0 {
		p.trial.add(Input{Duration: speed * v.k / p.accel, Accel: v.direction.Sub(p.vertices[i-1].direction).Mul(p.accel / v.k)})
		p.trial.End = State{Position: v.at.Add(v.direction.Mul(v.k * x / (2 * p.accel))), Velocity: v.direction.Mul(speed)}
	}
	p.trial.Cost = p.trial.Duration()
}
