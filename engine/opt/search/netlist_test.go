package search_test

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/search"
	"aigsh/internal/lists"
)

func mapped(t *testing.T, net *aig.Network) *netlist.Netlist {
	t.Helper()
	n, _, err := mapping.Run(t.Context(), net, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func measureCells(n *netlist.Netlist) [3]float64 {
	f := estimate.Netlist(n, activity.Fair(n.NumSources()), estimate.DefaultConditions())
	return [3]float64{estimate.Area: f.Area, estimate.Delay: f.Delay, estimate.Power: f.Power}
}

// runOnCells searches under the default limits, and checks all that it promises.
func runOnCells(t *testing.T, n *netlist.Netlist, opt search.Options) *netlist.Netlist {
	t.Helper()
	got, report, err := search.Netlist(t.Context(), n, opt)
	if err != nil || len(report.Unmet) > 0 {
		t.Fatalf("error %v, unmet limits %v", err, report.Unmet)
	}
	testkit.AssertEquivalent(t, n, got)
	assertWithinDefaults(t, measureCells(n), measureCells(got))
	if !estimate.NetlistTiming(got, opt.Conditions, 0).Legal {
		t.Error("the result passes a limit of the library")
	}
	return got
}

func TestCellsKeepFunctionAndLimits(t *testing.T) {
	for seed := range uint64(24) {
		goal := goals[seed%3]
		t.Run(fmt.Sprint(goal, seed), func(t *testing.T) {
			shape := testkit.Shape{Inputs: 3 + int(seed)*2/3, Outputs: 6, Latches: int(seed % 2), Gates: 6 * int(seed)}
			opt := options(goal, 0.01*float64(seed%4))
			opt.Remap = seed%5 == 0
			runOnCells(t, mapped(t, testkit.RandomAIG(seed, shape)), opt)
		})
	}
}

func TestCellsReachTheirGoal(t *testing.T) {
	n := mapped(t, generate.Multiplier(4))
	for _, goal := range goals {
		opt := options(goal, 1)
		opt.Conditions.DontUse = []string{"NOR*"}
		before := measureCells(n)[goal]
		var after []float64
		for opt.Seed = range 4 { // on so few cells, one seed in three finds little
			after = append(after, measureCells(runOnCells(t, n, opt))[goal])
		}
		if slices.Max(after) > before || goal != estimate.Area && slices.Min(after) > 0.97*before {
			t.Errorf("%s went from %g to only %g", goal, before, after)
		}
	}
}

func TestLargeNetlistsKeepFunctionAndLimitsInParts(t *testing.T) {
	n := mapped(t, generate.Adder(2100))
	if len(n.Gates) <= 2000 {
		t.Fatalf("%d gates fit in one part", len(n.Gates))
	}
	runOnCells(t, n, options(estimate.Power, 0))
}

func TestMaxDelayIsTheDefaultLimitOnCells(t *testing.T) {
	n := mapped(t, generate.Adder(6))
	opt := options(estimate.Power, 0.5)
	opt.Area, opt.Conditions.MaxDelayNS = search.Unlimited(), 0.8*measureCells(n)[estimate.Delay]
	got, report, err := search.Netlist(t.Context(), n, opt)
	if delay := measureCells(got)[estimate.Delay]; err != nil || len(report.Unmet) > 0 || delay > opt.Conditions.MaxDelayNS {
		t.Errorf("delay %g under a max_delay of %g; unmet %v, error %v", delay, opt.Conditions.MaxDelayNS, report.Unmet, err)
	}
}

func TestCellsIgnoreTheNumberOfThreads(t *testing.T) {
	n := mapped(t, generate.Multiplier(4))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := runOnCells(t, n, options(estimate.Power, 0.01))
	runtime.GOMAXPROCS(4)
	if together := runOnCells(t, n, options(estimate.Power, 0.01)); !reflect.DeepEqual(alone.Gates, together.Gates) {
		t.Error("four threads gave another netlist than one")
	}
}

func TestPublishedMethodsRefuseCells(t *testing.T) {
	opt := options(estimate.Power, 0)
	opt.Method = search.Thesis
	if _, _, err := search.Netlist(t.Context(), mapped(t, generate.Adder(2)), opt); err == nil {
		t.Error("no error")
	}
}

func TestAWeightOnAreaBuysItWithPower(t *testing.T) {
	n := mapped(t, generate.ALU(6))
	areaAt := func(weight float64) float64 {
		opt := options(estimate.Power, 2)
		opt.Area, opt.AreaWeight = search.Unlimited(), weight
		got, _, err := search.Netlist(t.Context(), n, opt)
		if err != nil {
			t.Fatal(err)
		}
		return got.Area()
	}
	if light, heavy := areaAt(0.01), areaAt(3); heavy >= light {
		t.Errorf("the area is %g under a heavy weight, and %g under a light one", heavy, light)
	}
}

// In sky130 some outputs may be slower than any pin that reads them allows.
func TestCellsKeepTheSlewLimitsOfThePinsThatTheyDrive(t *testing.T) {
	const pinLimitNS = 0.12
	strict := lists.Map(teaching.Library().Cells, func(cell *cells.Cell) *cells.Cell {
		cell = new(*cell)
		cell.Inputs = slices.Clone(cell.Inputs)
		for i := range cell.Inputs {
			cell.Inputs[i].MaxSlewNS = pinLimitNS
		}
		return cell
	})
	lib := cells.NewLibrary("strict", teaching.Library().Volts, strict)
	for _, net := range []*aig.Network{generate.ALU(4), generate.ROM(5, 4, 1), generate.Pipeline(6)} {
		n, _, err := mapping.Run(t.Context(), net, mapping.Options{Library: lib})
		if err != nil {
			t.Fatal(err)
		}
		opt := options(estimate.Power, 0.5)
		opt.Delay = search.Unlimited()
		got, _, err := search.Netlist(t.Context(), n, opt)
		if err != nil || measureCells(got)[estimate.Power] >= measureCells(n)[estimate.Power] {
			t.Errorf("%s: from %v to %v, with the error %v", net.Name, measureCells(n), measureCells(got), err)
		}
		analysis := timing.Analyze(got, estimate.DefaultConditions().Timing(lib))
		for instance := range got.AllInstances() {
			for _, in := range instance.In {
				if slew := analysis.Pin(in).Slew; in != netlist.Open && !analysis.Clocks[in] && max(slew[0], slew[1]) > pinLimitNS {
					t.Errorf("%s: %s reads slews of %v ns", net.Name, instance.Name, slew)
				}
			}
		}
	}
}
