package dynamics

// Tracked is how many of the first states follow the Equations in what a proof assumes. Any after them are
// measured only to see whether a flight may begin, so their motion says nothing of a bound's conditions.
func (v *Vehicle) Tracked() int {
	if v.Multirotor != nil {
		return MultirotorRoll
	}
	return len(v.States)
}
