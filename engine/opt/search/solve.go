package search

import (
	"cmp"
	"context"
	"time"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/progress"
	"aigsh/internal/portable"
)

const (
	// Steps grow with this power of the circuit's size.
	sizeExponent = 0.5
	// Work beyond the default goes partly into longer epochs, and by this
	// power into more of them.
	epochExponent = 0.35
	// About this share of an epoch goes into restarts that map anew.
	remappingShare = 0.5

	quickRounds = 3
	quickPace   = 4.0
)

// solve searches from start, and returns the best that it meets.
func (p *problem) solve(ctx context.Context, start candidate) candidate {
	switch {
	case p.Duration > 0:
		return p.solveInTime(ctx, start)
	case p.Effort == 0:
		return p.descendFromEach(ctx, start)
	}
	start = p.leap(ctx, p.confirm(start))
	best := start
	epochs := max(1, int(portable.Pow(anneal.Work(p.Effort), epochExponent)))
	for number := 0; number < epochs && ctx.Err() == nil; number++ {
		best = p.runEpoch(ctx, best, epoch{number: number, share: 1 / float64(epochs), steps: p.steps(start) / float64(epochs)})
	}
	return p.hurryIfLate(ctx, start, best, epochs)
}

// hurryIfLate gives a small netlist that has ended late another epoch from the start, whose restart
// is for speed. If that comes near, it gets one more.
func (p *problem) hurryIfLate(ctx context.Context, start, best candidate, epochs int) candidate {
	const near, mostEpochs = 0.03, 2
	for more := 0; more < mostEpochs && p.Remap && p.isSmall(start) && best.isLate(p.bounds) && ctx.Err() == nil; more++ {
		if more > 0 && best.excess > near {
			break
		}
		p.tuning.excessPenalty = 1
		best = p.least(best, p.runEpoch(ctx, start, epoch{number: epochs + more, share: 1, steps: p.steps(start) / float64(epochs)}))
	}
	return best
}

// An epoch restarts from the best so far in several ways, and then anneals the most promising.
type epoch struct {
	number int
	share  float64 // of the whole search
	steps  float64
	due    due
}

func (p *problem) runEpoch(ctx context.Context, best candidate, e epoch) candidate {
	screening := 0.0 // the share of an epoch's time, for the reports of progress
	if p.Remap {
		screening = remappingShare
	}
	p.announce(ctx, float64(e.number)*e.share, best)
	starts := p.screenRestarts(ctx, best, e.steps, e.number)
	walkers := p.populate(starts, e.number)
	for _, w := range starts {
		best = p.least(best, w.best)
	}
	plan := p.newCooling(walkers[0].now, e.steps)
	plan.due, plan.scouted = e.due, p.hasScouts()
	plan.announce = func(done float64, own candidate) {
		p.announce(ctx, (float64(e.number)+screening+float64((1-screening)*done))*e.share, p.least(best, own))
	}
	plan.announce(0, best)
	p.coolPopulation(ctx, walkers, p.safest(starts), plan)
	for _, w := range walkers {
		best = p.least(best, w.best)
	}
	return best
}

// descend takes only moves that do not go uphill.
func (p *problem) descend(ctx context.Context, start candidate) candidate {
	const repairRounds = 8
	w := p.newWalker(start, 0)
	w.pace = quickPace
	w.multiplier[estimate.Delay] *= quickPace
	for i := 0; (i < quickRounds || w.now.excess > 0 && i < repairRounds) && ctx.Err() == nil; i++ {
		r := w.prepare(1, p.tuning.quickWords)
		r.Temperature, r.Sweeps = 0, p.tuning.quickSweeps
		if p.Goal == estimate.Delay {
			r.Deadline = w.now.figures[estimate.Delay]
		}
		w.advance(ctx, r)
		p.announce(ctx, min(1, float64(i+1)/float64(quickRounds)), w.best)
	}
	return w.best
}

// steps returns how many moves a walker may try.
func (p *problem) steps(start candidate) float64 {
	h, gates := p.tuning, float64(start.gates)
	steps := h.typicalSteps * portable.Pow(gates/typicalGates, sizeExponent)
	return p.worth * anneal.Work(p.Effort) / p.haste(h.stepsInHaste) * min(max(steps, h.leastStepsPerGate*gates), h.mostStepsPerGate*gates)
}

func (p *problem) isSmall(c candidate) bool { return c.gates <= p.tuning.wholeGates }

// population returns how many walkers cool side by side.
func (p *problem) population(c candidate) int {
	switch {
	case !p.isSmall(c):
		return 1
	case p.hasScouts():
		return p.threads() / 2
	}
	return p.threads()
}

func (p *problem) threads() int { return cmp.Or(max(0, p.Walkers), defaultWalkers) }

// hasScouts reports whether every second walker serves as the scout of another.
func (p *problem) hasScouts() bool { return p.tuning.scouts && p.threads() > 1 }

func (p *problem) partsOf(c candidate) int {
	if p.isSmall(c) {
		return 1
	}
	pair := 2 * p.tuning.partGates
	return 2 * ((c.gates + pair - 1) / pair)
}

func (p *problem) announce(ctx context.Context, done float64, best candidate) {
	if p.Duration > 0 {
		done = time.Since(p.began).Seconds() / p.Duration.Seconds()
	}
	p.keep(best, checkpointEvery)
	progress.Report(ctx, progress.Update{Task: "annealing for " + p.Goal.String(), Done: min(1, done), Best: best.figures[p.Goal]})
}
