package serve

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

// requestName stands for a file's name in the readers' messages, and rules out YAML.
const requestName = "request.json"

// request is a line, both as checked fields and as the text of each value.
type request struct {
	document.Fields
	text []byte
	raw  map[string]json.RawMessage // by key, in lower case
}

// split finds the text of each value. Even with an error it returns those that
// come before the fault, so that the reply can carry the id.
func split(l line) (*request, error) {
	r := &request{text: l.text, raw: map[string]json.RawMessage{}}
	err := r.readValues(json.NewDecoder(bytes.NewReader(l.text)))
	switch {
	case l.tooLong:
		err = fmt.Errorf("the line is longer than the limit of %d MiB; load a large scene by its path", maxLine>>20)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the line ends inside a JSON object; a request must be on one line")
	case err != nil:
		err = fmt.Errorf("the line is not one JSON object in UTF-8: %w", err)
	}
	return r, err
}

func (r *request) readValues(d *json.Decoder) error {
	const mostKeys = 100
	if first, err := d.Token(); err != nil {
		return err
	} else if first != json.Delim('{') {
		return errors.New(`it does not begin with "{"`)
	}
	for d.More() {
		key, err := d.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		if err := d.Decode(&value); err != nil {
			return err
		}
		if r.raw[strings.ToLower(fmt.Sprint(key))] = value; len(r.raw) > mostKeys {
			return fmt.Errorf("it has more than %d keys", mostKeys)
		}
	}
	if _, err := d.Token(); err != nil {
		return err
	}
	if d.InputOffset() < int64(len(r.text)) {
		return errors.New("more follows the first")
	}
	return nil
}

// id returns the id as it was written, or nil.
func (r *request) id() json.RawMessage {
	if id := r.raw["id"]; utf8.Valid(id) {
		return id
	}
	return nil
}

// seconds reads an optional span of time, which is zero if it is absent.
func (r *request) seconds(key string) time.Duration {
	n := r.Optional(key)
	value := n.Number()
	if n.Present() && !(value >= 1e-6 && value <= 1e6) {
		n.Failf("must be from 1e-6 to 1e6 seconds, not %g", value)
	}
	return time.Duration(value * float64(time.Second))
}

// length reads an optional length, which is zero if it is absent.
func (r *request) length(key string) float64 {
	n := r.Optional(key)
	if n.Present() && !(n.Number() > 0) {
		n.Failf("must be over 0 m")
	}
	return n.Number()
}

var position = regexp.MustCompile(`^` + regexp.QuoteMeta(requestName) + `(:\d+)*: `)

// message drops the line and column from an error, and keeps the keys that lead to the fault.
func message(err error) string { return position.ReplaceAllString(err.Error(), "") }
