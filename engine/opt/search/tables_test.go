package search_test

import (
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/search"
	"aigsh/engine/ports"
)

func searchTables(t *testing.T, circuit ports.Circuit, inputs int, opt search.Options) (got *logic.Network, before, after [3]float64) {
	t.Helper()
	opt.TableInputs, opt.Stimulus = inputs, activity.Fair(circuit.Ports().NumSources())
	got, report, err := search.Tables(t.Context(), circuit, opt)
	if err != nil || len(report.Unmet) > 0 || !lut.Fits(got, inputs) {
		t.Fatalf("error %v, unmet limits %v, or a table that is too wide", err, report.Unmet)
	}
	testkit.AssertEquivalent(t, circuit, got)
	byCost := func(f estimate.TableFigures) [3]float64 {
		return [3]float64{estimate.Area: float64(f.Tables), estimate.Delay: float64(f.Levels), estimate.Power: f.Switching}
	}
	return got, byCost(report.FirstTables), byCost(estimate.Tables(got, opt.Stimulus))
}

func TestTablesKeepFunctionAndLimits(t *testing.T) {
	for seed := range uint64(15) {
		shape := testkit.Shape{Inputs: 1 + int(seed), Outputs: 6, Latches: int(seed % 2), Gates: 5 * int(seed)}
		goal := goals[seed%3]
		t.Run(fmt.Sprint(goal, seed), func(t *testing.T) {
			_, before, after := searchTables(t, testkit.RandomAIG(seed, shape), 2+int(seed%5), options(goal, 0.01*float64(seed%4/3)))
			assertWithinDefaults(t, before, after)
		})
	}
}

// A sum and its two operands tell the carry that went into it, so no table needs to hold a carry.
func TestAdderNeedsATableForEachOutput(t *testing.T) {
	opt := options(estimate.Area, 0.01)
	opt.Delay, opt.Power = search.Unlimited(), search.Unlimited()
	adder := generate.Adder(8)
	if got, _, _ := searchTables(t, adder, 6, opt); len(got.Nodes) != len(adder.Sinks()) {
		t.Errorf("%d tables for %d outputs", len(got.Nodes), len(adder.Sinks()))
	}
}

func TestTablesGainInEachGoal(t *testing.T) {
	for _, goal := range goals {
		opt := options(goal, 0.01)
		opt.Area, opt.Delay, opt.Power = search.Unlimited(), search.Unlimited(), search.Unlimited()
		if _, before, after := searchTables(t, generate.Adder(8), 5, opt); after[goal] >= before[goal] {
			t.Errorf("%s went from %g to %g", goal, before[goal], after[goal])
		}
	}
}

func TestTablesInPartsAreTheSameOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	net, _, _ := lut.Run(t.Context(), generate.Adder(300), lut.Options{Inputs: 2})
	one, before, after := searchTables(t, net, 4, options(estimate.Area, 0))
	assertWithinDefaults(t, before, after)
	runtime.GOMAXPROCS(4)
	if several, _, _ := searchTables(t, net, 4, options(estimate.Area, 0)); !reflect.DeepEqual(one, several) {
		t.Error("the threads changed the result")
	}
}
