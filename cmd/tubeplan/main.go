// Command tubeplan plans motions that a vehicle's full model provably flies
// without touching anything. Run "tubeplan help" for its commands.
//
// It exits with 0 when done, 1 for a negative answer, and 2 for bad usage or
// input. Results go to standard output, progress and errors to standard error.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

const (
	exitDone = iota
	exitNegative
	exitBadInput
)

// negative is a sound question's answer of "no": no path, not proven, a broken
// bound. Every other error is bad usage or input.
type negative struct{ error }

func (n negative) Unwrap() error { return n.error }

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restore) // a second Ctrl-C ends the program at once
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(stderr, "tubeplan: internal error, please report it with the input: %v\n", cause)
			code = exitBadInput
		}
	}()
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return exitDone
	}
	fmt.Fprintf(stderr, "tubeplan: %v\n", err)
	if errors.As(err, new(negative)) {
		return exitNegative
	}
	return exitBadInput
}
