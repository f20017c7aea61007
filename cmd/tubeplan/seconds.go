package main

import (
	"errors"
	"time"
)

// seconds is a flag for a positive duration, where a bare number means seconds.
type seconds time.Duration

func newSeconds(into *time.Duration, initial time.Duration) *seconds {
	*into = initial
	return (*seconds)(into)
}

// String is empty for a flag with no default, so that the help gives none.
func (s *seconds) String() string {
	if *s == 0 {
		return ""
	}
	return time.Duration(*s).String()
}

func (s *seconds) Type() string { return "TIME" }

func (s *seconds) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil {
		d, err = time.ParseDuration(text + "s")
	}
	if err != nil || d <= 0 {
		return errors.New("a positive time is needed, such as 2 for seconds, or 50ms")
	}
	*s = seconds(d)
	return nil
}
