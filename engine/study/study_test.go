package study_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/format"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/study"
)

func mapped(t *testing.T, circuit ports.Circuit) *netlist.Netlist {
	t.Helper()
	n, _, err := mapping.Run(t.Context(), convert.ToAIG(circuit), mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEstimatesCorrelateOnISCAS89(t *testing.T) {
	var fair, skewed []study.Outcome
	for _, name := range []string{"s386", "s510", "s820", "s1196"} {
		circuit, _, err := format.Read(t.Context(), testkit.Shared(t, "corpus/mcnc/"+name+".blif"), format.Auto, nil)
		if err != nil {
			t.Fatal(err)
		}
		n := mapped(t, circuit)
		try := func(opt study.ChangeOptions, signals []activity.Signal) []study.Outcome {
			opt.Stimulus = activity.Independent(signals)
			outcomes, err := study.TryChanges(t.Context(), n, opt)
			if err != nil {
				t.Fatal(err)
			}
			return outcomes
		}
		fair = append(fair, try(study.ChangeOptions{Changes: 50}, activity.Flat.Signals(n.NumSources(), 0.5, 0))...)
		skewed = append(skewed, try(study.ChangeOptions{Changes: 50, Inertial: true}, activity.Uniform.Signals(n.NumSources(), 0, 1))...)
	}
	if s := study.ScoreOf(fair); s.Functional < 0.95 || s.Spurious < 0.6 || s.Overall < 0.9 {
		t.Errorf("with fair inputs: %+v", s)
	}
	if s := study.ScoreOf(skewed); s.Functional < 0.9 || s.Overall < 0.85 {
		t.Errorf("with skewed inputs: %+v", s)
	}
}

func TestChangesFitAnyNetlistOrAreRefused(t *testing.T) {
	tried := 0
	for seed := range uint64(12) {
		n := mapped(t, testkit.RandomAIG(seed, testkit.Shape{Inputs: int(seed), Outputs: 3, Latches: int(seed % 3), Gates: 5 * int(seed)}))
		outcomes, err := study.TryChanges(t.Context(), n, study.ChangeOptions{Changes: 5, Seed: seed})
		if errors.Is(err, study.ErrNothingToChange) {
			continue
		}
		if s := study.ScoreOf(outcomes); err != nil || len(outcomes) != 5 || math.IsNaN(s.Overall) {
			t.Errorf("seed %d: %d outcomes score %+v, with error %v", seed, len(outcomes), s, err)
		}
		tried++
	}
	if tried == 0 {
		t.Error("every netlist was refused")
	}
}

func TestStudiesStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, changes := study.TryChanges(ctx, mapped(t, generate.ALU(2)), study.ChangeOptions{Changes: 5})
	_, cones := study.ConeReduction(ctx, study.ConeOptions{Models: 1})
	if !errors.Is(changes, context.Canceled) || !errors.Is(cones, context.Canceled) {
		t.Errorf("got %v and %v", changes, cones)
	}
}

func TestScoreCountsWhatBackfires(t *testing.T) {
	outcome := func(predicted, simulated float64) study.Outcome {
		return study.Outcome{Predicted: study.Effect{Local: -1, Functional: predicted}, Simulated: study.Effect{Local: -1, Functional: simulated}}
	}
	got := study.ScoreOf([]study.Outcome{outcome(2, 2), outcome(0, 2), outcome(2, 0), outcome(0, 0)})
	if want := (study.Score{Quieter: 4, Backfired: 2, Foreseen: 1, FalseAlarms: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// In (a & b) & c, with fair inputs, the inner AND is unseen half the time. If
// it grows from 1/4 to 0.35, the outer one grows from 1/8 to 0.175.
func TestForecastsForAnInnerAnd(t *testing.T) {
	b := aig.NewBuilder(3, 2)
	in := b.Sources()
	inner := b.And(in[0], in[1])
	net := b.Finish(ports.Anonymous(3, 1), []aig.Lit{b.And(inner, in[2])})
	estimator, err := study.NewEstimator(t.Context(), net, study.Setting{})
	if err != nil {
		t.Fatal(err)
	}
	more := func(from, to float64) float64 {
		return activity.Memoryless(to).Toggles - activity.Memoryless(from).Toggles
	}
	forecasts := estimator.Forecasts(int(inner.Node()), 0.1)
	for what, pair := range map[string][2]float64{
		"freedom":           {estimator.Prospect(int(inner.Node())).Freedom, 0.5},
		"at the node":       {forecasts[study.Grow].Local, more(0.25, 0.35)},
		"in the cone":       {forecasts[study.Grow].Functional, more(0.125, 0.175)},
		"unseen, in a cone": {forecasts[study.GrowUnseen].Functional, 0},
	} {
		if math.Abs(pair[0]-pair[1]) > 0.01 {
			t.Errorf("%s: got %g, want %g", what, pair[0], pair[1])
		}
	}
}

// Lanik's Table 3.4 has 0.057 for independent chains at an alpha of 0.5, and 0 for fair coins.
func TestConeReductionIsAsPublished(t *testing.T) {
	for alpha, want := range map[float64]float64{0.5: 0.057, 1: 0} {
		got, err := study.ConeReduction(t.Context(), study.ConeOptions{Class: activity.Markov{Topology: activity.Chains, Alpha: alpha}, Models: 8})
		if err != nil || math.Abs(got.PerGate-want) > want/4+0.002 {
			t.Errorf("at %g: got %+v, with error %v; want %g a gate", alpha, got, err, want)
		}
	}
}
