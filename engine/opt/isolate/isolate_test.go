package isolate

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

// hidden returns inner behind a multiplexer for each output, which shows it while the last input is 1.
func hidden(inner *aig.Network) *aig.Network {
	boundary := ports.Anonymous(inner.NumSources()+1, inner.NumSinks())
	b := aig.NewBuilder(boundary.NumSources(), 0)
	sinks := aig.MapAll(inner.Sinks(), b.Import(inner, b.Sources()[:inner.NumSources()]))
	for i := range sinks {
		sinks[i] = b.Mux(b.Source(inner.NumSources()), sinks[i], b.Source(i%inner.NumSources()))
	}
	return b.Finish(boundary, sinks)
}

// shownFor returns options with time to spare, under which the last input is 1 in a share of the cycles.
func shownFor(net *aig.Network, share float64) Options {
	conditions := estimate.DefaultConditions()
	conditions.MaxDelayNS = 100
	profile := new(activity.Profile).With(map[string]activity.Signal{net.Inputs[len(net.Inputs)-1]: activity.Memoryless(share)})
	return Options{Conditions: conditions, Stimulus: profile.Bind(net), Admits: func(_, _ *aig.Network) bool { return true }}
}

func mustRun(t *testing.T, net *aig.Network, opt Options) (*aig.Network, Report) {
	t.Helper()
	result, report, err := Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	return result, report
}

func TestOperandsAreMaskedOnlyWhereThatPays(t *testing.T) {
	net := hidden(generate.Multiplier(6))
	result, report := mustRun(t, net, shownFor(net, 0.05))
	if len(report.Changes) == 0 || report.Changes[0].Inputs < 6 || report.Changes[0].Inputs > 12 {
		t.Errorf("a product that is seldom used: %+v", report)
	}
	testkit.AssertEquivalent(t, net, result)
	if result, report = mustRun(t, net, shownFor(net, 0.99)); result != net {
		t.Errorf("a product that is nearly always used: %+v", report)
	}
}

func TestMasksThatMissTheClockAreGivenUp(t *testing.T) {
	net := hidden(generate.Multiplier(6))
	opt := shownFor(net, 0.05)
	opt.Admits = func(_, _ *aig.Network) bool { return false }
	if result, report := mustRun(t, net, opt); !report.Late || result.Depth() > net.Depth() {
		t.Errorf("depth %d -> %d, %+v", net.Depth(), result.Depth(), report)
	}
}

func TestRandomCircuitsKeepTheirFunction(t *testing.T) {
	changed := 0
	for seed := range uint64(12) {
		net := hidden(hidden(testkit.RandomAIG(seed, testkit.Shape{Inputs: 8, Outputs: 6, Gates: 150})))
		result, report := mustRun(t, net, shownFor(net, 0.1))
		testkit.AssertEquivalent(t, net, result)
		changed += min(1, len(report.Changes))
	}
	if changed < 4 {
		t.Errorf("only %d circuits changed", changed)
	}
}

// The data of a register is idle while its gate is closed, but only under some ways of clocking.
func TestRegistersOfEveryKindKeepTheirBehaviour(t *testing.T) {
	changed := 0
	for seed := range uint64(12) {
		net, rng := testkit.RandomClocked(seed, 8), random.New(seed)
		b, multiplier := aig.NewBuilder(net.NumSources(), 0), generate.Multiplier(4)
		sinks, data := aig.MapAll(net.Sinks(), b.Import(net, b.Sources())), b.Sources()[3:len(net.Inputs)]
		for i := range net.Latches {
			operands := make([]aig.Lit, multiplier.NumSources())
			for k := range operands {
				operands[k] = b.Xor(data[k%len(data)], data[rng.IntN(len(data))].NotIf(rng.Bool()))
			}
			sinks[net.LatchSink(i)] = b.Xor(sinks[net.LatchSink(i)], multiplier.Sinks()[4].Map(b.Import(multiplier, operands)))
		}
		net = b.Finish(net.Boundary, sinks)
		result, report := mustRun(t, net, shownFor(net, 0.1))
		changed += min(1, len(report.Changes))
		if proof, err := verify.SequentiallyEquivalent(t.Context(), net, result, verify.Options{Conflicts: 5000}); err != nil || proof.Verdict == verify.Refuted {
			t.Fatalf("seed %d: %+v, %v", seed, proof, err)
		}
	}
	if changed == 0 {
		t.Error("no circuit changed")
	}
}
