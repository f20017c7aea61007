// Package scan reads the lines, words and numbers of files too large to hold in memory.
package scan

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
)

const maxLine = 16 << 20

// Lines yields the lines of a text that are not blank, whatever their endings.
// The text may be the header of a binary file.
type Lines struct {
	scanner *bufio.Scanner
	line    []byte
	words   [][]byte
	number  int
	offset  int64
	// precision is that of the coordinates so far.
	precision geometry.Precision
}

// NewLines starts before the first line.
func NewLines(file *io.SectionReader) *Lines {
	in := &Lines{scanner: bufio.NewScanner(io.NewSectionReader(file, 0, file.Size()))}
	in.scanner.Buffer(make([]byte, min(file.Size()+1, 1<<16)), maxLine)
	in.scanner.Split(in.split)
	return in
}

func (in *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := 0
	for end < len(data) && data[end] != '\n' && data[end] != '\r' {
		end++
	}
	switch {
	case end+1 < len(data) && data[end] == '\r' && data[end+1] == '\n':
		advance = end + 2
	case end+1 < len(data), atEOF && len(data) > 0:
		advance = min(end+1, len(data))
	default:
		return 0, nil, nil
	}
	in.offset += int64(advance)
	return advance, data[:end], nil
}

// Next moves to the next line, and reports whether there is one.
func (in *Lines) Next() bool {
	for in.scanner.Scan() {
		line := in.scanner.Bytes()
		if in.number++; in.number == 1 {
			line = bytes.TrimLeft(line, "\uFEFF")
		}
		if in.line = bytes.TrimSpace(line); len(in.line) > 0 {
			return true
		}
	}
	return false
}

// Err returns what stopped Next before the end of the text, if anything.
func (in *Lines) Err() error {
	if errors.Is(in.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", in.number+1, maxLine>>20)
	}
	return in.scanner.Err()
}

// CutShort returns the error for a text that ended too soon.
func (in *Lines) CutShort(format string, args ...any) error {
	if err := in.Err(); err != nil {
		return err
	}
	return CutShort(format, args...)
}

// Line returns the line, trimmed. It is valid until Next.
func (in *Lines) Line() []byte { return in.line }

// Offset returns the place in the file just after the line's ending.
func (in *Lines) Offset() int64 { return in.offset }

// Words returns the line's words, of which there is one at least. They are valid until Next.
func (in *Lines) Words() [][]byte {
	in.words = AppendWords(in.words[:0], in.line)
	return in.words
}

// AppendWords appends the parts of a line between its spaces and tabs.
func AppendWords(words [][]byte, line []byte) [][]byte {
	start := 0
	for i, c := range line {
		if c == ' ' || c == '\t' {
			if i > start {
				words = append(words, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		words = append(words, line[start:])
	}
	return words
}

// Errorf returns an error that names the line.
func (in *Lines) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", in.number, fmt.Errorf(format, args...))
}

// Float reads a word of the line as a number, which may be NaN or infinite.
func (in *Lines) Float(word []byte) (float64, error) {
	x, ok := Float(word)
	if !ok {
		return 0, in.Errorf("expected a number, not %.30q", word)
	}
	return x, nil
}

// Coordinate is Float for a number whose digits count towards Precision.
func (in *Lines) Coordinate(word []byte) (float64, error) {
	x, err := in.Float(word)
	digits := 0
	for _, c := range word {
		if c == 'e' || c == 'E' {
			in.precision.Exponent = in.precision.Exponent || math.Abs(x) >= 1e6
			break
		}
		if '1' <= c && c <= '9' || c == '0' && digits > 0 {
			digits++
		}
	}
	in.precision.Digits = max(in.precision.Digits, digits)
	return x, err
}

// Precision returns what the text of the coordinates so far shows of theirs.
func (in *Lines) Precision() geometry.Precision { return in.precision }

// Vector reads three words of the line as a point.
func (in *Lines) Vector(words [][]byte) (p r3.Vector, err error) {
	for i, x := range [...]*float64{&p.X, &p.Y, &p.Z} {
		if *x, err = in.Coordinate(words[i]); err != nil {
			break
		}
	}
	return p, err
}

// Count reads a word of the line as a whole number that is not negative.
func (in *Lines) Count(word []byte) (int64, error) {
	n, err := strconv.ParseInt(string(word), 10, 64)
	if err != nil || n < 0 {
		return 0, in.Errorf("expected a count, not %.30q", word)
	}
	return n, nil
}

// Float reads a number, with NaN and infinity in any of the ways that C libraries print it.
func Float(word []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(word), 64)
	if err == nil {
		return x, bytes.IndexByte(word, '_') < 0
	}
	switch string(bytes.ToLower(bytes.TrimRight(bytes.TrimLeft(word, "+-"), "0"))) {
	case "nan", "nan(ind)", "nan(snan)", "1.#qnan", "1.#snan", "1.#ind":
		return math.NaN(), true
	case "1.#inf":
		return math.Inf(1), true
	}
	return 0, false
}

// CutShort returns the error for a file that holds less than it promises.
func CutShort(format string, args ...any) error {
	return fmt.Errorf("the file is cut short: "+format, args...)
}
