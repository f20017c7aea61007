//go:build zz

package planner_test

import (
	"fmt"
	"math"
	"os"
"runtime"
"golang.org/x/sys/unix"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tubeplan/tubeplan/internal/suite"
	"github.com/tubeplan/tubeplan/internal/tune"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func TestZZ(t *testing.T) {
	want := os.Getenv("ZZ")
	if want == "" {
		t.Skip()
	}
	runtime.LockOSThread()
	n := int(tune.F("n", 20))
	opts := planner.Options{TimeLimit: time.Duration(tune.F("ms", 300)) * time.Millisecond, First: tune.F("first", 0) > 0}
	var allF, allT, allL, allN, fails float64
	run := func(name string, b standIn, scenes []*scenarios.Scene) {
		t0 := time.Now()
		p := newPlanner(scenes[0], b)
		rm := time.Since(t0)
		var f, a []float64
		var l, fl, gf, gt, segs float64
		bad := ""
good:=0
		for _, s := range scenes {
			c0 := cpu()
			r := solve(t, p, s, planner.Options{First: true, TimeLimit: opts.TimeLimit})
			ft := cpu() - c0
			if r.Plan == nil {
				bad += " " + s.Name + ":" + r.Status.String()
				fails++
				allF += math.Log(1e6)
				continue
			}
			if ft < 3*time.Millisecond {
				c0 = cpu()
				solve(t, p, s, planner.Options{First: true})
				ft = min(ft, cpu()-c0)
			}
			if !opts.First {
				c0 = cpu()
				r = solve(t, p, s, planner.Options{})
				r.Time = cpu() - c0
			}
			r.FirstTime = ft
if tune.F("w",0)>0 {r.Time=time.Duration(p.Work())*1000}
			if tune.F("dump", 0) > 0 && s == scenes[0] {
				for _, g := range r.Plan.Segments() {
					fmt.Printf("  %.1f %.1f %.2f h %.2f turn %.2f vz %.2f len %.1f\n", g.Start.Position.X, g.Start.Position.Y, g.Start.Position.Z, g.Start.Heading, g.Start.TurnRate, g.Start.Velocity.Z, g.Duration*g.Start.Velocity.Norm())
				}
			}
			if tune.F("check", 0) > 0 {
				if err := r.Plan.Check(s, b); err != nil {
					t.Error(s.Name, err)
				}
			}
			f, a = append(f, r.FirstTime.Seconds()*1e6), append(a, r.Time.Seconds()*1e6)
			c := r.Plan.Length()
			if b.v.Planning.Accel > 0 {
				c = r.Plan.Duration()
			}
			l += math.Log(c)
if c < 169.2 && strings.Contains(name,"wide") {good++}
			fl += math.Log(r.FirstLength)
			gf += math.Log(f[len(f)-1])
			gt += math.Log(a[len(f)-1])
			segs += float64(len(r.Plan.Segments()))
		}
if good>0 {bad+=fmt.Sprint(" good ",good)}
		slices.Sort(f)
		slices.Sort(a)
		k := float64(len(f))
		if k == 0 {
			fmt.Println(name, bad)
			return
		}
		allF, allT, allL, allN = allF+gf, allT+gt, allL+l, allN+k
		if tune.F("q", 0) == 0 || strings.HasPrefix(name, "forest") && len(scenes) < 6 {
			fmt.Printf("%-18s rm %4.1f first geo %6.0f p50 %6.0f p90 %6.0f max %6.0f | final p50 %6.0f | len %.1f -> %.2f segs %.0f%s\n", name, rm.Seconds()*1e3, math.Exp(gf/k), f[len(f)/2], f[len(f)*9/10], f[len(f)-1], a[len(a)/2], math.Exp(fl/k), math.Exp(l/k), segs/k, bad)
		}
	}
	if strings.Contains(want, "forest") {
		for _, name := range []string{"forest", "forest-wide"} {
if strings.Contains(want,"wide") && name=="forest" {continue}
			s := forest(name)
			run(name, plane, []*scenarios.Scene{s})
			var near []*scenarios.Scene
			for i := range n {
				c := *s
				c.Start.Position.X += 0.4*math.Mod(float64(i)*0.618, 1) - 0.2
				c.Start.Heading += 0.1 * math.Mod(float64(i)*0.755, 1)
				near = append(near, &c)
			}
			run(name+"~", plane, near)
		}
	}
	for _, b := range fleet {
		if !strings.Contains(want, b.v.Model) && !strings.Contains(want, "all") {
			continue
		}
		g := must(suite.New(b.v))
		for _, fam := range suite.Families() {
			if f := os.Getenv("FAM"); f != "" && !strings.Contains(f, string(fam)) {
				continue
			}
			var scenes []*scenarios.Scene
			for i := range n {
				scenes = append(scenes, must(g.Scene(fam, uint64(i))))
			}
			run(b.v.Model+" "+string(fam), b, scenes)
		}
	}
	fmt.Printf("== %s: first %.0f final %.0f len %.2f fails %.0f\n", os.Getenv("TUNE"), math.Exp(allF/(allN+fails)), math.Exp(allT/allN), math.Exp(allL/allN), fails)
}

func cpu() time.Duration {
	var ts unix.Timespec
	unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &ts)
	return time.Duration(ts.Nano())
}
