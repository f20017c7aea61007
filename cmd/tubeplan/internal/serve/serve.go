// Package serve answers another program's requests, one JSON object a line.
// docs/serve.md is the protocol's reference.
package serve

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/document"
)

// reply has one of its parts at most, whose keys join its own.
type reply struct {
	ID    json.RawMessage `json:"id"`
	OK    bool            `json:"ok"`
	Error string          `json:"error,omitempty"`
	// Status and Reason are shared by plan, replan and step.
	Status  string `json:"status,omitempty"`
	Reason  string `json:"reason,omitempty"`
	Warning string `json:"warning,omitempty"`
	report.Obstruction
	*Loaded
	*Counted
	*Planned
	*Committed
	*Stepped
	Samples []sample `json:"samples,omitempty"`

	// later, if set, gives the real reply, in the background.
	later func() (reply, error)
}

// operation is a value of "op".
type operation struct {
	keys []string
	do   func(*server, context.Context, *request) (reply, error)
}

var operations = map[string]operation{
	"load":   {[]string{"scene", "bound", "replan", "sense", "thinnest", "cell", "lead"}, (*server).load},
	"update": {[]string{"add", "remove", "goal", "goals", "start", "seen_from"}, (*server).update},
	"scan":   {[]string{"t", "position", "orientation", "sensor", "points", "depths"}, (*server).scan},
	"plan":   {[]string{"first", "time_limit"}, (*server).search},
	"replan": {[]string{"t", "background"}, (*server).replan},
	"sample": {[]string{"t", "every"}, (*server).sample},
	"step":   {[]string{"t", "state", "measured_at"}, (*server).step},
}

type server struct {
	*job // nil until a scene is loaded

	background sync.WaitGroup
	mutex      sync.Mutex // for the output
	out        *json.Encoder
	failed     error
}

// Run serves until the input or ctx ends. A bad request gets an error as its
// reply and changes nothing, so Run fails only if it cannot read or write.
func Run(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{out: json.NewEncoder(out)}
	s.out.SetEscapeHTML(false)
	for line, err := range lines(ctx, in) {
		if err == nil {
			err = s.answer(ctx, line)
		}
		if err != nil {
			cancel()
			s.background.Wait()
			return err
		}
	}
	s.background.Wait()
	return s.failed
}

func (s *server) answer(ctx context.Context, l line) error {
	r, err := split(l)
	if err != nil {
		return s.send(s.job, r.id(), reply{}, err)
	}
	answer, err := guarded(func() (reply, error) { return s.dispatch(ctx, r) })
	if later := answer.later; err == nil && later != nil {
		j := s.job
		s.background.Go(func() {
			answer, err := guarded(later)
			_ = s.send(j, r.id(), answer, err) // kept in s.failed
		})
		return nil
	}
	return s.send(s.job, r.id(), answer, err)
}

// guarded keeps a fault of ours in one request from ending a vehicle's control.
func guarded(do func() (reply, error)) (answer reply, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it with the request: %v", cause)
		}
	}()
	return do()
}

func (s *server) dispatch(ctx context.Context, r *request) (reply, error) {
	root, err := document.Parse(requestName, r.text)
	if err != nil {
		return reply{}, err
	}
	name := strings.ToLower(root.Pick("op").Required("op").Text())
	if err := root.Err(); err != nil {
		return reply{}, err
	}
	op, known := operations[name]
	if !known {
		names := slices.Sorted(maps.Keys(operations))
		return reply{}, fmt.Errorf("op: %q is none of %s%s", name, strings.Join(names, ", "), document.DidYouMean(name, names))
	}
	if r.Fields = root.Fields(append([]string{"id", "op"}, op.keys...)...); r.Err() != nil {
		return reply{}, r.Err()
	}
	if s.job == nil && name != "load" {
		return reply{}, errors.New("no scene is loaded")
	}
	return op.do(s, ctx, r)
}

// send adds to a reply, good or bad, any warning about the job that it belongs to.
func (s *server) send(j *job, id json.RawMessage, answer reply, err error) error {
	if answer.OK = err == nil; err != nil {
		answer = reply{Error: message(err)}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	answer.ID, answer.Warning = id, cmp.Or(j.warning(), answer.Warning)
	err = s.out.Encode(answer)
	if errors.As(err, new(*json.UnsupportedValueError)) {
		err = s.out.Encode(reply{ID: id, Warning: answer.Warning, Error: "the answer has a number that is not finite"})
	}
	if err != nil && s.failed == nil {
		s.failed = fmt.Errorf("writing a reply: %w", err)
	}
	return s.failed
}
