package search_test

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search"
	"aigsh/engine/ports"
)

// seldomRead returns a multiplier whose product shows only while five more inputs are all 1.
func seldomRead() *aig.Network {
	const enables = 5
	multiplier := generate.Multiplier(4)
	b := aig.NewBuilder(multiplier.NumSources()+enables, 0)
	operands, enable := b.Sources()[enables:], aig.True
	for _, source := range b.Sources()[:enables] {
		enable = b.And(enable, source)
	}
	sinks := aig.MapAll(multiplier.Sinks(), b.Import(multiplier, operands))
	for i, sink := range sinks {
		sinks[i] = b.And(sink, enable)
	}
	return b.Finish(ports.Boundary{Inputs: ports.Numbered("x", len(b.Sources())), Outputs: ports.Numbered("y", len(sinks))}, sinks)
}

func TestGuardsQuietLogicThatIsSeldomRead(t *testing.T) {
	net, opt := seldomRead(), options(estimate.Power, 0.5)
	opt.Area, opt.Delay = search.Unlimited(), search.Unlimited()
	got, _, err := search.AIG(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertEquivalent(t, net, got)
	fair := activity.Fair(net.NumSources())
	if before, after := estimate.AIGPower(net, fair), estimate.AIGPower(got, fair); after > 0.3*before {
		t.Errorf("power fell only from %.1f to %.1f", before, after)
	}
}
