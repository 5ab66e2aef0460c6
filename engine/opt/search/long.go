package search

import (
	"context"
	"runtime"
	"sync"
	"time"

	"aigsh/engine/internal/anneal"
	"aigsh/internal/portable"
)

const (
	firstEffort, mostEffort = 1, 12
	// Each epoch of a timed search is this many times as long as the last.
	epochGrowth = 3
	// The last cooling is to end at this share of the time, so that a slow round does not cut off its cold end.
	timeUsed = 0.98
	// Between epochs, a better circuit is handed over at most this often.
	checkpointEvery = 10 * time.Second
)

// solveInTime is solve by the clock. Its epochs grow, so that there is a good result early, and most of the time still goes
// to one long cooling. The first is of a fixed effort, and shows how much work a second holds.
func (p *problem) solveInTime(ctx context.Context, start candidate) candidate {
	p.began = time.Now()
	ctx, cancel := context.WithTimeout(ctx, p.Duration)
	defer cancel()
	end := p.began.Add(time.Duration(timeUsed * float64(p.Duration)))
	p.Walkers, p.Effort = max(p.Walkers, runtime.GOMAXPROCS(0)), 0
	best := p.least(p.confirm(start), p.descendFromEach(ctx, start))
	p.keep(best, 0)

	p.Effort, p.survey = firstEffort, takeSurvey(ctx, start, true)
	start = p.leap(ctx, p.confirm(start))
	began := time.Now()
	best = p.runEpoch(ctx, best, epoch{steps: p.steps(start), due: due{at: end}})
	first := max(time.Since(began), time.Millisecond)
	for number, length := 1, epochGrowth*first; ctx.Err() == nil && time.Now().Before(end) && best.gates > 0; number++ {
		p.keep(best, 0)
		if left := time.Until(end); left < 2*length {
			length = left
		}
		p.Effort = min(max(firstEffort+portable.Log(length.Seconds()/first.Seconds())/portable.Log(anneal.Work(1)/anneal.Work(0)), 0), mostEffort)
		best = p.runEpoch(ctx, best, epoch{number: number, steps: p.steps(start), due: due{time.Now().Add(length), true}})
		length *= epochGrowth
	}
	return best
}

// due is when a cooling must end; the zero due leaves that to its steps.
type due struct {
	at    time.Time
	fills bool // it takes more steps if there is time for them
}

// stepsOfRound returns how many steps a walker can afford in round n.
func (w *walker) stepsOfRound(c cooling, n int) float64 {
	if c.due.at.IsZero() {
		return c.stepsARound
	}
	steps := c.stepsARound
	if w.lastSteps > 0 {
		const mostRise = 2 // rounds too short to time are no guide
		affordable := w.lastSteps / max(w.lastRound, time.Microsecond).Seconds() * time.Until(c.due.at).Seconds() / float64(c.rounds-n)
		if affordable < steps || c.due.fills {
			steps = max(1, min(affordable, mostRise*w.lastSteps))
		}
	}
	w.lastSteps = steps
	return steps
}

// A keeper remembers what Options.Checkpoint was last given.
type keeper struct {
	sync.Mutex
	kept candidate
	when time.Time
}

// keep hands over the best so far, if it is new and the last was handed over that long ago.
func (p *problem) keep(best candidate, pause time.Duration) {
	if p.Checkpoint == nil {
		return
	}
	k := &p.keeper
	k.Lock()
	defer k.Unlock()
	if k.kept.circuit == nil || time.Since(k.when) >= pause && p.compare(best, k.kept) < 0 {
		p.Checkpoint(best.circuit)
		k.kept, k.when = best, time.Now()
	}
}
