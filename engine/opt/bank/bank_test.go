package bank_test

import (
	"fmt"
	"testing"

	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format/liberty"
	"aigsh/engine/format/verilog"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/bank"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

// library has a two-bit flip-flop with and without a clear, whose clock pin has that capacitance and whose outputs that delay.
func library(t *testing.T, clockPF, delayNS float64) *cells.Library {
	t.Helper()
	const input = "direction : input; capacitance : 0.002;"
	text := `library (banks) { time_unit : "1ns"; capacitive_load_unit (1, pf); nom_voltage : 1.0;
		cell (NOT1) { area : 1; pin (A) { ` + input + ` } pin (Y) { direction : output; function : "!A"; } }
		cell (BUF1) { area : 2; pin (A) { ` + input + ` } pin (Y) { direction : output; function : "A"; } }
		cell (NAND2) { area : 2; pin (A) { ` + input + ` } pin (B) { ` + input + ` } pin (Y) { direction : output; function : "!(A&B)"; } }`
	output := func(ns float64) string {
		return fmt.Sprintf(`direction : output; function : "S"; timing () { related_pin : CK; timing_type : rising_edge;
			cell_rise (scalar) { values ("%g"); } cell_fall (scalar) { values ("%[1]g"); } }`, ns)
	}
	for _, kind := range [][3]string{{"F"}, {"R", `clear : "R";`, "pin (R) { " + input + " }"}} {
		text += fmt.Sprintf(`cell (%s1) { area : 7; ff (S, N) { clocked_on : CK; next_state : D; %s } %s
				pin (CK) { %s } pin (D) { %[4]s } pin (Q) { %s } }
			cell (%[1]s2) { area : 12; ff_bank (S, N, 2) { clocked_on : CK; next_state : D; %[2]s } %[3]s
				pin (CK) { direction : input; capacitance : %[6]g; }
				bundle (D) { members (D0, D1); %[4]s } bundle (Q) { members (Q0, Q1); %[7]s } }`,
			kind[0], kind[1], kind[2], input, output(0.1), clockPF, output(delayNS))
	}
	lib, err := liberty.Read("banks", []byte(text+"}"))
	if err != nil {
		t.Fatal(err)
	}
	return lib
}

func banked(t *testing.T, source ports.Circuit, lib *cells.Library, maxDelayNS float64) (*netlist.Netlist, bank.Report) {
	t.Helper()
	n, _, err := mapping.Run(t.Context(), convert.ToAIG(source), mapping.Options{Library: lib})
	if err != nil {
		t.Fatal(err)
	}
	opt := bank.Options{Conditions: estimate.DefaultConditions()}
	opt.Conditions.MaxDelayNS = maxDelayNS
	n, report, err := bank.Run(t.Context(), n, opt)
	if err != nil {
		t.Fatal(err)
	}
	if result, err := verify.SequentiallyEquivalent(t.Context(), source, n, verify.Options{}); result.Verdict != verify.Proved {
		t.Fatalf("the equivalence is %s %s, error %v", result.Verdict, result.Reason, err)
	}
	return n, report
}

func TestOnlyLikeRegistersShareACellAndOnlyIfItPays(t *testing.T) {
	source, _, err := verilog.Read("design", []byte(`module m(input ca, cb, ra, rb, input [8:0] d, output reg [2:0] p, q, output reg r, s, u);
		always @(posedge ca) p <= d[2:0];
		always @(posedge ca or posedge ra) if (ra) q <= 0; else q <= d[5:3];
		always @(posedge ca or posedge rb) if (rb) r <= 0; else r <= d[6];
		always @(posedge cb) s <= d[7];
		always @(negedge ca) u <= d[8];
		endmodule`), nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		clockPF, delayNS, maxDelayNS float64
		want                         int
	}{{0.002, 0.1, 0.5, 2}, {0.009, 0.1, 0, 0}, {0.002, 1, 0, 2}, {0.002, 1, 0.5, 0}} {
		if n, report := banked(t, source, library(t, c.clockPF, c.delayNS), c.maxDelayNS); report.Cells != c.want || len(n.Registers) != 9-2*c.want {
			t.Errorf("%+v: %+v, and %d registers are left", c, report, len(n.Registers))
		}
	}
}

func TestRandomCircuitsKeepTheirOutputs(t *testing.T) {
	lib, added := library(t, 0.002, 0.1), 0
	for seed := range uint64(6) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 4, Outputs: 3, Latches: 7, Gates: 40})
		_, report := banked(t, clocking.NameClock(net, "clk", ports.Rising), lib, 0)
		added += report.Cells
	}
	if added < 12 {
		t.Errorf("only %d cells were added", added)
	}
}
