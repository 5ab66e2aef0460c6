package search

import (
	"context"
	"time"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/internal/portable"
)

const (
	delayStart = 1.0
	delayNear  = 0.2 // at the start, for a delay just within its limit
	delayMost  = 30.0
	fullness   = 0.98 // the share of its limit at which a figure is steered
	steering   = 5.0
)

// steeredMost bounds the multiplier of delay on cells. Moves take a while to answer it, and early on there is time.
var steeredMost = anneal.Schedule{Hot: 0.8, Cold: delayMost}

// walker is one annealing run: a circuit, and the weights that steer it.
//
// The hard limits keep it legal. The weights, like Lagrange multipliers,
// make a figure dearer as it nears its limit, so that the room under the limit
// goes to the moves that gain most from it.
type walker struct {
	*problem
	rng        random.Source
	now, best  candidate
	patterns   *patterns.Set
	multiplier figures // the weight of 1% of each figure
	pace       float64 // of steering; the fewer the rounds, the more each must do
	// Only a cooling that is due at some time heeds these.
	lastSteps float64
	lastRound time.Duration
}

func (p *problem) newWalker(start candidate, number int) *walker {
	w := &walker{problem: p, rng: random.New(p.Seed, uint64(number)), now: start, best: p.confirm(start), pace: 1}
	switch p.Goal {
	case estimate.Power:
		w.multiplier = figures{estimate.Power: 1, estimate.Area: w.tuning.areaInPower}
	case estimate.Area:
		w.multiplier = figures{estimate.Area: 1}
	case estimate.Delay:
		w.multiplier = figures{estimate.Power: 0.5, estimate.Area: 0.5, estimate.Delay: delayStart}
	}
	if start.isLate(p.bounds) {
		w.multiplier[estimate.Delay] = delayStart
	} else if w.late() {
		w.multiplier[estimate.Delay] = delayNear
	}
	return w
}

// follow puts w where the leader is, with what the leader has learnt.
func (w *walker) follow(leader *walker) {
	w.now, w.multiplier = leader.now, leader.multiplier
	if w != leader && leader.patterns != nil {
		w.patterns = leader.patterns.Clone()
	}
}

// resume puts w at the best that another has met.
func (w *walker) resume(other *walker) {
	w.follow(other)
	w.now = other.best
}

func (w *walker) late() bool {
	return w.now.figures[estimate.Delay] > w.tuning.delayFullness*w.bounds[estimate.Delay]*(1+rounding)
}

// prepare returns a round at that share of the way from hot to cold.
func (w *walker) prepare(done float64, words int) anneal.Round {
	now := w.now.figures
	perGate := float64(w.now.gates) / (w.multiplier[estimate.Area] + w.multiplier[estimate.Power])
	weight := func(cost estimate.Cost) float64 {
		if now[cost] <= 0 {
			return 0
		}
		return perGate * w.multiplier[cost] / now[cost]
	}
	room := func(cost estimate.Cost) float64 { return max(0, w.bounds[cost]-now[cost]) }
	r := anneal.Round{
		Random: random.New(w.rng.Uint64()), Parts: w.partsOf(w.now), Patterns: &w.patterns, Tally: &w.count, Promise: w.XPromise,
		Done: done, Temperature: w.tuning.schedules[w.Goal].At(done),
		Weights:  anneal.Weights{Area: weight(estimate.Area), Power: weight(estimate.Power), Delay: weight(estimate.Delay)},
		AreaRoom: room(estimate.Area), PowerRoom: room(estimate.Power),
		Timed: w.Goal == estimate.Delay || w.limited(estimate.Delay),
		Delay: now[estimate.Delay], Deadline: max(w.bounds[estimate.Delay], now[estimate.Delay]),
	}
	if w.tuning.steersDelay && w.limited(estimate.Delay) && now[estimate.Delay] > 0 {
		unit := perGate / now[estimate.Delay]
		r.Steering = anneal.Steering{Due: w.bounds[estimate.Delay], Least: unit * w.tuning.leastDelayMultiplier, Most: unit * steeredMost.At(done)}
	}
	if w.watchesPower() {
		r.Samples = w.Stimulus.Resample(words, w.rng.Uint64())
	}
	return r
}

// advance anneals for a round, and learns from where it ends.
func (w *walker) advance(ctx context.Context, r anneal.Round) {
	w.now = w.evaluate(w.form.annealRound(ctx, w.now.circuit, &r))
	w.best = w.better(w.best, w.now)
	if r.Passed != nil {
		w.best = w.better(w.best, w.evaluate(r.Passed))
	}
	w.steer()
	if r.Steering.Least > 0 {
		w.multiplier[estimate.Delay] = w.tuning.leastDelayMultiplier * r.Weights.Delay / r.Steering.Least
	}
}

// strain returns how far a figure is above the level at which it is steered,
// as a factor for its multiplier.
func (w *walker) strain(cost estimate.Cost) float64 {
	const most = 0.25
	used := w.now.figures[cost] / max(w.bounds[cost], rounding)
	return portable.Exp(w.pace * max(-most, min(most, steering*(used-fullness))))
}

func (w *walker) steer() {
	p := &w.multiplier
	area, power := w.strain(estimate.Area), w.strain(estimate.Power)
	if w.Goal == estimate.Delay {
		const leastShare = 0.05
		p[estimate.Delay] = min(delayMost, max(w.tuning.leastDelayMultiplier, p[estimate.Delay]/max(area, power)))
		share := area * p[estimate.Area] / (float64(area*p[estimate.Area]) + float64(power*p[estimate.Power]))
		p[estimate.Area] = min(1-leastShare, max(leastShare, share))
		p[estimate.Power] = 1 - p[estimate.Area]
		return
	}
	const most = 30
	if w.Goal == estimate.Power {
		p[estimate.Area] = min(most, max(w.tuning.areaInPower, p[estimate.Area]*area))
	} else if w.limited(estimate.Power) {
		p[estimate.Power] = min(most, max(w.tuning.areaInPower, p[estimate.Power]*power))
	}
	if w.late() {
		p[estimate.Delay] = min(delayMost, max(w.tuning.leastDelayMultiplier, p[estimate.Delay]*portable.Pow(1.3, w.pace)))
		return
	}
	p[estimate.Delay] *= portable.Pow(0.9, w.pace)
	if p[estimate.Delay] < w.tuning.leastDelayMultiplier {
		p[estimate.Delay] = 0
	}
}
