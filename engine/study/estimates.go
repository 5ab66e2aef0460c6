package study

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sopedit/lennard"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// Effect is the power that a change adds, in the unit of the circuit's form: at
// the node itself, and in its fanout cone as functional toggles and as glitches.
type Effect = lennard.Effect

// Estimator holds Lennard's model of a circuit in any form. A node is
// an aig.ID, a logic.Signal or a netlist.Net. It serves one goroutine.
type Estimator struct {
	model   *lennard.Model
	signals []logic.Signal // by node
}

// NewEstimator measures a circuit.
func NewEstimator(ctx context.Context, circuit ports.Circuit, setting Setting) (*Estimator, error) {
	setting.Stimulus = setting.Stimulus.OrDefault(circuit)
	net, signals := asGates(circuit)
	loads, glitches, err := measureNodes(ctx, circuit, setting, len(signals))
	if err != nil {
		return nil, err
	}
	return newEstimator(net, signals, loads, glitches, setting.Stimulus.Sample(modelWords(net), modelSeed)), nil
}

const modelSeed = 2

func modelWords(net *logic.Network) int {
	const mostWords, leastWords, signalWords = 128, 16, 1 << 22
	return min(mostWords, max(leastWords, signalWords/net.Len()/leastWords*leastWords))
}

// newEstimator takes the loads and the glitches by node.
func newEstimator(net *logic.Network, signals []logic.Signal, loads, glitches []float64, samples activity.Samples) *Estimator {
	c := lennard.Circuit{Net: net, Loads: make([]float64, net.Len()), Spurious: make([]float64, net.Len())}
	for node, s := range signals {
		c.Loads[s] += loads[node]
		c.Spurious[s] += glitches[node]
	}
	return &Estimator{lennard.New(c, samples), signals}
}

// asGates returns a circuit as sums of products, and the signal of each of its nodes.
func asGates(circuit ports.Circuit) (net *logic.Network, signals []logic.Signal) {
	switch c := circuit.(type) {
	case *netlist.Netlist:
		return cellsAsGates(c)
	case *aig.Network:
		net = convert.ToLogic(c)
		signals = append(signals, net.Add(logic.Node{}))
		for s := range logic.Signal(c.Len() - 1) {
			signals = append(signals, s)
		}
	default:
		net = convert.ToLogic(c)
		for s := range logic.Signal(net.Len()) {
			signals = append(signals, s)
		}
	}
	return net, signals
}

// measureNodes returns, for each node, the power of a toggle a cycle and its glitches a cycle.
func measureNodes(ctx context.Context, circuit ports.Circuit, s Setting, nodes int) (loads, glitches []float64, err error) {
	loads, glitches = make([]float64, nodes), make([]float64, nodes)
	if n, mapped := circuit.(*netlist.Netlist); mapped {
		powers := estimate.NetlistCellPowers(n, s.Stimulus, s.Conditions)
		for i, net := range powers.Nets {
			if !net.Clock {
				loads[i], glitches[i] = powers.Toggles[i].DriverUW+powers.Toggles[i].LoadUW, net.Toggles-net.Settled
			}
		}
		return loads, glitches, ctx.Err()
	}
	timed, err := estimate.Measure(ctx, circuit, s.Stimulus, s.Conditions, estimate.Options{Method: estimate.Timed})
	if err != nil {
		return nil, nil, err
	}
	settled, err := estimate.Measure(ctx, circuit, s.Stimulus, s.Conditions, estimate.Options{Samples: timed.Samples})
	if err != nil {
		return nil, nil, err
	}
	for i, node := range timed.Nodes {
		loads[node.Index], glitches[node.Index] = node.Load, node.Toggles-settled.Nodes[i].Toggles
	}
	return loads, glitches, nil
}

// Prospect says what resynthesizing a node may bring (section 3.6).
type Prospect struct {
	Node        int
	Probability float64
	Toggles     float64 // a cycle, without glitches
	Glitches    float64
	Freedom     float64 // a bound on the probability that no sink sees the node
	Saving      float64 // the power that is expected to be saved
}

// Prospect returns that of one node.
func (e *Estimator) Prospect(node int) Prospect {
	s := e.signals[node]
	seen, prospect := e.model.Signal(s), e.model.Prospect(s)
	return Prospect{node, seen.Probability, seen.Toggles, e.model.Spurious[s], prospect.Freedom, prospect.Saving}
}

// Rank returns the prospects of some nodes, the best first.
func (e *Estimator) Rank(ctx context.Context, nodes []int) ([]Prospect, error) {
	prospects := make([]Prospect, len(nodes))
	for i, node := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		prospects[i] = e.Prospect(node)
	}
	slices.SortStableFunc(prospects, func(a, b Prospect) int { return cmp.Compare(b.Saving, a.Saving) })
	return prospects, nil
}

// A Change is a way in which a node may come to differ.
type Change uint8

// The changes.
const (
	Grow         Change = iota // its on-set takes in any vectors
	Shrink                     // or gives any up
	GrowUnseen                 // the same, within its observability don't-cares (equation 3.14)
	ShrinkUnseen               // likewise
	Glitch                     // it keeps its function, and glitches more
)

// String returns the change in a word or two.
func (c Change) String() string {
	return [...]string{"grow", "shrink", "grow unseen", "shrink unseen", "glitch"}[c]
}

// Forecast is what is expected of one change.
type Forecast struct {
	Change Change
	Size   float64 // in probability, or in glitches a cycle
	Effect
}

// Forecasts returns one for each change that a node has room for, of that size or as near as the room allows.
func (e *Estimator) Forecasts(node int, size float64) (forecasts []Forecast) {
	s := e.signals[node]
	one, free := e.model.Signal(s).Probability, e.model.Freedom(s)
	for i, room := range [...]float64{Grow: 1 - one, Shrink: one, GrowUnseen: free[0], ShrinkUnseen: free[1], Glitch: size} {
		f := Forecast{Change: Change(i), Size: min(size, room)}
		change := lennard.Change{Spurious: f.Size}
		switch f.Change {
		case Grow, GrowUnseen:
			change = e.model.Shift(s, f.Size, 0)
		case Shrink, ShrinkUnseen:
			change = e.model.Shift(s, 0, f.Size)
		}
		change.Unseen = f.Change == GrowUnseen || f.Change == ShrinkUnseen
		if f.Size > 0 {
			f.Effect = e.model.Predict(s, change)
			forecasts = append(forecasts, f)
		}
	}
	return forecasts
}
