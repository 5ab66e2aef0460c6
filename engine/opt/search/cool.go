package search

import (
	"context"
	"math"
	"time"

	"aigsh/engine/estimate"
)

const (
	mostRounds    = 400
	steeredRounds = 40.0 // with fewer anneal.Rounds, steering is faster
	sampleWords   = 32
)

// cooling is the plan of one run from hot to cold.
type cooling struct {
	rounds      int
	stepsARound float64
	skipped     float64 // the share of the schedule that it leaves out, from the hot end
	scouted     bool    // each walker has a second thread
	due         due
	announce    func(done float64, best candidate) // may be nil
}

func (p *problem) newCooling(start candidate, steps float64) cooling {
	fewestRounds := 4
	if !p.isSmall(start) {
		fewestRounds = 6 // each cuts the parts elsewhere
	}
	return p.coolingOf(start, steps, fewestRounds)
}

func (p *problem) coolingOf(start candidate, steps float64, fewestRounds int) cooling {
	rounds := int(steps / (p.tuning.stepsPerGateARound * float64(start.gates+1)))
	rounds = min(max(rounds, fewestRounds), mostRounds)
	c := cooling{rounds: rounds, stepsARound: steps / float64(rounds)}
	if enough := p.tuning.stepsToStartHot * float64(start.gates); steps < enough && !p.isSmall(start) {
		c.skipped = 1 - math.Sqrt(steps/enough)
	}
	return c
}

// cool runs one of that many equal stretches of a cooling. The last round of
// all takes no move that goes uphill.
func (w *walker) cool(ctx context.Context, c cooling, stretch, stretches int) {
	w.pace = min(quickPace, max(1, steeredRounds/float64(c.rounds)))
	for n := stretch * c.rounds / stretches; n < (stretch+1)*c.rounds/stretches && ctx.Err() == nil; n++ {
		done := float64(n) / float64(c.rounds-1)
		r := w.prepare(c.skipped+float64(done*(1-c.skipped)), sampleWords)
		r.StepsPerGate = w.stepsOfRound(c, n) / float64(w.now.gates+1)
		r.Scouted = c.scouted && r.Parts == 1
		if n == c.rounds-1 {
			r.Temperature = 0
		}
		began := time.Now()
		w.advance(ctx, r)
		w.lastRound = time.Since(began)
		if c.announce != nil {
			c.announce(done, w.best)
		}
	}
	if stretch == stretches-1 && w.tuning.steersDelay {
		w.mend(ctx)
	}
}

// mend takes greedy sweeps while the walker is over a limit. Parts that each keep to their
// limits can together pass one by a little, and then all that they gained would be lost.
func (w *walker) mend(ctx context.Context) {
	const mostRounds = 4
	for i := 0; i < mostRounds && w.now.excess > 0 && ctx.Err() == nil; i++ {
		if w.late() {
			w.multiplier[estimate.Delay] = max(w.multiplier[estimate.Delay], delayStart)
		}
		r := w.prepare(1, sampleWords)
		r.Temperature, r.Sweeps = 0, 2
		w.advance(ctx, r)
	}
}
