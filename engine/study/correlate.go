package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/sopedit/lennard"
	"aigsh/engine/internal/sta/glitch"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
	"aigsh/engine/progress"
)

// ChangeOptions tunes TryChanges.
type ChangeOptions struct {
	Setting
	Changes int
	Seed    uint64
	// Inertial lets a cell swallow a pulse that is too short for it, as aigsh's own figures do.
	// In the thesis every pulse gets through.
	Inertial bool
}

// Outcome is the predicted and the simulated effect of one change. They agree in Local, which the model is told.
type Outcome struct {
	Net                  netlist.Net
	Predicted, Simulated Effect
}

// ErrNothingToChange says that TryChanges found too few gates that it could alter.
var ErrNothingToChange = errors.New("too few gates both feed others and have logic behind them")

// TryChanges repeats the experiment of Lennard's sections 3.4 and 4.5. It changes the function of a
// random gate, maps the new function, and simulates the whole netlist again. The model is told
// the size of the change at that gate alone, and has seen other samples than those that judge it.
func TryChanges(ctx context.Context, n *netlist.Netlist, opt ChangeOptions) (outcomes []Outcome, err error) {
	const mostMisses = 1000 // in a row
	e, err := newExperiment(ctx, n, opt)
	for misses := 0; err == nil && len(outcomes) < opt.Changes; err = ctx.Err() {
		if len(n.Gates) == 0 || misses == mostMisses {
			return nil, ErrNothingToChange
		}
		outcome, made, err := e.try(ctx, e.rng.IntN(len(n.Gates)))
		if err != nil {
			return nil, err
		}
		misses++
		if made {
			outcomes, misses = append(outcomes, outcome), 0
			progress.Report(ctx, progress.Update{Task: "changing gates", Done: float64(len(outcomes)) / float64(opt.Changes)})
		}
	}
	if err != nil {
		return nil, err
	}
	return outcomes, nil
}

type experiment struct {
	ChangeOptions
	netlist   *netlist.Netlist
	drivers   []int32
	estimator *Estimator
	loads     []float64 // by net
	samples   activity.Samples
	before    []glitch.Activity
	rng       random.Source
}

func newExperiment(ctx context.Context, n *netlist.Netlist, opt ChangeOptions) (e *experiment, err error) {
	opt.Stimulus, opt.Conditions = opt.Stimulus.OrDefault(n), opt.Conditions.OrDefault().Cached(n.Library)
	e = &experiment{ChangeOptions: opt, netlist: n, drivers: n.Drivers(), rng: random.New(opt.Seed)}
	e.loads, _, err = measureNodes(ctx, n, opt.Setting, n.NumNets())
	if err != nil {
		return nil, err
	}
	net, signals := cellsAsGates(n)
	seen, glitches := opt.Stimulus.Sample(modelWords(net), modelSeed), make([]float64, n.NumNets())
	for i, a := range e.simulate(ctx, n, seen) {
		glitches[i] = a.Toggles - a.Settled
	}
	e.estimator = newEstimator(net, signals, e.loads, glitches, seen)
	e.samples = opt.Stimulus.Sample(seen.Words, modelSeed+1)
	e.before = e.simulate(ctx, n, e.samples)
	return e, ctx.Err()
}

func (e *experiment) simulate(ctx context.Context, n *netlist.Netlist, samples activity.Samples) []glitch.Activity {
	circuit := glitch.Prepare(n, timing.Analyze(n, e.Conditions.Timing(n.Library)).PinDelay)
	circuit.Transport = !e.Inertial
	return circuit.SimulateContext(ctx, samples).Nets
}

