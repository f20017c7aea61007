package movingai

import (
	"bytes"
	"fmt"
	"strconv"
)

// lines yields the lines that are not blank, trimmed.
type lines struct {
	rest   []byte
	line   string
	number int
}

func (in *lines) next() bool {
	for len(in.rest) > 0 {
		var line []byte
		line, in.rest, _ = bytes.Cut(in.rest, []byte("\n"))
		in.number++
		if in.line = string(bytes.TrimSpace(line)); in.line != "" {
			return true
		}
	}
	return false
}

func (in *lines) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", in.number, fmt.Errorf(format, args...))
}

func (in *lines) integers(words []string, dst []int, low int) error {
	if len(words) != len(dst) {
		return in.errorf("expected %d numbers, not %d", len(dst), len(words))
	}
	for i, word := range words {
		n, err := strconv.Atoi(word)
		if err != nil || n < low || n > maxSide {
			return in.errorf("expected a whole number from %d to %d, not %.20q", low, maxSide, word)
		}
		dst[i] = n
	}
	return nil
}
