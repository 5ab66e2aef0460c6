package activity

import (
	"math"
	"slices"

	"aigsh/engine/internal/base/random"
)

// Shape is how switching is spread over a group of inputs, as in chapter 7 of
// Mehrotra's thesis (University College Cork, 2013).
type Shape uint8

// The shapes.
const (
	Flat       Shape = iota // all switch alike
	Decreasing              // each switches half as often as the one before
	Random                  // each switches at its own rate, up to the peak
	Uniform                 // each is 1 with its own probability, from 0 to 1; the peak plays no part
)

func (s Shape) String() string { return [...]string{"flat", "decreasing", "random", "uniform"}[s] }

// Signals returns count signals of this shape, the busiest of which toggles at
// most peak times a cycle. They have no memory, so a quiet one is mostly 0;
// only rates over 0.5 need memory, and come with a probability of 0.5.
func (s Shape) Signals(count int, peak float64, seed uint64) []Signal {
	rng, signals := random.New(seed), make([]Signal, count)
	for i := range signals {
		toggles := peak
		switch s {
		case Decreasing:
			toggles = math.Ldexp(peak, -i)
		case Random:
			toggles *= rng.Float64()
		case Uniform:
			signals[i] = Memoryless(float64(rng.Float64()))
			continue
		}
		signals[i] = Signal{(1 - math.Sqrt(max(1-2*toggles, 0))) / 2, toggles}
	}
	return signals
}

// Topology says whom each input watches in a Markov model.
type Topology uint8

// The classes of model in section 3.7 of Lanik's thesis (Grenoble, 2016).
const (
	Bernoulli Topology = iota // nobody, not even itself
	Chains                    // itself alone
	Cascade                   // itself and the K inputs before it
	Clusters                  // the K inputs of its group, itself among them
	Sparse                    // itself and K others, chosen at random
)

func (t Topology) String() string {
	return [...]string{"bernoulli", "independent", "cascade", "clusters", "sparse"}[t]
}

// Markov is a class of networks of two-state automata, one for each input. An
// automaton's chance of being 1 in the next cycle depends on the present
// values of those it watches.
type Markov struct {
	Topology Topology
	K        int // 1 to MaxWatched
	// Alpha sets how the chances are drawn: at 0 they are 0 or 1, at 0.5
	// anything, and at 1 all are 0.5. The lower it is, the more orderly the inputs.
	Alpha float64
}

// MaxWatched is the largest K of a Markov model.
const MaxWatched = 8

// Trace draws one model of the class, and records it for that many cycles.
func (m Markov) Trace(names []string, cycles int, seed uint64) *Trace {
	const warmUp = 256
	rng := random.New(seed)
	watched, chances := make([][]int, len(names)), make([][]float64, len(names))
	now, next := make([]int, len(names)), make([]int, len(names))
	for i := range names {
		watched[i], now[i] = m.watched(i, len(names), &rng), rng.IntN(2)
		for range 1 << len(watched[i]) {
			chances[i] = append(chances[i], m.chance(&rng))
		}
	}
	recorder := NewRecorder(names)
	for cycle := -warmUp; cycle < cycles; cycle++ {
		for i := range names {
			state := 0
			for _, j := range watched[i] {
				state = 2*state + now[j]
			}
			next[i] = 0
			if rng.Float64() < chances[i][state] {
				next[i] = 1
			}
			recorder.Set(i, next[i] == 1)
		}
		now, next = next, now
		if cycle >= 0 {
			recorder.EndCycle()
		}
	}
	return recorder.Finish()
}

func (m Markov) watched(i, inputs int, rng *random.Source) (watched []int) {
	from, to := i, i+1
	switch m.Topology {
	case Bernoulli:
		return nil
	case Cascade:
		from = max(i-m.K, 0)
	case Clusters:
		from = i - i%m.K
		to = min(from+m.K, inputs)
	}
	for j := from; j < to; j++ {
		watched = append(watched, j)
	}
	for m.Topology == Sparse && len(watched) < min(m.K+1, inputs) {
		if j := rng.IntN(inputs); !slices.Contains(watched, j) {
			watched = append(watched, j)
		}
	}
	return watched
}

// chance draws from within Alpha of 0 and 1, or within 1-Alpha of 0.5.
func (m Markov) chance(rng *random.Source) float64 {
	p := m.Alpha * rng.Float64()
	if m.Alpha > 0.5 {
		p = 0.5 - float64((1-m.Alpha)*rng.Float64())
	}
	if rng.Bool() {
		return 1 - p
	}
	return p
}