// try changes one gate. It reports false if the gate feeds no other, or if the change came to nothing.
func (e *experiment) try(ctx context.Context, index int) (o Outcome, made bool, err error) {
	gate := e.netlist.Gates[index]
	if !gate.Cell.IsGate() || gate.Out[0] == netlist.Open || e.loads[gate.Out[0]] == 0 {
		return o, false, nil
	}
	o.Net = gate.Out[0]
	cone := e.fanoutCone(o.Net)
	leaves, function, altered := e.alter(o.Net)
	if len(cone) == 0 || !altered {
		return o, false, nil
	}
	changed, err := e.splice(ctx, index, leaves, function)
	if changed == nil {
		return o, false, err
	}
	after := e.simulate(ctx, changed, e.samples)
	change := e.changeAt(o.Net, after)
	if change.Added+change.Removed == 0 { // no input vector reaches the cubes
		return o, false, nil
	}
	o.Predicted = e.estimator.model.Predict(e.estimator.signals[o.Net], change)
	o.Simulated.Local = o.Predicted.Local
	for _, net := range cone {
		at := e.changeAt(net, after)
		o.Simulated.Functional += float64(e.loads[net] * at.Toggles)
		o.Simulated.Spurious += float64(e.loads[net] * at.Spurious)
	}
	return o, true, nil
}

// changeAt is exact for a net whose on-set only grew or only shrank.
func (e *experiment) changeAt(net netlist.Net, after []glitch.Activity) lennard.Change {
	a, b := e.before[net], after[net]
	return lennard.Change{
		Added: max(b.Probability-a.Probability, 0), Removed: max(a.Probability-b.Probability, 0),
		Toggles: b.Settled - a.Settled, Spurious: b.Toggles - b.Settled - (a.Toggles - a.Settled),
	}
}

func (e *experiment) fanoutCone(from netlist.Net) (cone []netlist.Net) {
	reached := make([]bool, e.netlist.NumNets())
	reached[from] = true
	for _, gate := range e.netlist.Gates {
		if slices.ContainsFunc(gate.In, func(in netlist.Net) bool { return in != netlist.Open && reached[in] }) {
			for _, out := range gate.Out {
				if out != netlist.Open {
					reached[out], cone = true, append(cone, out)
				}
			}
		}
	}
	return cone
}

// Score says how well some outcomes were foreseen.
type Score struct {
	// The correlations of prediction with simulation, in the fanout cone. One is 0 if either does not vary.
	Functional, Spurious, Overall float64

	Quieter     int // changes that lower the power of their own gate
	Backfired   int // those of them that raise the total
	Foreseen    int // those of these that the model said would
	FalseAlarms int // those that it said would, and did not
}

// ScoreOf sums outcomes up.
func ScoreOf(outcomes []Outcome) Score {
	s := Score{
		Functional: correlation(outcomes, func(e Effect) float64 { return e.Functional }),
		Spurious:   correlation(outcomes, func(e Effect) float64 { return e.Spurious }),
		Overall:    correlation(outcomes, Effect.InCone),
	}
	for _, o := range outcomes {
		if o.Simulated.Local >= 0 {
			continue
		}
		s.Quieter++
		rose, feared := o.Simulated.Total() > 0, o.Predicted.Total() > 0
		switch {
		case rose && feared:
			s.Backfired, s.Foreseen = s.Backfired+1, s.Foreseen+1
		case rose:
			s.Backfired++
		case feared:
			s.FalseAlarms++
		}
	}
	return s
}

// correlation is Pearson's.
func correlation(outcomes []Outcome, part func(Effect) float64) float64 {
	var meanX, meanY, xx, yy, xy float64
	for _, o := range outcomes {
		meanX += part(o.Predicted) / float64(len(outcomes))
		meanY += part(o.Simulated) / float64(len(outcomes))
	}
	for _, o := range outcomes {
		x, y := part(o.Predicted)-meanX, part(o.Simulated)-meanY
		xx, yy, xy = xx+float64(x*x), yy+float64(y*y), xy+float64(x*y)
	}
	if xx == 0 || yy == 0 {
		return 0
	}
	return xy / math.Sqrt(xx*yy)
}
