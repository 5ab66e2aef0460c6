// Package reorder applies the reordering rules of Mehrotra's thesis
// (University College Cork, 2013, ch. 5): one by hand, or greedily all over a
// network as RESWITCH does (Mehrotra, Popovici, Man and Schellekens, 2010).
package reorder

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal/rules"
)

// Rule is one of the seven rules. It prints as the thesis names it.
type Rule = rules.Rule

// The rules. Each applies at an inner node, a & b.
const (
	Rp1 = rules.Rp1 // (a & b) & c becomes (a & c) & b
	Rp2 = rules.Rp2 // the same, where a & c exists already
	Rp3 = rules.Rp3 // (a & b) & (c & d) becomes (a & c) & (b & d)
	Rp4 = rules.Rp4 // (a | b) & c becomes (a & c) | (b & c)
	Rd1 = rules.Rd1 // Rp1 that puts the latest of the three on top
	Rd2 = rules.Rd2 // one reader of the node gets a copy of its own
	Rd3 = rules.Rd3 // Rd2, then Rd1 on the copy and, if it now can, on the original
)

// Measure is the figure of power by which rules are weighed.
type Measure = rules.Measure

// The measures.
const (
	Sampled    = rules.Sampled    // the power that aigsh reports
	Propagated = rules.Propagated // the thesis's own: see SwitchingPower
)

// SwitchingPower returns SP(f) of the thesis's equation 5.5: 2p(1-p) times fanouts, summed
// over the ANDs, where p is found as if the fanins of each were independent.
func SwitchingPower(net *aig.Network, stim *activity.Stimulus) float64 {
	return Propagated.Inputs(net, stim, seed).Power(net)
}

// Options gives the setting in which gains are measured.
type Options struct {
	Stimulus   *activity.Stimulus  // nil for fair inputs
	Conditions estimate.Conditions // for Apply
	Measure    Measure
	Distribute bool // Reswitch also applies Rp4, as in section 6.1 of the thesis
}

const seed = 1

// Apply applies a rule at a node, whether or not that gains. The node is the
// inner AND or the one on top of it. Of several ways, a power rule takes the
// one that leaves least power, and a delay rule least delay. The error says
// what the rule needs, if it does not fit.
func Apply(net *aig.Network, rule Rule, node aig.ID, opt Options) (*aig.Network, error) {
	editor := rules.Open(net, opt.Measure.Inputs(net, opt.Stimulus, seed), opt.Conditions, rules.Free())
	choices := editor.ChoicesAround(node, rule)
	if len(choices) == 0 {
		return net, fmt.Errorf("%s needs %s", rule, rule.Condition())
	}
	goal := estimate.Power
	if slices.Contains(rules.ForDelay, rule) {
		goal = estimate.Delay
	}
	gain := rules.Gain(goal)
	editor.Take(slices.MaxFunc(choices, func(a, b rules.Choice) int { return cmp.Compare(gain(a), gain(b)) }))
	return editor.Network(), nil
}

// Report says what Reswitch did, even if it stopped early.
type Report struct {
	Applied int // rules
}

// Reswitch applies at each node whichever of Rp1, Rp2 and Rp3 saves most
// power, again and again until none saves any. Without Distribute it never adds
// a node. It pays no heed to delay. If ctx ends first, it returns what it has
// reached, along with ctx's error.
func Reswitch(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	tool := rules.Tool{
		Editor: rules.OpenUntimed(net, opt.Measure.Inputs(net, opt.Stimulus, seed)),
		Rules:  rules.NeverGrowing,
		Weigh:  rules.Gain(estimate.Power),
	}
	if opt.Distribute {
		tool.Rules = rules.ForPower
	}
	for before := int64(-1); tool.Taken > before; {
		before = tool.Taken
		tool.ByLevel(ctx)
	}
	return tool.Network(), Report{Applied: int(tool.Taken)}, ctx.Err()
}
