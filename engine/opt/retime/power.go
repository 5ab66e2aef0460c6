package retime

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/clocking"
)

// The unit of power here is a toggle at one pin of an AND.
const (
	registerToggle = 4  // a change of a register's value
	widestEffect   = 64 // of one glitch: in real gates, short ones die out
)

// clockPrices are guesses at the price of clocking a register. Each leads to a proposal.
var clockPrices = []float64{4, 16, 64}

// quietest makes proposals from an estimate of the glitches, and takes the best, for as long as one is better.
func (opt Options) quietest(ctx context.Context, c *circuit) *circuit {
	const mostRounds = 4
	better := opt.Better
	if better == nil {
		better = func(before, after *aig.Network) bool { return opt.toggles(ctx, after) < opt.toggles(ctx, before) }
	}
	start := &c.Boundary
	best := c.finish(start)
	tried := []*aig.Network{best}
	for round, before := 0, (*circuit)(nil); round < mostRounds && c != before; round++ {
		before = c
		for _, proposal := range opt.proposals(ctx, before, before.finish(start)) {
			net := proposal.finish(start)
			if ctx.Err() != nil || slices.ContainsFunc(tried, net.Equal) {
				continue
			}
			tried = append(tried, net)
			if better(best, net) {
				c, best = proposal, net
			}
		}
	}
	return c
}

// toggles is the power of an AIG with its glitches and its clock.
func (opt Options) toggles(ctx context.Context, net *aig.Network) float64 {
	report, err := estimate.Measure(ctx, net, opt.Activity.Bind(net), estimate.Conditions{}, estimate.Options{Method: estimate.Timed})
	if err != nil {
		return 0
	}
	return report.Power + float64(clockPrices[1]*float64(len(net.Latches)))
}

// proposals lists the retimings that may be quieter than c. named is c with its registers' names.
func (opt Options) proposals(ctx context.Context, c *circuit, named *aig.Network) []*circuit {
	a := opt.measure(ctx, c, named)
	if a == nil {
		return nil
	}
	// Glitches grow faster than the depth, so stages of equal depth have the fewest.
	even := opt.fastest(ctx, c)
	all := []*circuit{opt.smallest(ctx, c, c.Depth()), opt.smallest(ctx, even, even.Depth())}
	for _, way := range opt.directions() {
		gains := a.gains(way)
		for _, clock := range clockPrices {
			p := prices{
				register: func(t tap) float64 { return float64(clock*a.open[t.class]) + float64(registerToggle*a.settled[t.node]) },
				crossing: func(id aig.ID) float64 { return gains[id] },
			}
			// Whether a longer path is still in time is for Better to say.
			all = append(all, c.cheapestStep(ctx, way, 2*c.Depth(), p))
		}
	}
	return all
}

// switching is what the nodes of a circuit do, in a cycle.
type switching struct {
	*circuit
	ones, settled, glitches []float64         // by node
	open                    map[class]float64 // the share of cycles in which a register is clocked
	fanouts                 []int32
}

func (opt Options) measure(ctx context.Context, c *circuit, named *aig.Network) *switching {
	const samples = 4096
	boundary := c.Clone()
	boundary.Latches = named.Latches
	net := c.WithBoundary(boundary)
	stimulus := opt.Activity.Bind(net)
	a := &switching{
		circuit: c, ones: make([]float64, c.Len()), settled: make([]float64, c.Len()), glitches: make([]float64, c.Len()),
		open: map[class]float64{}, fanouts: c.FanoutCounts(),
	}
	for _, method := range []estimate.Method{estimate.Simulate, estimate.Timed} {
		report, err := estimate.Measure(ctx, net, stimulus, estimate.Conditions{}, estimate.Options{Method: method, Samples: samples})
		if err != nil {
			return nil
		}
		for _, node := range report.Nodes {
			if method == estimate.Simulate {
				a.ones[node.Index], a.settled[node.Index] = node.Probability, node.Toggles
			}
			a.glitches[node.Index] = max(node.Toggles-a.settled[node.Index], 0)
		}
	}
	for i, pins := range clocking.PinsOf(net) {
		a.open[c.classes[i]] = a.probability(pins.Enable)
	}
	return a
}

func (a *switching) probability(l aig.Lit) float64 {
	if l.Inverted() {
		return 1 - a.ones[l.Node()]
	}
	return a.ones[l.Node()]
}

// passed returns the glitches that an AND hands on from its fanins: each passes while the other fanin is 1.
func (a *switching) passed(id aig.ID, glitches []float64) float64 {
	x, y := a.Fanins(id)
	return float64(glitches[x.Node()]*a.probability(y)) + float64(glitches[y.Node()]*a.probability(x))
}

// spread adds to the effect of a glitch at each node that which it has through the node's readers.
func (a *switching) spread(effects []float64) {
	for id := aig.ID(a.Len() - 1); a.IsAnd(id); id-- {
		effects[id] = min(effects[id], widestEffect)
		x, y := a.Fanins(id)
		effects[x.Node()] += float64(effects[id] * a.probability(y))
		effects[y.Node()] += float64(effects[id] * a.probability(x))
	}
}

// gains estimates what is saved if registers cross each AND. An AND in front of them
// sees the glitches of the logic before it, but its own go no further. After them it is the reverse.
func (a *switching) gains(way direction) []float64 {
	effects := make([]float64, a.Len())
	for id, fanouts := range a.fanouts {
		effects[id] = float64(fanouts)
	}
	a.spread(effects)
	// What would pass through the registers, were they not there.
	incoming, beyond := make([]float64, a.Len()), make([]float64, a.Len())
	for i := range a.Latches {
		incoming[a.output(i)] = a.glitches[a.data(i).Node()]
		beyond[a.data(i).Node()] += min(effects[a.output(i)], widestEffect)
	}
	a.spread(beyond)

	gains := make([]float64, a.Len())
	for id := range a.Ands() {
		load, inherited := float64(a.fanouts[id]), min(a.passed(id, a.glitches), a.glitches[id])
		born := a.glitches[id] - inherited
		if way == forward {
			incoming[id] = min(a.passed(id, incoming), widestEffect)
			gains[id] = float64(born*(effects[id]-load)) - float64(incoming[id]*load)
		} else {
			gains[id] = float64(inherited*load) - float64(born*beyond[id])
		}
	}
	return gains
}
