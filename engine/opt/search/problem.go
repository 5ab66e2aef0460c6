package search

import (
	"math"
	"slices"
	"sync/atomic"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sim"
)

// problem is what all the walkers of one search on an AIG share.
type problem struct {
	Options
	bounds figures

	// Candidates are compared on these samples, on which no move is priced.
	jury activity.Samples
	// juryScale makes the jury agree with the reported power at the start.
	juryScale float64

	tried, taken atomic.Int64
}

// candidate is a network with its figures.
type candidate struct {
	net     *aig.Network
	figures figures
	excess  float64 // the shares by which it breaks the limits, summed
}

const (
	juryWords     = 256
	juryNodeWords = 1 << 23 // a large network averages its errors, and needs fewer
	jurySeed      = 0x6a757279
)

func newProblem(net *aig.Network, opt Options) *problem {
	p := &problem{Options: opt, juryScale: 1}
	p.Stimulus = p.stimulusFor(net)
	start := figures{estimate.Area: float64(net.NumAnds()), estimate.Delay: estimate.AIGDelay(net, p.Conditions)}
	if p.Goal == estimate.Power || p.Power != Unlimited() {
		p.jury = p.Stimulus.Sample(min(juryWords, max(activity.Batches, juryNodeWords/net.Len())), jurySeed)
	}
	if p.Goal != estimate.Power && p.Power != Unlimited() {
		start[estimate.Power] = estimate.AIGPower(net, p.Stimulus)
		if sampled := p.juryPower(net); sampled > 0 {
			p.juryScale = start[estimate.Power] / sampled
		}
	}
	p.bounds = p.Options.bounds(start)
	p.bounds[estimate.Area] = math.Floor(p.bounds[estimate.Area] * (1 + rounding))
	return p
}

func (p *problem) limited(cost estimate.Cost) bool { return !math.IsInf(p.bounds[cost], 1) }

func (p *problem) watchesPower() bool { return p.jury.Words > 0 }

func (p *problem) juryPower(net *aig.Network) float64 {
	if !p.watchesPower() {
		return 0
	}
	toggles, switched := sim.NewCounter(net).Toggles(p.jury.Before, p.jury.After, 0, p.jury.Words), 0
	for id, load := range net.FanoutCounts() {
		switched += int(load) * int(toggles[id])
	}
	return p.juryScale * float64(switched) / float64(64*p.jury.Words)
}

// judge measures a network.
func (p *problem) judge(net *aig.Network) candidate {
	return p.candidate(net, figures{
		estimate.Area:  float64(net.NumAnds()),
		estimate.Delay: estimate.AIGDelay(net, p.Conditions),
		estimate.Power: p.juryPower(net),
	})
}

func (p *problem) candidate(net *aig.Network, f figures) candidate {
	c := candidate{net: net, figures: f}
	for _, unmet := range shortfalls(f, p.bounds) {
		c.excess += (unmet.Reached - unmet.Limit) / unmet.Reached
	}
	return c
}

// confirm judges a candidate near the power limit by the reported estimate,
// because that is the figure to which the user holds the limit.
func (p *problem) confirm(c candidate) candidate {
	const near = 0.97
	if c.figures[estimate.Power] <= near*p.bounds[estimate.Power] {
		return c
	}
	c.figures[estimate.Power] = estimate.AIGPower(c.net, p.Stimulus)
	return p.candidate(c.net, c.figures)
}

// compare orders candidates: by the limits first, then by the goal.
func (p *problem) compare(a, b candidate) int {
	key := func(c candidate) []float64 {
		return []float64{c.excess, c.figures[p.Goal], c.figures[estimate.Power], c.figures[estimate.Area], c.figures[estimate.Delay]}
	}
	return slices.Compare(key(a), key(b))
}

// least returns the better of two candidates that have both been confirmed.
func (p *problem) least(a, b candidate) candidate {
	if p.compare(b, a) < 0 {
		return b
	}
	return a
}

// better returns the challenger if it beats the holder, else the holder.
func (p *problem) better(holder, challenger candidate) candidate {
	if p.compare(challenger, holder) < 0 {
		if challenger = p.confirm(challenger); p.compare(challenger, holder) < 0 {
			return challenger
		}
	}
	return holder
}

func (p *problem) report(best candidate) Report {
	return Report{Tried: p.tried.Load(), Taken: p.taken.Load(), Unmet: shortfalls(best.figures, p.bounds)}
}
