package estimate_test

import (
	"math"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/ports"
)

func TestZeroValuesAreTheDefaults(t *testing.T) {
	net := generate.Adder(3)
	fair, defaults := activity.Fair(net.NumSources()), estimate.DefaultConditions()
	if got, want := estimate.AIG(net, nil, estimate.Conditions{}), estimate.AIG(net, fair, defaults); got != want {
		t.Errorf("the AIG has %+v, want %+v", got, want)
	}
	mapped, _, err := mapping.Run(t.Context(), net, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := estimate.Netlist(mapped, nil, estimate.Conditions{}), estimate.Netlist(mapped, fair, defaults); got != want {
		t.Errorf("the netlist has %+v, want %+v", got, want)
	}
}

func TestADelayModelIsTakenWhole(t *testing.T) {
	net := generate.Parity(4)
	if got := estimate.AIGDelay(net, estimate.Conditions{AndDelay: 1}); got != float64(net.Depth()) {
		t.Errorf("the delay is %g, want the %d levels", got, net.Depth())
	}
}

// A node's cubes overlap, which an estimate that took them for independent would miss.
func TestIndependentIsExactWithinANode(t *testing.T) {
	net := &logic.Network{Boundary: ports.Anonymous(3, 1)}
	majority := net.Add(logic.Node{Fanins: []logic.Signal{0, 1, 2}, Cover: logic.CoverOf(3, "11-", "1-1", "-11")})
	net.Sinks = []logic.Signal{majority}
	report, err := estimate.Measure(t.Context(), net, nil, estimate.Conditions{}, estimate.Options{Method: estimate.Independent})
	if err != nil {
		t.Fatal(err)
	}
	if p := report.Nodes[len(report.Nodes)-1].Probability; math.Abs(p-0.5) > 1e-9 {
		t.Errorf("the majority is 1 with probability %g, want 0.5", p)
	}
}
