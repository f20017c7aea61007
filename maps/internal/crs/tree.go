package crs

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// node is a keyword of well-known text, with what its brackets hold. The methods take nil for a node that is absent.
type node struct {
	keyword string // in upper case
	// values are its quoted texts, numbers and bare words, in order.
	values   []string
	children []*node
}

const (
	maxDepth   = 32
	delimiters = "[](),\" \t\r\n"
)

// parseTree returns a root whose children are the text's outermost nodes. Since files
// keep the text in fields of a fixed length, it takes one that is padded or cut short.
func parseTree(text string) (*node, error) {
	text, _, _ = strings.Cut(text, "\x00")
	open := []*node{{}}
	for {
		if text = strings.TrimLeft(text, ", \t\r\n"); text == "" {
			return open[0], nil
		}
		top := open[len(open)-1]
		switch text[0] {
		case ']', ')':
			open, text = open[:max(1, len(open)-1)], text[1:]
		case '[', '(':
			return nil, errors.New("a bracket follows no keyword")
		case '"':
			var quoted string
			quoted, text = cutQuoted(text)
			top.values = append(top.values, quoted)
		default:
			end := strings.IndexAny(text, delimiters)
			if end < 0 {
				return open[0], nil // the last word may have lost digits
			}
			word := text[:end]
			if text = strings.TrimLeft(text[end:], " \t\r\n"); !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "(") {
				top.values = append(top.values, word)
				continue
			}
			if len(open) > maxDepth {
				return nil, errors.New("it is nested too deeply")
			}
			child := &node{keyword: strings.ToUpper(word)}
			top.children = append(top.children, child)
			open, text = append(open, child), text[1:]
		}
	}
}

// cutQuoted parts a quotation from what follows it. Within it, a quotation mark is doubled.
func cutQuoted(text string) (quoted, rest string) {
	var parts []string
	for rest = text; strings.HasPrefix(rest, `"`); {
		quoted, rest, _ = strings.Cut(rest[1:], `"`)
		parts = append(parts, quoted)
	}
	return strings.Join(parts, `"`), rest
}

// all returns the children with one of some keywords.
func (n *node) all(keywords ...string) (found []*node) {
	if n == nil {
		return nil
	}
	for _, child := range n.children {
		if slices.Contains(keywords, child.keyword) {
			found = append(found, child)
		}
	}
	return found
}

// child returns the first of those, or nil.
func (n *node) child(keywords ...string) *node {
	if found := n.all(keywords...); found != nil {
		return found[0]
	}
	return nil
}

func (n *node) value(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

func (n *node) name() string { return n.value(0) }

// number returns the value that follows the name, or NaN.
func (n *node) number() float64 {
	x, err := strconv.ParseFloat(n.value(1), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// plain keeps a name's letters and digits, in lower case, since each dialect has its own marks.
func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
