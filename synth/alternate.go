package synth

import "context"

// alternate returns its last trial, or nil if it cannot start.
func (s *search) alternate(context.Context) *trial {
	s.method = Alternate
	return nil
}
