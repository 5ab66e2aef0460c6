package gating_test

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format"
	"aigsh/engine/format/verilog"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/gating"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

func gate(t *testing.T, net *aig.Network, opt gating.Options) (*aig.Network, gating.Report) {
	t.Helper()
	opt.Conditions = estimate.DefaultConditions()
	gated, report, err := gating.Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	if got := compare(t, net, gated); got != verify.Proved {
		t.Fatalf("the gated circuit's equivalence is %s", got)
	}
	return gated, report
}

func compare(t *testing.T, a, b ports.Circuit) verify.Verdict {
	t.Helper()
	result, err := verify.SequentiallyEquivalent(t.Context(), a, b, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Verdict
}

// rarely makes these inputs 1 in one cycle of twenty.
func rarely(net *aig.Network, inputs ...string) *activity.Stimulus {
	signals := map[string]activity.Signal{}
	for _, name := range inputs {
		signals[name] = activity.Memoryless(0.05)
	}
	return (*activity.Profile)(nil).With(signals).Bind(net)
}

func design(t *testing.T, source string) *aig.Network {
	t.Helper()
	circuit, _, err := verilog.Read("design", []byte(source), nil)
	if err != nil {
		t.Fatal(err)
	}
	return convert.ToAIG(circuit)
}

func TestRandomCircuitsKeepTheirOutputs(t *testing.T) {
	groups, unobserved := 0, 0
	for seed := range uint64(60) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 4, Outputs: 1 + int(seed%2), Latches: 6 + int(seed%9), Gates: 20 + int(seed)})
		_, report := gate(t, net, gating.Options{Stimulus: rarely(net, net.Inputs[:3]...)})
		for _, g := range report.Groups {
			if groups++; g.Unobserved {
				unobserved++
			}
		}
	}
	if groups < 20 || unobserved == 0 {
		t.Errorf("only %d gates were made, %d of them by observability", groups, unobserved)
	}
}

func TestAHiddenEnableIsFoundAndItsLogicGoes(t *testing.T) {
	net := design(t, `module m(input clk, we, input [7:0] d, output reg [7:0] q); always @(posedge clk) q <= q ^ ((q ^ d) & {8{we}}); endmodule`)
	gated, report := gate(t, net, gating.Options{Stimulus: rarely(net, "we")})
	if g := report.Groups; len(g) != 1 || len(g[0].Registers) != 8 || g[0].Open > 0.07 || gated.NumAnds() > net.NumAnds() {
		t.Errorf("groups %+v, with %d ANDs of %d", g, gated.NumAnds(), net.NumAnds())
	}
	if _, report := gate(t, net, gating.Options{Stimulus: rarely(net, "we"), MinGroup: 9}); len(report.Groups) > 0 {
		t.Errorf("groups %+v, though none is large enough", report.Groups)
	}
}

func TestAPipelineIsGatedByItsValidBits(t *testing.T) {
	net := design(t, `module m(input clk, go, input [3:0] d, output reg [3:0] q); reg [3:0] a, b; reg va, vb;
		always @(posedge clk) begin va <= go; vb <= va; a <= d; b <= ~a; if (vb) q <= b; end endmodule`)
	for keep, want := range map[bool]int{false: 12, true: 4} {
		stimulus := rarely(net, "go")
		gated, _ := gate(t, net, gating.Options{Stimulus: stimulus, KeepStates: keep, NoCompare: true})
		if got := gating.Count(gated, stimulus); got.Gated < want || keep && got.Gated >= 12 {
			t.Errorf("keeping states %t: %+v, want %d gated", keep, got, want)
		}
	}
}

func TestBusyRegistersAreLeftAlone(t *testing.T) {
	net := design(t, `module m(input clk, input [7:0] d, output reg [7:0] q); always @(posedge clk) q <= d; endmodule`)
	if gated, _ := gate(t, net, gating.Options{}); gated != net {
		t.Error("registers that change in nearly every cycle were gated")
	}
}

// withFault makes one latch store the complement of its data.
func withFault(net *aig.Network, latch int) *aig.Network {
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	sinks := aig.MapAll(net.Sinks(), b.Import(net, b.Sources()))
	sinks[net.LatchSink(latch)] = sinks[net.LatchSink(latch)].Not()
	return b.Finish(net.Boundary, sinks)
}

func TestISCAS89IsProvedGatedAndFaultsAreFound(t *testing.T) {
	for _, path := range []string{
		"iscas/s27.bench", "iscas/s298.bench", "mcnc/s344.blif", "mcnc/s386.blif", "mcnc/s510.blif", "mcnc/s641.blif", "mcnc/s820.blif",
		"mcnc/s1196.blif", "iscas/s1423.bench", "mcnc/s1488.blif", "iscas/s5378.bench",
	} {
		t.Run(path, func(t *testing.T) {
			circuit, _, err := format.Read(t.Context(), testkit.Shared(t, "corpus/"+path), format.Auto, nil)
			if err != nil {
				t.Fatal(err)
			}
			net := convert.ToAIG(circuit)
			gated, report := gate(t, net, gating.Options{})
			t.Logf("%d gates", len(report.Groups))
			if got := compare(t, net, withFault(gated, 1)); got != verify.Refuted {
				t.Errorf("with a fault, the equivalence is %s", got)
			}
		})
	}
}
