package anneal

import (
	"context"
	"sync/atomic"

	"aigsh/engine/activity"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/ports"
)

// Round is a stretch of annealing at one temperature, under one cost.
type Round struct {
	Random       random.Source
	Parts        int // that the circuit is cut into
	StepsPerGate float64
	Scouted      bool // a scout may help, if the circuit is in one part and there are no sweeps
	Sweeps       int  // greedy passes over all gates, after the steps
	Temperature  float64
	Done         float64 // the share of the way from hot to cold

	Samples  activity.Samples // none if power does not matter
	Patterns **patterns.Set   // kept between rounds; one in a single part makes them and adds to them
	Promise  *xclean.Promise  // that moves on cells keep; may be nil
	Weights  Weights          // an average gate costs 1

	AreaRoom, PowerRoom float64 // how far each may grow
	Timed               bool    // delay is the goal, or has a limit
	Delay, Deadline     float64 // the delay is that at the start
	ZeroSlack           float64 // under constraints, the delay that stands for a slack of 0
	// Steering, on cells, lets the round itself adjust Weights.Delay, which it leaves as it ended.
	Steering Steering

	Tally *Tally
	// Passed is for the round to set, if it went through a circuit that may be better than its last.
	Passed ports.Circuit
}

// Weights are the costs of a unit of area, of power and of soft delay.
type Weights struct{ Area, Power, Delay float64 }

// Tally counts the moves of a search.
type Tally struct{ Tried, Taken atomic.Int64 }

// PatternsFor returns the vectors for a subcircuit with that many sources.
func (r *Round) PatternsFor(sources int, rng *random.Source) *patterns.Set {
	if r.Parts > 1 {
		return patterns.New(sources, rng)
	}
	if *r.Patterns == nil || len((*r.Patterns).Rows) != sources {
		*r.Patterns = patterns.New(sources, rng)
	}
	return *r.Patterns
}

// A Mover tries moves on one graph, and reports whether it took each.
type Mover[ID ~int32 | ~uint32] interface {
	RandomStep() bool
	Step(gate ID) bool // does nothing at a gate that has gone
	Gates() []ID       // each after its inputs, in a slice of their own
	Work() int64
}

// Walk takes random steps until that much work is done, and then makes the round's sweeps.
func Walk[ID ~int32 | ~uint32](ctx context.Context, r *Round, m Mover[ID], work float64) {
	const stepsPerCheck = 1 << 10
	var tried, taken int64
	note := func(moved bool) {
		tried++
		if moved {
			taken++
		}
	}
	for m.Work() < int64(work) && (tried%stepsPerCheck != 0 || ctx.Err() == nil) {
		note(m.RandomStep())
	}
	for range r.Sweeps {
		for _, gate := range m.Gates() {
			note(m.Step(gate))
		}
	}
	r.Tally.Tried.Add(tried)
	r.Tally.Taken.Add(taken)
}
