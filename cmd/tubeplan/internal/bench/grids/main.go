// Command grids times the planner beside RRT-Connect and a grid A*, in buildings or
// on Moving AI's maps. It is run by scripts/compare.sh, which builds the peer.
//
//	grids [-queries N] [-only PATTERN] [-peer PEER] [FOLDER]
//
// Times are the thread's CPU time, and medians unless the column says otherwise.
package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/bench"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func main() {
	queries := flag.Int("queries", 40, "queries in each set")
	only := flag.String("only", "", "run only the sets whose names match")
	program := flag.String("peer", "", "the program built from scripts/peers/grid_peers.cpp")
	flag.Parse()
	runtime.LockOSThread()
	if err := run(flag.Arg(0), *queries, *only, peer(*program)); err != nil {
		fmt.Fprintln(os.Stderr, "grids:", err)
		os.Exit(2)
	}
}

func run(folder string, queries int, only string, p peer) error {
	pattern, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	var sets []set
	if folder == "" {
		sets, err = indoorSets(queries)
	} else {
		sets, err = movingAISets(folder, queries)
	}
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "set\tsolved\tprepare\tfirst\treversed\tslowest\tcold first\tslowest\tfinal\tslowest\tcold final\tover optimum\tp99\tworst\tRRT-Connect\tA*\tsooner")
	var sooner []float64
	for _, s := range sets {
		if !pattern.MatchString(s.name) {
			continue
		}
		var t tally
		for _, b := range s.batches {
			if err := t.ours(s.bound, b); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			if err := t.theirs(p, b); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
		fmt.Fprintf(table, "%s\t%s", s.name, t.row())
		if len(t.astar) > 0 {
			sooner = append(sooner, min(quantile(0.5, t.rrt), quantile(0.5, t.astar))/quantile(0.5, t.first))
			fmt.Fprintf(table, "%s\t%s\t%.1f×", show(0.5, t.rrt), show(0.5, t.astar), sooner[len(sooner)-1])
		} else {
			fmt.Fprint(table, "\t\t")
		}
		fmt.Fprintln(table)
	}
	if len(sooner) > 0 {
		fmt.Fprintf(table, "sooner than the quicker peer, by geometric mean: %.1f×\n", stat.GeometricMean(sooner, nil))
	}
	return table.Flush()
}

// tally holds a set's times in milliseconds, which are +Inf for a failure, and its lengths over the optima.
type tally struct {
	prepare, first, reversed, cold, final, coldFinal, ratio []float64
	rrt, astar                                              []float64
}

func (t *tally) ours(bound planner.Bound, b batch) error {
	ctx := context.Background()
	roadmap, err := planner.NewRoadmap(b.scenes[0], bound, 0)
	if err != nil {
		return err
	}
	began := cpuMS()
	world, err := planner.NewWorld(roadmap, b.scenes[0])
	if err != nil {
		return err
	}
	world.Prepare(ctx)
	t.prepare = append(t.prepare, cpuMS()-began)
	var result planner.Result
	timed := func(times *[]float64, solve func() (planner.Result, error)) {
		if began := cpuMS(); err == nil {
			result, err = solve()
			if *times = append(*times, cpuMS()-began); result.Plan == nil {
				(*times)[len(*times)-1] = math.Inf(1)
			}
		}
	}
	first := planner.Options{First: true}
	// Each kind of query has a pass of its own, so that none finds the cache as the same query left it.
	for _, scene := range b.scenes {
		timed(&t.first, func() (planner.Result, error) { return world.Solve(ctx, planner.QueryOf(scene), first) })
	}
	for _, scene := range b.scenes {
		from := scene.Start.Position
		back := planner.Query{Start: scenarios.Start{Position: scene.Goal.Min}, Goal: scenarios.Goal{Min: from, Max: from}}
		timed(&t.reversed, func() (planner.Result, error) { return world.Solve(ctx, back, first) })
	}
	for i, scene := range b.scenes {
		timed(&t.final, func() (planner.Result, error) { return world.Solve(ctx, planner.QueryOf(scene), planner.Options{}) })
		if err == nil && result.Plan != nil {
			if err = world.Check(result.Plan, planner.QueryOf(scene)); b.optima != nil && b.optima[i] > 0 {
				t.ratio = append(t.ratio, result.Plan.Length()/b.optima[i])
			}
		}
	}
	for _, scene := range b.scenes {
		timed(&t.cold, func() (planner.Result, error) { return planner.New(roadmap).Solve(ctx, scene, first) })
	}
	for _, scene := range b.scenes {
		timed(&t.coldFinal, func() (planner.Result, error) { return planner.New(roadmap).Solve(ctx, scene, planner.Options{}) })
	}
	return err
}

// theirs runs the peers.
func (t *tally) theirs(p peer, b batch) error {
	if p == "" || b.grid == nil {
		return nil
	}
	astar, err := p.solve("astar", b.seconds, b.grid, b.scenes)
	if err != nil {
		return err
	}
	// RRT-Connect matters only where it is the quicker, so it gets a few times as long as A* took.
	rrt, err := p.solve("rrtc", min(max(4*quantile(0.5, astar)/1000, 0.05), b.seconds), b.grid, b.scenes)
	t.astar, t.rrt = append(t.astar, astar...), append(t.rrt, rrt...)
	return err
}

func (t *tally) row() string {
	solved := len(slices.DeleteFunc(slices.Clone(t.final), func(ms float64) bool { return math.IsInf(ms, 1) }))
	row := fmt.Sprintf("%d/%d\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t", solved, len(t.final), show(0.5, t.prepare),
		show(0.5, t.first), show(0.5, t.reversed), show(1, slices.Concat(t.first, t.reversed)), show(0.5, t.cold), show(1, t.cold), show(0.5, t.final), show(1, t.final), show(0.5, t.coldFinal))
	for _, p := range []float64{0.5, 0.99, 1} {
		if len(t.ratio) > 0 {
			row += fmt.Sprintf("%+.1f%%", 100*(quantile(p, t.ratio)-1))
		}
		row += "\t"
	}
	return row
}

func quantile(p float64, values []float64) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

func show(p float64, ms []float64) string {
	if q := quantile(p, ms); !math.IsInf(q, 1) {
		return bench.Time(q)
	}
	return "none"
}
