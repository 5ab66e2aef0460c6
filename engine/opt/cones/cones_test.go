package cones_test

import (
	"math"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/cones"
)

func TestKeepsFunctionAndSize(t *testing.T) {
	rebuilt := 0
	for seed := range uint64(60) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: int(seed % 14), Outputs: 2, Latches: int(seed % 2), Gates: 2 * int(seed)})
		got, report, err := cones.Run(t.Context(), net, cones.Options{Enumerated: int(seed % 5), Unbalanced: seed%2 == 0})
		if testkit.AssertEquivalent(t, net, got); err != nil || got.NumAnds() > net.NumAnds() {
			t.Errorf("seed %d: %d ANDs became %d, with error %v", seed, net.NumAnds(), got.NumAnds(), err)
		}
		rebuilt += report.Rebuilt
	}
	if rebuilt == 0 {
		t.Error("no cone was rebuilt")
	}
}

func TestQuietensConesOfAnyWidth(t *testing.T) {
	for _, width := range []int{6, 18, 300} {
		signals := make([]activity.Signal, width)
		for i := range signals {
			signals[i] = activity.Memoryless(0.9 - float64(i)/float64(width+width/8))
		}
		net, stim := generate.And(width), activity.Independent(signals)
		got, _, _ := cones.Run(t.Context(), net, cones.Options{Stimulus: stim, Unbalanced: true})
		testkit.AssertEquivalent(t, net, got)
		if before, after := estimate.AIGPower(net, stim), estimate.AIGPower(got, stim); after > before || width < 100 && after > 0.97*before {
			t.Errorf("an AND of %d went from %g to %g", width, before, after)
		}
	}
}

func TestSurveyForeseesWhatRunFinds(t *testing.T) {
	net, stim := generate.And(8), activity.Independent(activity.Uniform.Signals(8, 0, 1))
	before, err := cones.Survey(t.Context(), net, cones.Options{Stimulus: stim})
	if err != nil || before.Cones != 1 || !(before.Least <= before.Paired && before.Paired < before.Most) {
		t.Fatalf("got %+v, with error %v", before, err)
	}
	best, _, _ := cones.Run(t.Context(), net, cones.Options{Stimulus: stim})
	after, _ := cones.Survey(t.Context(), best, cones.Options{Stimulus: stim})
	if math.Abs(after.Now-min(before.Now, before.Least)) > 1e-9 || math.Abs(after.Most-before.Most) > 1e-9 {
		t.Errorf("%+v became %+v", before, after)
	}
}
