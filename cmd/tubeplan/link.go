package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/golang/geo/r3"
	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/offboard"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// x500Hover is the x500's weight, as a share of the most that its four rotors lift.
const x500Hover = 0.592

type linkFlags struct {
	planFlags
	flight            offboard.Options
	address, csv, key string
	stale, hold       time.Duration
}

func linkCommand() *cobra.Command {
	var f linkFlags
	cmd := &cobra.Command{
		Use:   "link SCENE",
		Short: "Fly a scene on a PX4 multirotor, over MAVLink",
		Long: `Listen for a PX4 autopilot, and wait for its pilot to hover and switch to offboard.
Then plan from there, stream attitude and thrust, and hold at the goal. It never
arms, takes off, changes mode or writes a parameter. If it must hand back to the
autopilot, it says why, and the exit code is 1. It has been flown in PX4's own
simulator, and not on an aircraft.

The scene's x, y and z are the autopilot's local east, north and up, unless
--origin or --north says otherwise.`,
		Example: `  tubeplan link stand --hover 0.59 --csv flight.csv --html flight.html
  tubeplan link site.yaml --bound mine.json --origin start --mavlink udp://192.168.0.2:14540`,
		Args:              operands("SCENE"),
		ValidArgsFunction: completeOperand(scenarios.Names),
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addSearch(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.address, "mavlink", "udp://127.0.0.1:14540", "listen at `ADDRESS`, for the first autopilot that is heard")
	flags.StringVar(&f.key, "signing-key", "", "sign and check MAVLink messages with the key in `FILE`")
	flags.Float64Var(&f.flight.Hover, "hover", x500Hover, "the autopilot's `THRUST` in a hover, from 0 to 1")
	flags.Func("origin", "put the autopilot's local origin at `X,Y,Z` in the scene; start puts the vehicle at the scene's start (default 0,0,0)", f.setOrigin)
	flags.Float64Var(&f.flight.North, "north", math.Pi/2, "where the autopilot's north is, in `RADIANS` anticlockwise from +x")
	flags.Var((*seconds)(&f.stale), "stale", "hand back when the state is this old (default: the bound's delay and eight periods)")
	flags.Var((*seconds)(&f.hold), "hold", "hand back after this long at the goal (default: when the pilot takes over)")
	flags.BoolVar(&f.flight.Lockstep, "lockstep", false, "take all time from the autopilot, for a simulator that does not keep real time")
	flags.StringVar(&f.csv, "csv", "", "write the flight log to `FILE`, for audit")
	f.pictures.addFlightFlags(cmd)
	return cmd
}

func (f *linkFlags) setOrigin(text string) error {
	if f.flight.AtStart = text == "start"; f.flight.AtStart {
		return nil
	}
	var point [3]float64
	cells := strings.Split(text, ",")
	for i, cell := range cells {
		x, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
		if err != nil || len(cells) != len(point) {
			return errors.New("three numbers are needed, such as 10,-4,0, or the word start")
		}
		point[i] = x
	}
	f.flight.Origin = r3.Vector{X: point[0], Y: point[1], Z: point[2]}
	return nil
}

func (f *linkFlags) run(cmd *cobra.Command, sceneName string) error {
	scene, b, err := f.load(cmd, sceneName, f.csv)
	if err != nil {
		return err
	}
	if f.flight.Key, err = f.readKey(cmd); err != nil {
		return fmt.Errorf("--signing-key: %w", err)
	}
	// A terminal that is slow, or a pipe that is closed, must not hold up a step or cut the hand-back short.
	signal.Ignore(syscall.SIGPIPE)
	notices := make(chan string, 256)
	f.flight.Planner, f.flight.Stale, f.flight.Hold = f.opts, f.stale.Seconds(), f.hold.Seconds()
	f.flight.Say = func(notice string) {
		select {
		case notices <- notice:
		default:
		}
	}
	session, err := offboard.NewSession(scene, b, f.flight)
	if err != nil {
		return err
	}
	conn, err := offboard.Listen(f.address)
	if err != nil {
		return fmt.Errorf("--mavlink: %w", err)
	}
	defer conn.Close()
	f.caution(cmd, scene, conn.LocalAddr())

	said := make(chan struct{})
	go func() {
		defer close(said)
		for notice := range notices {
			fmt.Fprint(cmd.ErrOrStderr(), report.Wrap(textfile.Line(notice), len("warning: "))+"\n")
		}
	}()
	saving.Store(true)
	result := offboard.Run(cmd.Context(), session, conn)
	close(notices)
	err = f.writeLog(cmd, result, said)
	return cmp.Or(err, f.conclude(cmd, b, result))
}

// readKey returns nil if none is asked for.
func (f *linkFlags) readKey(cmd *cobra.Command) (*mavlink.Key, error) {
	const largest = 4096
	if !cmd.Flags().Changed("signing-key") {
		return nil, nil
	}
	data, err := textfile.ReadBytes(f.key, largest)
	if err != nil {
		return nil, err
	}
	if err := checkOutputs([]string{f.key}, f.csv, f.output, f.geojson, f.pictures.html, f.pictures.plot); err != nil {
		return nil, err
	}
	return mavlink.ParseKey(data)
}

// caution says what is taken for granted, and then where it listens.
func (f *linkFlags) caution(cmd *cobra.Command, scene *scenarios.Scene, local net.Addr) {
	if !cmd.Flags().Changed("hover") {
		warn(cmd, fmt.Sprintf("the hover thrust is taken to be the x500's, %g: state your vehicle's with --hover", x500Hover))
	}
	if scene.Origin != nil && !cmd.Flags().Changed("origin") {
		warn(cmd, "the autopilot's local origin is taken to be the scene's (0, 0, 0), whatever its latitude and longitude: say where it is with --origin")
	}
	if udp, ok := local.(*net.UDPAddr); ok && !udp.IP.IsLoopback() && f.flight.Key == nil {
		warn(cmd, "with no --signing-key, whatever can reach this address may pose as the autopilot")
	}
	textfile.Fprintf(cmd.ErrOrStderr(), "listening at udp://%s\n", local)
}

// writeLog does so before it waits for the last notice to be printed, which may be never.
func (f *linkFlags) writeLog(cmd *cobra.Command, r *offboard.Result, said <-chan struct{}) (err error) {
	if f.csv != "" && len(r.Steps) > 0 {
		err = textfile.WriteAtomic(f.csv, r.WriteLog)
	}
	<-said
	if len(r.Steps) == 0 && f.csv+f.pictures.html+f.pictures.plot != "" {
		warn(cmd, "nothing was flown, so no file is written")
	}
	return err
}

// conclude writes the plan and the pictures, and prints the answer.
func (f *linkFlags) conclude(cmd *cobra.Command, b *bounds.Bound, r *offboard.Result) error {
	var observe func(tracker.Sample)
	if len(r.Steps) == 0 {
		f.pictures = pictures{}
	}
	if f.pictures.begin(r.Scene, b, 1); f.pictures.recording != nil {
		f.pictures.recording.Follow(r.Path)
		observe = f.pictures.recording.Observe
	}
	flight := r.Review(observe)
	if observe != nil {
		f.pictures.recording.EndRun(flight)
	}
	answer := report.NewLink(b, r, flight)
	var unsaved error
	if answer.Plan != nil {
		unsaved = f.save(r.Scene, answer.Plan)
	}
	err := f.pictures.finish(cmd, f.json, answer)
	if errors.As(err, new(negative)) && r.Cause == offboard.Interrupted {
		err = context.Cause(cmd.Context())
	}
	return cmp.Or(unsaved, err)
}
