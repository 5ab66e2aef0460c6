package estimate

import (
	"cmp"
	"context"
	"math"

	"aigsh/engine/activity"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// Method is a way to find how often each node switches.
type Method uint8

// The methods. All but Timed take gates to have no delay, and so see no glitch.
const (
	Simulate    Method = iota // count toggles on samples of the inputs
	Independent               // propagate probabilities as if fanins were independent
	Exact                     // weigh each node's BDD
	Timed                     // simulate with delays
)

func (m Method) String() string { return [...]string{"simulate", "independent", "exact", "timed"}[m] }

// DefaultNodeLimit bounds the BDDs of Exact unless Options says otherwise.
const DefaultNodeLimit = 500_000

// Options tunes Measure. With the zero value it repeats AIG's and Logic's power.
type Options struct {
	Method    Method
	Samples   int             // pairs of input vectors; 0 to suit the circuit's size
	Seed      uint64          // picks other samples
	NodeLimit int             // for Exact
	Delays    *netlist.Delays // for a netlist, in place of its library's
}

// Report says where the power of a circuit goes, in the unit of its form.
type Report struct {
	Power   float64
	Margin  float64 // half the width of the 95% confidence interval, from Simulate
	Samples int     // from Simulate and Timed
	Nodes   []NodePower

	// Glitch is the power of glitches. Timed includes it in Power. Simulate
	// finds it for netlists only, and leaves it out of Power.
	Glitch float64

	Breakdown *Breakdown // for netlists
}

// NodePower is the activity of a node, signal or net, and the power it causes.
type NodePower struct {
	activity.Net
	Index   int     // its aig.ID, logic.Signal or netlist.Net
	Load    float64 // fanouts, literals or pF
	Power   float64
	Arrival float64 // when it settles at the latest, from Timed
}

// Measure estimates the power of a circuit in any form.
func Measure(ctx context.Context, circuit ports.Circuit, stim *activity.Stimulus, cond Conditions, opt Options) (*Report, error) {
	stim, cond = stim.OrDefault(circuit), cond.OrDefault()
	if opt.Method == Timed {
		report := timed(ctx, circuit, stim, cond, opt)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return report, nil
	}
	v := viewOf(circuit)
	var signals []activity.Signal
	var run *simulation
	var err error
	switch opt.Method {
	case Independent:
		signals = v.propagate(stim.Signals())
	case Exact:
		signals, err = v.exact(ctx, stim.Signals(), cmp.Or(opt.NodeLimit, DefaultNodeLimit))
	default:
		run = v.simulate(stim, opt)
		signals, err = run.signals, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	report, weights := v.price(signals, stim, cond, opt)
	if run != nil {
		report.Samples, report.Margin = run.samples, run.margin(v, weights)
	}
	return report, nil
}

// simulation holds the toggles of a graph's nodes in independent batches.
type simulation struct {
	batches [activity.Batches][]uint32
	signals []activity.Signal // by probe
	samples int
	steps   int // of a cycle
}

// words rounds the samples asked for up to whole multiples of some words.
func (opt Options) words(suited, multiple int) int {
	if opt.Samples == 0 {
		return suited
	}
	return (opt.Samples + 64*multiple - 1) / (64 * multiple) * multiple
}

func (v *view) simulate(stim *activity.Stimulus, opt Options) *simulation {
	words := opt.words(reportWords(v.graph, stim), activity.Batches)
	samples, steps := stim.Sample(words, reportSeed+opt.Seed).Steps()
	counter := sim.NewCounter(v.graph)
	run := &simulation{signals: make([]activity.Signal, len(v.lits)), samples: 64 * words, steps: steps}
	words *= steps
	for b := range run.batches {
		run.batches[b] = counter.Toggles(samples.Before, samples.After, b*words/activity.Batches, (b+1)*words/activity.Batches)
	}
	ones := counter.Ones(samples.Before, samples.After, 0, words)
	for i, lit := range v.lits {
		toggles := 0.0
		for _, batch := range run.batches {
			toggles += float64(batch[lit.Node()])
		}
		node := activity.Signal{Probability: float64(ones[lit.Node()]) / float64(2*64*words), Toggles: toggles / float64(run.samples)}
		run.signals[i] = inPhase(node, lit.Inverted())
	}
	return run
}

// margin applies Student's t to the batches' totals. The spread of whole
// batches accounts for nodes that switch together.
func (run *simulation) margin(v *view, weights []float64) float64 {
	const studentT = 2.365 // for 95%, and one degree of freedom less than activity.Batches
	var totals [activity.Batches]float64
	mean, squares := 0.0, 0.0
	for b, toggles := range run.batches {
		for i, lit := range v.lits {
			totals[b] += float64(weights[i] * float64(toggles[lit.Node()]))
		}
		totals[b] *= activity.Batches / float64(run.samples)
		mean += float64(totals[b] / activity.Batches)
	}
	for _, total := range totals {
		squares += float64((total - mean) * (total - mean))
	}
	return studentT * math.Sqrt(squares/(activity.Batches-1)/activity.Batches)
}

func inPhase(s activity.Signal, inverted bool) activity.Signal {
	if inverted {
		s.Probability = 1 - s.Probability
	}
	return s
}
