// Package multilevel restructures a Boolean network with the operations of SIS
// (Sentovich et al., Berkeley memo M92/41, 1992), for area or for power.
//
// Area is the number of literals in the nodes' factored forms. Power is the
// sum, over all literals of all cubes, of the toggles of the signal read. The
// power values of divisors, and the low-power decomposition, follow Iman and
// Pedram ("Logic Synthesis for Low Power VLSI Designs", 1998).
//
// Every pass keeps the function of every sink, also where the network's
// external don't-cares would allow another. If ctx ends first, a pass returns
// what it has reached, along with ctx's error.
package multilevel

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
)

// Toggle rates come from 64 pairs of vectors a word: from many words for a
// small network, and from fewer as it grows.
const (
	minSampleWords   = 8
	maxSampleWords   = 128
	totalSampleWords = 1 << 22
	sampleSeed       = 1
)

// tolerance keeps rounding errors in sums of toggles from passing for gains.
const tolerance = 1e-9

// Options is what every pass needs to know. The zero value minimizes area.
type Options struct {
	Cost     estimate.Cost      // Power, or else area
	Stimulus *activity.Stimulus // how the sources switch; nil for fair inputs
	// KeepDepth holds FullSimplify and the extractions to the levels that the network has.
	KeepDepth bool
	// Nodes, if any, confines Eliminate, Simplify, FullSimplify, Factor and Decompose to those.
	Nodes []logic.Signal
}

// Report says what a pass did, even if it stopped early.
type Report struct {
	Changes int // nodes removed, rewritten or extracted, as the pass has it
}

func (o Options) samples(net *logic.Network, maxWords int) activity.Samples {
	return o.Stimulus.OrDefault(net).Sample(max(minSampleWords, min(maxWords, totalSampleWords/(net.Len()+1)&^7)), sampleSeed)
}

func (o Options) open(net *logic.Network) *boolnet.Net {
	n := boolnet.Open(net)
	n.Aim(o.Nodes)
	if o.Cost == estimate.Power {
		n.UsePower(o.samples(net, maxSampleWords))
	}
	return n
}

// apply runs a pass, which returns its number of changes, on a copy of net.
func (o Options) apply(ctx context.Context, net *logic.Network, pass func(context.Context, *boolnet.Net) int) (*logic.Network, Report, error) {
	n := o.open(net)
	changes := pass(ctx, n)
	n.DropUnused()
	return n.Network(), Report{changes}, ctx.Err()
}
