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
	"aigsh/internal/lists"
)

func gate(t *testing.T, net *aig.Network, opt gating.Options) (*aig.Network, gating.Report) {
	t.Helper()
	opt.Conditions = estimate.DefaultConditions()
	gated, report, err := gating.Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := verify.SequentiallyEquivalent(t.Context(), net, gated, verify.Options{FromReset: opt.FromReset}); got.Verdict != verify.Proved {
		t.Fatalf("the gated circuit's equivalence is %s, error %v", got.Verdict, err)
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
		_, report := gate(t, net, gating.Options{Stimulus: rarely(net, net.Inputs[:3]...), FromReset: seed%3 == 0})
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

func TestWordsThatAreSeldomWrittenGoBehindOneMoreGate(t *testing.T) {
	net := design(t, `module m(input clk, we, input [2:0] a, input [3:0] d, output reg [31:0] q); always @(posedge clk) if (we) begin
		if (a == 0) q[3:0] <= d; if (a == 1) q[7:4] <= d; if (a == 2) q[11:8] <= d; if (a == 3) q[15:12] <= d;
		if (a == 4) q[19:16] <= d; if (a == 5) q[23:20] <= d; if (a == 6) q[27:24] <= d; if (a == 7) q[31:28] <= d; end endmodule`)
	stimulus := rarely(net, "we")
	gated, report := gate(t, net, gating.Options{Stimulus: stimulus})
	if got := gating.Count(gated, stimulus); got.Gated != 32 || got.Edges > 2 || len(gated.Nested) == 0 {
		t.Errorf("%+v, with the groups %+v", got, report.Groups)
	}
	if bus := gated.Sinks()[gated.LatchSink(0)]; !gated.IsAnd(bus.Node()) {
		t.Error("the write bus reaches the registers while they are not clocked")
	}
	if again, _ := gate(t, gated, gating.Options{Stimulus: stimulus}); gating.Count(again, stimulus).Edges > 2 {
		t.Error("gating it again made it worse")
	}
}

func TestRegistersWithAGateGetATighterOne(t *testing.T) {
	net := design(t, `module m(input clk, we, go, input [7:0] d, output reg [7:0] q); always @(posedge clk) if (we) q <= go ? d : q; endmodule`)
	loose, _ := gate(t, net, gating.Options{Stimulus: (*activity.Profile)(nil).With(map[string]activity.Signal{"go": activity.Memoryless(1)}).Bind(net), NoCompare: true})
	stimulus := rarely(net, "go")
	tight, _ := gate(t, loose, gating.Options{Stimulus: stimulus})
	if before, after := gating.Count(loose, stimulus), gating.Count(tight, stimulus); before.Gated != 8 || after.Edges > before.Edges/2 {
		t.Errorf("from %+v to %+v", before, after)
	}
}

func TestARegisterWithTwoReadersIsGatedByBoth(t *testing.T) {
	net := design(t, `module m(input clk, a, b, input [7:0] d, output [7:0] x, y); reg [7:0] r; reg va, vb;
		always @(posedge clk) begin va <= a; vb <= b; r <= d; end assign x = va ? r : 0, y = vb ? ~r : 0; endmodule`)
	_, report := gate(t, net, gating.Options{Stimulus: rarely(net, "a", "b")})
	if lists.Count(report.Groups, func(g gating.Group) bool { return len(g.Registers) >= 8 && g.Unobserved && g.Open < 0.25 }) != 1 {
		t.Errorf("groups %+v", report.Groups)
	}
}

func TestTheCycleBeforeGatesWhatFollowsAGatedRegister(t *testing.T) {
	for _, edge := range []string{"", "or posedge rst"} {
		net := design(t, `module m(input clk, rst, we, input [11:0] d, output reg [11:0] a, b, c);
			always @(posedge clk `+edge+`) if (rst) begin a <= 0; b <= 0; c <= 0; end else begin if (we) a <= d; b <= ~a; c <= b ^ (b >> 1); end endmodule`)
		stimulus := rarely(net, "we", "rst")
		gated, report := gate(t, net, gating.Options{Stimulus: stimulus, NoCompare: true, FromReset: true})
		if stages := lists.Count(report.Groups, func(g gating.Group) bool { return g.Remembers }); stages != 2 || gating.Count(gated, stimulus).Gated != 36 {
			t.Errorf("%q: groups %+v", edge, report.Groups)
		}
	}
}

func TestStatesThatCannotBeReachedNeedNoLogic(t *testing.T) {
	// After the reset, keep is always the complement of load.
	net := design(t, `module m(input clk, rst, go, input [7:0] d, output reg [7:0] q); reg load, keep;
		always @(posedge clk) begin load <= go & !rst; keep <= rst | !go; q <= rst ? 0 : d & {8{load}} | q & {8{keep}}; end endmodule`)
	for _, fromReset := range []bool{false, true} {
		gated, _ := gate(t, net, gating.Options{Stimulus: rarely(net, "go", "rst"), FromReset: fromReset})
		if exact := compare(t, net, gated) == verify.Proved; exact == fromReset || fromReset && gated.NumAnds() > 20 {
			t.Errorf("from reset %t: %d ANDs; the same in every state: %t", fromReset, gated.NumAnds(), exact)
		}
	}
}
