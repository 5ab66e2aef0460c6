package search_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search"
	"aigsh/engine/progress"
)

var goals = []estimate.Cost{estimate.Area, estimate.Delay, estimate.Power}

func options(goal estimate.Cost, effort float64) search.Options {
	return search.Options{Goal: goal, Effort: effort, Conditions: estimate.DefaultConditions()}
}

func measure(net *aig.Network) [3]float64 {
	f := estimate.AIG(net, activity.Fair(net.NumSources()), estimate.DefaultConditions())
	return [3]float64{estimate.Area: float64(f.Ands), estimate.Delay: f.Delay, estimate.Power: f.Power}
}

// run searches under the default limits, and checks all that it promises.
func run(t *testing.T, net *aig.Network, opt search.Options) *aig.Network {
	t.Helper()
	got, report, err := search.AIG(t.Context(), net, opt)
	if err != nil || len(report.Unmet) > 0 {
		t.Fatalf("error %v, unmet limits %v", err, report.Unmet)
	}
	testkit.AssertEquivalent(t, net, got)
	assertWithinDefaults(t, measure(net), measure(got))
	return got
}

func assertWithinDefaults(t *testing.T, before, after [3]float64) {
	t.Helper()
	for _, cost := range goals {
		if after[cost] > 1.05*before[cost]+1e-6 {
			t.Errorf("%s rose from %g to %g", cost, before[cost], after[cost])
		}
	}
}

func TestKeepsFunctionAndLimits(t *testing.T) {
	for seed := range uint64(24) {
		shape := testkit.Shape{Inputs: 3 + int(seed)/2, Outputs: 6, Latches: int(seed % 2), Gates: 5 * int(seed)}
		for _, goal := range goals {
			t.Run(fmt.Sprint(goal, seed), func(t *testing.T) {
				run(t, testkit.RandomAIG(seed, shape), options(goal, 0.01*float64(seed%3)))
			})
		}
	}
}

func TestLargeNetworksKeepFunctionAndLimitsInParts(t *testing.T) {
	net := generate.Multiplier(26)
	for _, goal := range goals {
		opt := options(goal, 0)
		opt.Delay = search.Growth(0)
		before, after := measure(net), measure(run(t, net, opt))
		if after[goal] >= before[goal] || after[estimate.Delay] > before[estimate.Delay]+1e-6 {
			t.Errorf("for %s, the figures went from %v to %v", goal, before, after)
		}
	}
}

func TestFindsKnownOptima(t *testing.T) {
	fast := options(estimate.Delay, 0.5)
	fast.Power = search.Unlimited()
	if net, _, _ := search.AIG(t.Context(), generate.And(16), fast); net.Depth() != 4 {
		t.Errorf("an AND of 16 has depth %d, want 4", net.Depth())
	}
	// A half adder takes 3 ANDs, and a full adder 7.
	opt := options(estimate.Area, 0.5)
	opt.Delay, opt.Power = search.Unlimited(), search.Unlimited()
	if net, _, _ := search.AIG(t.Context(), generate.Adder(4), opt); net.NumAnds() > 3+3*7 {
		t.Errorf("an adder of 4 bits has %d ANDs, want at most 24", net.NumAnds())
	}
}

func TestMeetsALimitBrokenAtTheStart(t *testing.T) {
	for _, effort := range []float64{0, 0.5} {
		opt := options(estimate.Power, effort)
		opt.Delay, opt.Area = search.Growth(-25), search.Unlimited()
		net := generate.Adder(8)
		got, report, _ := search.AIG(t.Context(), net, opt)
		if before, after := measure(net), measure(got); len(report.Unmet) > 0 || after[estimate.Delay] > 0.75*before[estimate.Delay] {
			t.Errorf("effort %g: delay went from %g to %g", effort, before[estimate.Delay], after[estimate.Delay])
		}
	}
}

func TestReportsALimitThatCannotBeMet(t *testing.T) {
	opt := options(estimate.Power, 0)
	opt.Area = search.AtMost(3)
	_, report, _ := search.AIG(t.Context(), generate.And(8), opt)
	if want := (search.Shortfall{Cost: estimate.Area, Reached: 7, Limit: 3}); len(report.Unmet) != 1 || report.Unmet[0] != want {
		t.Errorf("unmet limits %v, want %v", report.Unmet, want)
	}
}

func TestSameResultOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for net, effort := range map[*aig.Network]float64{generate.ALU(4): 0.1, generate.Multiplier(26): 0} {
		var results []*aig.Network
		for _, threads := range []int{1, 3} {
			runtime.GOMAXPROCS(threads)
			got, _, _ := search.AIG(t.Context(), net, options(estimate.Power, effort))
			results = append(results, got)
		}
		if !results[0].Equal(results[1]) {
			t.Errorf("%s differs between 1 and 3 threads", net.Name)
		}
	}
}

func TestAnInterruptedSearchReturnsANetwork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ctx = progress.With(ctx, func(progress.Update) { cancel() })
	defer cancel()
	net := generate.ALU(4)
	got, _, err := search.AIG(ctx, net, options(estimate.Power, 4))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want the context's", err)
	}
	testkit.AssertEquivalent(t, net, got)
}

func TestLimitsReadAsTheyPrint(t *testing.T) {
	for _, text := range []string{"5%", "-10%", "212.5", "none"} {
		var limit search.Limit
		if err := limit.Set(text); err != nil || limit.String() != text {
			t.Errorf("%q reads as %q, with error %v", text, limit, err)
		}
	}
	for _, text := range []string{"", "%", "five", "-1", "-100%", "NaN", "Inf"} {
		if err := new(search.Limit).Set(text); err == nil {
			t.Errorf("%q is taken for a limit", text)
		}
	}
}

func BenchmarkSteps(b *testing.B) {
	net, tried := generate.ALU(32), int64(0)
	for b.Loop() {
		_, report, _ := search.AIG(b.Context(), net, options(estimate.Power, 1))
		tried += report.Tried
	}
	b.ReportMetric(float64(tried)/b.Elapsed().Seconds(), "moves/s")
}
