package scorr

import (
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/format/verilog"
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

func TestResetsGiveRegistersTheValuesThatMakeThemEqualOrConstant(t *testing.T) {
	for _, edge := range []string{"", "or posedge rst"} {
		source, _, err := verilog.Read("design", []byte(`module m(input clk, rst, d, output reg a, twin, stuck, other); reg unread;
			always @(posedge clk `+edge+`) if (rst) begin a <= 0; twin <= 1; stuck <= 0; other <= 1; unread <= 0; end
			else begin a <= a ^ d; twin <= twin ^ d; stuck <= stuck & d; other <= d; unread <= a; end endmodule`), nil)
		if err != nil {
			t.Fatal(err)
		}
		for fromReset, want := range map[bool]int{false: 1, true: 3} {
			got, report, err := Run(t.Context(), convert.ToAIG(source), Options{LatchesOnly: true, FromReset: fromReset})
			same, _ := verify.SequentiallyEquivalent(t.Context(), source, got, verify.Options{FromReset: fromReset})
			if err != nil || report.Removed != want || same.Verdict != verify.Proved {
				t.Errorf("%q, from reset %t: %+v, error %v; the equivalence is %s", edge, fromReset, report, err, same.Verdict)
			}
		}
	}
}
