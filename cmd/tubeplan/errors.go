package main

import (
	"errors"
	"strings"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/synth"
)

// negative is a sound question's answer of "no": no path, not proven, a broken
// bound. Every other error is bad usage or input.
type negative struct{ error }

func (n negative) Unwrap() error { return n.error }

// describe returns an error's message. A negative answer is for reading, and is wrapped as a
// report is. Any other stays whole, so that an editor or a script finds the place that it names.
func describe(err error) string {
	const prefix = "tubeplan: " // which the caller prints
	if !errors.As(err, new(negative)) {
		return linesOf(err)
	}
	lines := strings.Split(prefix+linesOf(err), "\n")
	for i, line := range lines {
		lines[i] = report.Wrap(line, len(prefix))
	}
	return strings.TrimPrefix(strings.Join(lines, "\n"), prefix)
}

// linesOf returns an error's message, in which text from a file can make no line.
// Only joined errors, and the account of a failed synthesis, take more than one.
func linesOf(err error) string {
	message := err.Error()
	switch e := err.(type) { //nolint:errorlint // it walks the tree of errors itself
	case *synth.Failure:
		return message
	case interface{ Unwrap() []error }:
		if parts := e.Unwrap(); errors.Join(parts...).Error() == message {
			lines := make([]string, len(parts))
			for i, part := range parts {
				lines[i] = linesOf(part)
			}
			return strings.Join(lines, "\n")
		}
	case interface{ Unwrap() error }:
		if inner := e.Unwrap(); inner != nil {
			if before, after, found := strings.Cut(message, inner.Error()); found {
				return textfile.Line(before) + linesOf(inner) + textfile.Line(after)
			}
		}
	}
	return textfile.Line(message)
}
