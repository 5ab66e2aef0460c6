package search_test

import (
	"fmt"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/reorder"
	"aigsh/engine/opt/search"
)

func forEachPublishedMethod(t *testing.T, test func(*testing.T, search.Options)) {
	for _, goal := range []estimate.Cost{estimate.Power, estimate.Delay} {
		for _, choice := range []search.Options{
			{Method: search.Thesis}, {Method: search.Thesis, Order: search.ByLevel}, {Method: search.Thesis, Order: search.ByActivity},
			{Method: search.Local}, {Method: search.Tabu}, {Method: search.Partition}, {Method: search.Weighted},
		} {
			opt := options(goal, 0)
			opt.Method, opt.Order = choice.Method, choice.Order
			t.Run(fmt.Sprint(goal, opt.Method, opt.Order), func(t *testing.T) { test(t, opt) })
		}
	}
}

func TestPublishedMethodsKeepFunctionAndLimits(t *testing.T) {
	forEachPublishedMethod(t, func(t *testing.T, opt search.Options) {
		for seed := range uint64(6) {
			run(t, testkit.RandomAIG(seed, testkit.Shape{Inputs: 2 * int(seed), Outputs: 4, Latches: int(seed % 2), Gates: 20 * int(seed)}), opt)
		}
	})
}

func TestPublishedMethodsGain(t *testing.T) {
	forEachPublishedMethod(t, func(t *testing.T, opt search.Options) {
		net := generate.ROM(5, 4, 1)
		if opt.Goal == estimate.Delay {
			net, opt.Power = generate.And(12), search.Unlimited()
		}
		got, _, err := search.AIG(t.Context(), net, opt)
		if before, after := measure(net)[opt.Goal], measure(got)[opt.Goal]; err != nil || after >= before {
			t.Errorf("%s went from %g to %g, with error %v", opt.Goal, before, after, err)
		}
	})
}

func TestPublishedMethodsRefuseArea(t *testing.T) {
	opt := options(estimate.Area, 0)
	opt.Method = search.Thesis
	if _, _, err := search.AIG(t.Context(), generate.And(4), opt); err == nil {
		t.Error("no error")
	}
}

func TestThesisMeasureIsLoweredAndLimited(t *testing.T) {
	net := generate.And(16)
	stim := activity.Independent(activity.Uniform.Signals(16, 1, 1))
	before := reorder.SwitchingPower(net, stim)
	for goal, most := range map[estimate.Cost]float64{estimate.Power: 0.9 * before, estimate.Delay: 1.5 * before} {
		opt := search.Options{Goal: goal, Method: search.Thesis, Measure: reorder.Propagated, Power: search.Growth(50), Stimulus: stim}
		got, report, err := search.AIG(t.Context(), net, opt)
		if after := reorder.SwitchingPower(got, stim); err != nil || report.Taken == 0 || after > most {
			t.Errorf("for %s, %d rules took SP(f) from %g to %g, with error %v", goal, report.Taken, before, after, err)
		}
		testkit.AssertEquivalent(t, net, got)
	}
}
