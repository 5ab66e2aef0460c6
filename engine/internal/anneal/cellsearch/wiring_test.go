package cellsearch

import (
	"math"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/format/verilog"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
)

// hotRounds returns what rounds that take nearly any move make of a netlist.
func hotRounds(t *testing.T, source string) (results []*netlist.Netlist) {
	t.Helper()
	circuit, _, err := verilog.Read("design.v", []byte(source), teaching.Library())
	if err != nil {
		t.Fatal(err)
	}
	n, conditions := circuit.(*netlist.Netlist), estimate.DefaultConditions()
	cells := catalog.New(n.Library, nil, conditions.Timing(n.Library))
	for seed := range uint64(24) {
		results = append(results, Round(t.Context(), n, timing.Analyze(n, conditions.Timing(n.Library)), cells, conditions.FrequencyMHz, &anneal.Round{
			Random: random.New(seed), Parts: 1, Temperature: 1, StepsPerGate: 10, Patterns: new(*patterns.Set),
			Samples: activity.Fair(n.NumSources()).Sample(32, seed), Weights: anneal.Weights{Area: 0.05},
			AreaRoom: math.Inf(1), PowerRoom: math.Inf(1), Delay: 1, Deadline: 10, Tally: new(anneal.Tally),
		}))
	}
	return results
}

// Where s is 1, next equals d, so the enable could read next. But next also reads a register of another clock.
func TestNoEnableComesToReadAnotherClock(t *testing.T) {
	const source = `module m(input a, b, d, s, output p, q);
		wire next, enable, gated;
		MUX2_X1 hold (.A(p), .B(d), .S(s), .Y(next));
		DFF_X1 onA (.CK(a), .D(next), .Q(p));
		AND2_X1 both (.A(s), .B(d), .Y(enable));
		CLKGATE_X1 gate (.CK(b), .E(enable), .GCK(gated));
		DFF_X1 onB (.CK(gated), .D(d), .Q(q));
	endmodule`
	for seed, n := range hotRounds(t, source) {
		reached := slices.Clone(n.Registers[slices.Index(n.LatchNames(), "p")].Out)
		for _, gate := range n.Gates {
			if !slices.ContainsFunc(gate.In, func(net netlist.Net) bool { return slices.Contains(reached, net) }) {
				continue
			}
			if gate.Cell.Gating != nil {
				t.Errorf("seed %d: a register of clock a reaches the gate of clock b", seed)
			}
			reached = append(reached, gate.Out...)
		}
	}
}

// A move at an output that nothing reads would build cells that are gone before they can be proved.
func TestAnUnreadOutputOfACellIsNoGate(t *testing.T) {
	const source = `module m(input a, b, input [19:0] wide, output sum, output [19:0] same);
		wire unread;
		HA_X1 add (.A(a), .B(b), .S(sum), .CO(unread));
		BUF_X1 pass [19:0] (.A(wide), .Y(same));
	endmodule`
	for seed, n := range hotRounds(t, source) {
		unread := netlist.Net(slices.Index(n.NetNames, "unread"))
		if unread >= 0 && slices.ContainsFunc(n.Gates, func(g netlist.Instance) bool { return slices.Contains(g.Out, unread) }) {
			t.Errorf("seed %d: a cell still drives the unread net", seed)
		}
	}
}
