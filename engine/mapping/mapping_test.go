package mapping_test

import (
	"slices"
	"strings"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

func mapped(t *testing.T, net *aig.Network, opt mapping.Options) (*netlist.Netlist, mapping.Report) {
	t.Helper()
	n, report, err := mapping.Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertSameFunction(t, net, n)
	if report.Overloaded {
		t.Error("a net passes the library's limits")
	}
	return n, report
}

func uses(n *netlist.Netlist, prefix string) (count int) {
	for _, gate := range n.Gates {
		if strings.HasPrefix(gate.Cell.Name, prefix) {
			count++
		}
	}
	return count
}

func mostReaders(n *netlist.Netlist) int {
	readers := make([]int, n.NumNets())
	for _, gate := range n.Gates {
		for _, in := range gate.In {
			readers[in]++
		}
	}
	return slices.Max(readers)
}

func TestEveryCostKeepsTheFunction(t *testing.T) {
	for seed := range uint64(24) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 7, Outputs: 5, Latches: int(seed % 3), Gates: 5 + 6*int(seed)})
		opt := mapping.Options{Cost: estimate.Cost(seed % 3), Ties: seed%2 == 0}
		if seed%4 == 3 {
			choices := mapping.FindChoices(t.Context(), net)
			net, opt.Alternatives = choices.Network, choices.Alternatives
		}
		n, _ := mapped(t, net, opt)
		if opt.Ties && slices.ContainsFunc(slices.Collect(n.Endpoints()), func(net netlist.Net) bool { return net < netlist.FirstNet }) {
			t.Errorf("seed %d: a constant has no tie cell", seed)
		}
	}
}

func TestEachCostWinsItsOwnFigure(t *testing.T) {
	net := testkit.RandomAIG(3, testkit.Shape{Inputs: 12, Outputs: 30, Gates: 500})
	var figures [3]estimate.NetlistFigures
	for cost := range figures {
		n, _ := mapped(t, net, mapping.Options{Cost: estimate.Cost(cost)})
		figures[cost] = estimate.Netlist(n, activity.Fair(12), estimate.DefaultConditions())
	}
	small, fast, quiet := figures[estimate.Area], figures[estimate.Delay], figures[estimate.Power]
	if small.Area > min(fast.Area, quiet.Area) || fast.Delay > min(small.Delay, quiet.Delay) || quiet.Power > fast.Power {
		t.Errorf("for area %+v, for delay %+v, for power %+v", small, fast, quiet)
	}
}

func TestMaxDelayIsMet(t *testing.T) {
	net := generate.Multiplier(5)
	_, loose := mapped(t, net, mapping.Options{})
	opt := mapping.Options{Conditions: estimate.DefaultConditions()}
	opt.Conditions.MaxDelayNS = 0.8 * loose.DelayNS
	if _, tight := mapped(t, net, opt); tight.DelayNS > opt.Conditions.MaxDelayNS {
		t.Errorf("the delay is %g, over %g", tight.DelayNS, opt.Conditions.MaxDelayNS)
	}
}

func TestAnAdderGetsAdderCells(t *testing.T) {
	if n, _ := mapped(t, generate.Adder(8), mapping.Options{}); uses(n, "FA") < 6 {
		t.Errorf("%d full adders for 8 bits", uses(n, "FA"))
	}
}

func TestDirectGivesEachAndOneCell(t *testing.T) {
	for seed := range uint64(8) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 4, Latches: 2, Gates: 60})
		for _, basis := range []mapping.Basis{mapping.Ands, mapping.NandsAndNors} {
			n, _, err := mapping.Direct(net, basis, mapping.Options{})
			if err != nil {
				t.Fatal(err)
			}
			testkit.AssertSameFunction(t, net, n)
			cells := [...]int{mapping.Ands: uses(n, "AND2"), mapping.NandsAndNors: uses(n, "NAND2") + uses(n, "NOR2")}[basis]
			if cells != net.NumAnds() || cells+uses(n, "INV") != len(n.Gates) {
				t.Errorf("seed %d: %d ANDs became %d cells of the basis among %d", seed, net.NumAnds(), cells, len(n.Gates))
			}
		}
	}
}

func TestSizingTradesAreaForDelayAndBack(t *testing.T) {
	net, conditions := generate.ROM(6, 6, 1), estimate.DefaultConditions()
	plain, _, err := mapping.Direct(net, mapping.NandsAndNors, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	size := func(n *netlist.Netlist, opt mapping.SizeOptions) (*netlist.Netlist, float64) {
		opt.Conditions = conditions
		sized, report, err := mapping.Size(t.Context(), n, opt)
		if err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, n, sized)
		return sized, report.DelayNS
	}
	slow := estimate.NetlistDelay(plain, conditions)
	fast, delay := size(plain, mapping.SizeOptions{Cost: estimate.Delay, Buffer: true, Resize: true, MaxFanout: 5})
	if delay >= slow || mostReaders(fast) > 5 {
		t.Errorf("the delay went from %g to %g, with up to %d readers", slow, delay, mostReaders(fast))
	}
	conditions.MaxDelayNS = 2 * slow
	if small, _ := size(fast, mapping.SizeOptions{Resize: true}); small.Area() >= fast.Area() {
		t.Errorf("the area went from %g to %g", fast.Area(), small.Area())
	}
}

func TestAHugeFanoutIsBufferedWithinTheLimits(t *testing.T) {
	const fanout = 6000
	b := aig.NewBuilder(fanout+2, fanout+1)
	hub, outputs := b.And(b.Source(0), b.Source(1)), make([]aig.Lit, fanout)
	for i := range outputs {
		outputs[i] = b.And(hub, b.Source(i+2))
	}
	net := b.Finish(ports.Anonymous(fanout+2, fanout), outputs)
	mapped(t, net, mapping.Options{Cost: estimate.Area})

	plain, _, err := mapping.Direct(net, mapping.NandsAndNors, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	tree, report, err := mapping.Size(t.Context(), plain, mapping.SizeOptions{Cost: estimate.Delay, Buffer: true, MaxFanout: 6})
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertSameFunction(t, net, tree)
	if report.Overloaded || mostReaders(tree) > 6 {
		t.Errorf("overloaded: %t, with up to %d readers", report.Overloaded, mostReaders(tree))
	}
}

func TestANegativeMaxFanoutIsNoLimit(t *testing.T) {
	plain, _, err := mapping.Direct(generate.ROM(6, 6, 1), mapping.NandsAndNors, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	area := func(maxFanout int) float64 {
		sized, _, err := mapping.Size(t.Context(), plain, mapping.SizeOptions{Cost: estimate.Delay, Buffer: true, MaxFanout: maxFanout})
		if err != nil {
			t.Fatal(err)
		}
		return sized.Area()
	}
	if got, want := area(-1), area(0); got != want {
		t.Errorf("the area is %g, want %g", got, want)
	}
}
