package maps

import (
	"errors"
	"reflect"
	"regexp"
	"strings"
)

// Mention is an option, where an error or a note names one that would help.
type Mention struct {
	// Field is the name of a field of Options.
	Field string
	// Degrees is set where a Place is meant as a latitude and a longitude.
	Degrees bool
	// Example, if any, is a value in the notation of "tubeplan import", such as
	// diameter=dbh:cm. A word in capitals stands for whatever suits.
	Example string
}

// String returns such as "Options.Resolution".
func (m Mention) String() string {
	text := "Options." + m.Field
	if m.Degrees {
		text += " in degrees"
	}
	if m.Example != strings.ToUpper(m.Example) {
		text += " (" + m.Example + ")"
	}
	return text
}

// mark matches an option in a message from the packages under this one. See package option.
var mark = regexp.MustCompile(`\{\{([A-Z]\w+)( in degrees)?(?: (.*?))?\}\}`)

// wording turns marks into a caller's names for the options.
type wording struct{ name func(Mention) string }

func (w wording) text(marked string) string {
	return mark.ReplaceAllStringFunc(marked, func(found string) string {
		parts := mark.FindStringSubmatch(found)
		m := Mention{Field: parts[1], Degrees: parts[2] != "", Example: parts[3]}
		switch _, isOption := reflect.TypeFor[Options]().FieldByName(m.Field); {
		case !isOption: // a file's own text
			return found
		case w.name == nil:
			return m.String()
		}
		return w.name(m)
	})
}

func (w wording) summary(s *Summary) {
	lists := [][]Note{s.Notes}
	for _, f := range s.Files {
		lists = append(lists, f.Notes)
	}
	for _, notes := range lists {
		for i := range notes {
			notes[i].Text = w.text(notes[i].Text)
		}
	}
}

// failure keeps an error's causes, and keeps joined errors apart.
func (w wording) failure(err error) error {
	message := w.text(err.Error())
	if message == err.Error() {
		return err
	}
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok || errors.Join(joined.Unwrap()...).Error() != err.Error() {
		return worded{message, err}
	}
	var parts []error
	for _, part := range joined.Unwrap() {
		parts = append(parts, w.failure(part))
	}
	return errors.Join(parts...)
}

type worded struct {
	message string
	cause   error
}

func (e worded) Error() string { return e.message }

func (e worded) Unwrap() error { return e.cause }
