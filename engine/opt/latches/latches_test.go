package latches

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

func randomMachine(seed uint64) *aig.Network {
	return testkit.RandomAIG(seed, testkit.Shape{Inputs: 3, Outputs: 3, Latches: 1 + int(seed%4), Gates: 25})
}

func assertSameRuns(t *testing.T, want, got *aig.Network) {
	t.Helper()
	result, err := verify.SequentiallyEquivalent(t.Context(), want, got, verify.Options{})
	if err != nil || result.Verdict != verify.Proved {
		t.Fatalf("the verdict is %v, and the error %v", result.Verdict, err)
	}
}

func TestZeroKeepsEveryRun(t *testing.T) {
	for seed := range uint64(20) {
		net := randomMachine(seed)
		zeroed := Zero(net)
		assertSameRuns(t, net, zeroed)
		if slices.ContainsFunc(zeroed.Latches, func(l ports.Latch) bool { return l.Init != ports.Zero }) {
			t.Fatalf("seed %d: not all of %v start at 0", seed, zeroed.Latches)
		}
	}
}

// With its new inputs tied to the reset values that were taken away, the circuit is the first one again.
func TestFreeStartsFromItsInputs(t *testing.T) {
	for seed := range uint64(20) {
		net := randomMachine(seed)
		open := net.Clone()
		for i := range open.Latches {
			open.Latches[i].Init = ports.DontCare
		}
		freed, err := Free(net.WithBoundary(open))
		if err != nil {
			t.Fatal(err)
		}
		tied := freed.Clone()
		tied.Inputs = net.Inputs
		b := aig.NewBuilder(tied.NumSources(), freed.NumAnds())
		sources := b.Sources()
		for i, latch := range net.Latches {
			sources = slices.Insert(sources, len(net.Inputs)+i, aig.False.NotIf(latch.Init == ports.One))
		}
		assertSameRuns(t, net, b.Finish(tied, aig.MapAll(freed.Sinks(), b.Import(freed, sources))))
	}
}

func TestCutLeavesTheLogic(t *testing.T) {
	for seed := range uint64(20) {
		net := randomMachine(seed)
		cut := Cut(net)
		testkit.AssertSameFunction(t, net, cut)
		if len(cut.Latches) > 0 {
			t.Fatalf("seed %d: %d latches are left", seed, len(cut.Latches))
		}
	}
}
