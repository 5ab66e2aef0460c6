package scorr

import (
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

func TestKeepsBehaviour(t *testing.T) {
	removed := 0
	for seed := range uint64(60) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 3, Outputs: 3, Latches: 9, Gates: 40})
		net.Latches[seed%9].Init = ports.Unknown
		got, report, err := Run(t.Context(), net, Options{Depth: 1 + int(seed%2)})
		if err != nil || report.Skipped != 1 || !report.Finished {
			t.Fatalf("seed %d: %+v, %v", seed, report, err)
		}
		miter, err := verify.Miter(net, got, verify.MiterOptions{})
		if err != nil {
			t.Fatal(err)
		}
		// PDR alone, since the full prover shares this pass's method.
		if result, err := verify.PDR(t.Context(), miter, verify.Options{}); result.Verdict != verify.Proved {
			t.Fatalf("seed %d: %v, %v", seed, result.Verdict, err)
		}
		removed += report.Removed
	}
	if removed == 0 {
		t.Error("no latch was ever removed")
	}
}

func TestMergesOnlyWithinOneClock(t *testing.T) {
	boundary := ports.Boundary{Inputs: []string{"d", "fast", "slow"}, Outputs: []string{"x", "y", "z"}, Latches: []ports.Latch{
		{Name: "a", Clock: "fast", Trigger: ports.Rising},
		{Name: "notA", Clock: "fast", Trigger: ports.Rising, Init: ports.One},
		{Name: "c", Clock: "slow", Trigger: ports.Rising},
	}}
	b := aig.NewBuilder(6, 0)
	d := b.Source(0)
	got, _, _ := Run(t.Context(), b.Finish(boundary, []aig.Lit{b.Source(3), b.Source(4), b.Source(5), d, d.Not(), d}), Options{})
	if len(got.Latches) != 2 || got.Latches[0].Name != "a" || got.Latches[1].Name != "c" {
		t.Errorf("the latches are %+v, want a and c", got.Latches)
	}
}
