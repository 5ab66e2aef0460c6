package predecode

import (
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/internal/trial"
	"aigsh/engine/opt/rewrite"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

func mustRun(t *testing.T, net *aig.Network) (*aig.Network, Report) {
	t.Helper()
	conditions := estimate.DefaultConditions()
	conditions.MaxDelayNS = 100
	result, report, err := Run(t.Context(), net, Options{Conditions: conditions, Admits: func(_, _ *aig.Network) bool { return true }})
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertEquivalent(t, net, result)
	return result, report
}

func shannon(b *aig.Builder, selects []aig.Lit, leaf func() aig.Lit) aig.Lit {
	if len(selects) == 0 {
		return leaf()
	}
	return b.Mux(selects[0], shannon(b, selects[1:], leaf), shannon(b, selects[1:], leaf))
}

func TestARandomTableGetsADecoder(t *testing.T) {
	const inputs, outputs = 7, 6
	b, rng := aig.NewBuilder(inputs, 0), random.New(1)
	sinks := lists.Map(lists.UpTo(outputs), func(int) aig.Lit {
		return shannon(b, b.Sources(), func() aig.Lit { return aig.False.NotIf(rng.Bool()) })
	})
	_, report := mustRun(t, b.Finish(ports.Anonymous(inputs, outputs), sinks))
	if len(report.Changes) != 1 || report.Changes[0].Kind != "table" || report.Changes[0].Inputs != inputs {
		t.Errorf("%+v", report)
	}
}

func TestAReadPortIsFoundAfterRewriting(t *testing.T) {
	net, _, _ := rewrite.Run(t.Context(), generate.RegisterFile(4, 8), rewrite.Options{ZeroGain: true})
	_, report := mustRun(t, net)
	if len(report.Changes) != 1 || report.Changes[0].Inputs != 4 || report.Changes[0].Outputs != 8 {
		t.Errorf("%+v", report)
	}
}

// Whether or not it would pay, all that is found must be rebuilt with its function.
func TestWhatIsFoundInRandomCircuitsKeepsItsFunction(t *testing.T) {
	found := 0
	for seed := range uint64(25) {
		inner, rng := testkit.RandomAIG(seed, testkit.Shape{Inputs: 12, Outputs: 4, Gates: 60}), random.New(seed)
		b := aig.NewBuilder(inner.NumSources(), 0)
		signals := b.Import(inner, b.Sources())
		pick := func() aig.Lit { return signals[rng.IntN(len(signals))].NotIf(rng.Bool()) }
		selects := lists.Map(lists.UpTo(2+rng.IntN(4)), func(int) aig.Lit { return pick() })
		net := b.Finish(inner.Boundary, lists.Map(inner.Sinks(), func(aig.Lit) aig.Lit { return shannon(b, selects, pick) }))
		mustRun(t, net)
		_, _, _ = trial.Run(t.Context(), net, Options{}, func(b *trial.Bench) {
			for _, s := range findSelectors(b) {
				found++
				rebuilt := s.build(b, lists.UpTo(len(s.selects)), 1+rng.IntN(len(s.selects)))
				boundary := ports.Anonymous(net.NumSources(), len(rebuilt))
				testkit.AssertEquivalent(t, b.Finish(boundary, s.outputs), b.Finish(boundary, rebuilt))
			}
		})
	}
	if found < 10 {
		t.Errorf("only %d were found", found)
	}
}
