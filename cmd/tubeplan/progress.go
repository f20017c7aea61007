package main

import (
	"fmt"
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows work of unknown length: as a bar on a terminal, and elsewhere as a line a step.
type progress struct {
	out io.Writer
	bar *progressbar.ProgressBar
}

func newProgress(out io.Writer) progress {
	if file, ok := out.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return progress{out: out}
	}
	return progress{bar: progressbar.NewOptions(-1,
		progressbar.OptionSetWriter(out), progressbar.OptionSpinnerType(9), progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish())}
}

func (p progress) show(step string) {
	if p.bar == nil {
		fmt.Fprintln(p.out, step)
		return
	}
	p.bar.Describe(step)
}

func (p progress) finish() {
	if p.bar != nil {
		_ = p.bar.Finish() // a terminal that cannot be cleared loses nothing
	}
}
