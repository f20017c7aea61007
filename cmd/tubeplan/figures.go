package main

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/figure"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/replay"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// fileFlag adds a flag whose file name is checked as it is parsed, and so before any work.
func fileFlag(cmd *cobra.Command, path *string, check func(string) error, name, usage string) {
	cmd.Flags().Func(name, usage, func(value string) error {
		*path = value
		return check(value)
	})
}

// plotFlag adds --plot to a command that can draw its subject.
func plotFlag(cmd *cobra.Command, path *string, subject string) {
	fileFlag(cmd, path, figure.CheckName, "plot", "draw "+subject+" in `FILE`, which ends in .svg or .png")
}

// checkPageName lets through what a script may choose, such as a device or a temporary file.
func checkPageName(path string) error {
	others := []string{".svg", ".png", ".jpg", ".jpeg", ".gif", ".pdf", ".mp4", ".txt", ".csv", ".json", ".geojson", ".yaml", ".yml"}
	if slices.Contains(others, strings.ToLower(filepath.Ext(path))) {
		return errors.New("the replay is a web page, so end its name in .html")
	}
	return nil
}

// faultText is empty for no fault.
func faultText(fault error) string {
	if fault == nil {
		return ""
	}
	return fault.Error()
}

// pictures makes the page and the figure of a plan or a flight, where they are asked for.
type pictures struct {
	html, plot string
	// recording is nil if neither is.
	recording *recording.Recording
	// warnings is nil unless the page is.
	warnings *warningLog
}

// warningLog passes standard error on, and keeps the warnings in it. Each of those is one write.
type warningLog struct {
	to   io.Writer
	mu   sync.Mutex
	kept []string
}

func (l *warningLog) Write(text []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if warning, ok := strings.CutPrefix(string(text), "warning: "); ok {
		l.kept = append(l.kept, strings.Join(strings.Fields(warning), " "))
	}
	return l.to.Write(text)
}

func (l *warningLog) all() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.kept)
}

// addPageFlag adds --html. Once that is parsed, whatever the command warns of is kept for the page.
func (p *pictures) addPageFlag(cmd *cobra.Command) {
	listen := func(path string) error {
		p.warnings = &warningLog{to: cmd.ErrOrStderr()}
		cmd.SetErr(p.warnings)
		return checkPageName(path)
	}
	fileFlag(cmd, &p.html, listen, "html", "write a replay to `FILE`, as one web page that needs no network")
}

// addFlightFlags adds --html and --plot to a command that flies.
func (p *pictures) addFlightFlags(cmd *cobra.Command) {
	p.addPageFlag(cmd)
	plotFlag(cmd, &p.plot, "the flight from above, and V and the errors over time,")
}

// begin starts a recording, if one is needed.
func (p *pictures) begin(scene *scenarios.Scene, b *bounds.Bound, runs int) {
	if p.html != "" || p.plot != "" {
		p.recording = recording.New(scene, b, runs)
	}
}

// follow is called once there is a plan or a reason for none, and before any of the runs.
func (p *pictures) follow(planned *report.Plan) {
	if p.recording != nil && planned.Path != nil {
		p.recording.Follow(planned.Path)
	}
}

// watch makes one flight, and records it.
func (p *pictures) watch(opts tracker.Options, fly func(tracker.Options) (tracker.Flight, error)) (tracker.Flight, error) {
	if p.recording == nil {
		return fly(opts)
	}
	flight, err := fly(observing(opts, p.recording.Observe))
	p.recording.EndRun(flight)
	return flight, err
}

// finish writes the pictures, whether the answer is good or bad, and then prints the answer.
func (p *pictures) finish(cmd *cobra.Command, asJSON bool, a answer) error {
	fault := faultText(a.Fault())
	if planned := planOf(a); planned != nil && p.recording != nil {
		p.recording.Length = planned.Length
		if planned.Gap != nil {
			p.recording.Gap = &recording.Gap{Gap: *planned.Gap}
		}
		if planned.Explanation != "" {
			fault += "; " + planned.Explanation
		}
	}
	if p.html != "" {
		if err := p.writePage(a, fault); err != nil {
			return err
		}
	}
	if p.plot != "" {
		if err := figure.Flight(p.recording, fault).Save(p.plot); err != nil {
			return err
		}
	}
	return finish(cmd, asJSON, a)
}

func (p *pictures) writePage(a answer, fault string) error {
	var text strings.Builder
	if err := a.WriteText(&text); err != nil {
		return err
	}
	outcome := replay.Outcome{Report: text.String(), Fault: fault, Warnings: p.warnings.all()}
	if link, ok := a.(*report.Link); ok { // whose warnings are in its report, and not on standard error
		outcome.Warnings = append(outcome.Warnings, link.Warnings...)
	}
	return textfile.WriteBinary(p.html, func(w io.Writer) error { return replay.Write(w, p.recording, outcome) })
}

// planOf returns the plan that an answer reports, or nil.
func planOf(a answer) *report.Plan {
	switch a := a.(type) {
	case *report.Plan:
		return a
	case *report.Flights:
		return a.Plan
	case *report.Link:
		return a.Plan
	}
	return nil
}
