package search

import (
	"context"
	"math"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/patterns"
	"aigsh/engine/internal/priced"
	"aigsh/engine/internal/random"
)

// Tuning.
const (
	// Temperatures are in units of the cost of an average gate.
	powerHot  = 0.25
	powerCold = 0.02
	areaHot   = 0.3
	areaCold  = 0.08
	delayHot  = 0.2
	delayCold = 0.04

	// The softness of timing, in AND delays.
	softHot  = 0.6
	softCold = 0.15

	areaInPower = 0.1 // the least weight of a gate when power is the goal
	delayStart  = 1.0
	delayMost   = 30.0
	delayLeast  = 0.05
	fullness    = 0.98 // the share of its limit at which a figure is steered
	steering    = 5.0
)

// walker is one annealing run: a network, and the weights that steer it.
//
// The hard limits keep it legal. The weights, like Lagrange multipliers,
// make a figure dearer as it nears its limit, so that the room under the limit
// goes to the moves that gain most from it.
type walker struct {
	*problem
	rng       random.Source
	now, best candidate
	patterns  *patterns.Set
	pressure  figures // the weight of 1% of each figure
	pace      float64 // of steering; the fewer the rounds, the more each must do
}

func (p *problem) newWalker(start candidate, number int) *walker {
	w := &walker{problem: p, rng: random.New(p.Seed, uint64(number)), now: start, best: p.confirm(start), pace: 1}
	switch p.Goal {
	case estimate.Power:
		w.pressure = figures{estimate.Power: 1, estimate.Area: areaInPower}
	case estimate.Area:
		w.pressure = figures{estimate.Area: 1}
	case estimate.Delay:
		w.pressure = figures{estimate.Power: 0.5, estimate.Area: 0.5, estimate.Delay: delayStart}
	}
	if w.late() {
		w.pressure[estimate.Delay] = delayStart
	}
	return w
}

// follow puts w where the leader is, with what the leader has learnt.
func (w *walker) follow(leader *walker) {
	if w.now, w.pressure = leader.now, leader.pressure; w != leader && leader.patterns != nil {
		w.patterns = leader.patterns.Clone()
	}
}

func (w *walker) late() bool {
	return w.now.figures[estimate.Delay] > w.bounds[estimate.Delay]*(1+rounding)
}

func (w *walker) schedule() anneal.Schedule {
	return [...]anneal.Schedule{
		estimate.Area:  {Hot: areaHot, Cold: areaCold},
		estimate.Delay: {Hot: delayHot, Cold: delayCold},
		estimate.Power: {Hot: powerHot, Cold: powerCold},
	}[w.Goal]
}

// prepare returns a round at that share of the way from hot to cold.
func (w *walker) prepare(done float64, words int) round {
	now := w.now.figures
	r := round{
		rng:         random.New(w.rng.Uint64()),
		parts:       partsOf(w.now.net),
		temperature: w.schedule().At(done),
		deadline:    max(w.bounds[estimate.Delay], now[estimate.Delay]),
		andRoom:     max(0, w.bounds[estimate.Area]-now[estimate.Area]),
		powerRoom:   max(0, w.bounds[estimate.Power]-now[estimate.Power]),
		delays:      priced.Delays{And: 1},
	}
	if r.parts == 1 {
		if w.patterns == nil {
			w.patterns = patterns.New(w.now.net.NumSources(), &w.rng)
		}
		r.patterns = w.patterns
	}
	perGate := now[estimate.Area] / (w.pressure[estimate.Area] + w.pressure[estimate.Power])
	weight := func(cost estimate.Cost) float64 {
		if now[cost] == 0 {
			return 0
		}
		return perGate * w.pressure[cost] / now[cost]
	}
	r.weights = priced.Weights{Area: weight(estimate.Area), Power: weight(estimate.Power), Delay: weight(estimate.Delay)}
	if w.watchesPower() {
		r.samples = w.Stimulus.Sample(words, w.rng.Uint64())
	}
	if w.Goal == estimate.Delay || w.limited(estimate.Delay) {
		r.delays = priced.DelaysUnder(w.Conditions)
		if r.weights.Delay > 0 {
			r.delays.Softness = r.delays.Gate(1) * anneal.Schedule{Hot: softHot, Cold: softCold}.At(done)
		}
	}
	return r
}

// advance plays a round, and learns from where it ends.
func (w *walker) advance(ctx context.Context, r round) {
	w.now = w.judge(w.play(ctx, w.now.net, r))
	w.best = w.better(w.best, w.now)
	w.steer()
}

// strain returns how far a figure is above the level at which it is steered,
// as a factor for its pressure.
func (w *walker) strain(cost estimate.Cost) float64 {
	const most = 0.25
	used := w.now.figures[cost] / max(w.bounds[cost], rounding)
	return math.Exp(w.pace * max(-most, min(most, steering*(used-fullness))))
}

func (w *walker) steer() {
	p := &w.pressure
	area, power := w.strain(estimate.Area), w.strain(estimate.Power)
	if w.Goal == estimate.Delay {
		const leastShare = 0.05
		p[estimate.Delay] = min(delayMost, max(delayLeast, p[estimate.Delay]/max(area, power)))
		share := area * p[estimate.Area] / (area*p[estimate.Area] + power*p[estimate.Power])
		p[estimate.Area] = min(1-leastShare, max(leastShare, share))
		p[estimate.Power] = 1 - p[estimate.Area]
		return
	}
	const most = 30
	if w.Goal == estimate.Power {
		p[estimate.Area] = min(most, max(areaInPower, p[estimate.Area]*area))
	} else if w.limited(estimate.Power) {
		p[estimate.Power] = min(most, max(areaInPower, p[estimate.Power]*power))
	}
	if w.late() {
		p[estimate.Delay] = min(delayMost, max(delayLeast, p[estimate.Delay]*math.Pow(1.3, w.pace)))
	} else if p[estimate.Delay] *= math.Pow(0.9, w.pace); p[estimate.Delay] < delayLeast {
		p[estimate.Delay] = 0
	}
}
