package main

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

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
}

// addFlightFlags adds --html and --plot to a command that flies.
func (p *pictures) addFlightFlags(cmd *cobra.Command) {
	fileFlag(cmd, &p.html, checkPageName, "html", "write a replay to `FILE`, as one web page that needs no network")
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
	if p.html != "" {
		var text strings.Builder
		if err := a.WriteText(&text); err != nil {
			return err
		}
		write := func(w io.Writer) error {
			return replay.Write(w, p.recording, replay.Outcome{Report: text.String(), Fault: fault})
		}
		if err := textfile.WriteBinary(p.html, write); err != nil {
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
