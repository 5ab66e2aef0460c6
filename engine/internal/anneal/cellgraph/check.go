package cellgraph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Check returns the first flaw in the subcircuit's structure.
func (c *Subcircuit) Check() error {
	const roundingPF = 1e-9
	firstSink := FirstSource + ID(len(c.Sources))
	firstGate := firstSink + ID(len(c.Sinks))
	isSignal := func(id ID, gates int) bool {
		return id >= 0 && id < firstSink || id >= firstGate && id < firstGate+ID(gates)
	}
	for i, gate := range c.Gates {
		if gate.Model == nil || slices.ContainsFunc(gate.Inputs(), func(in ID) bool { return !isSignal(in, i) }) {
			return fmt.Errorf("gate %d has no cell, or comes before one of its inputs", i)
		}
	}
	for i, sink := range c.Sinks {
		if !isSignal(sink.From, len(c.Gates)) || sink.Load.LoadPF < -roundingPF {
			return fmt.Errorf("sink %d reads node %d, with a load of %v pF", i, sink.From, sink.Load.LoadPF)
		}
	}
	return nil
}

// Check returns the first broken invariant: of the structure, or of a figure that
// edits keep up to date, against that figure computed afresh. No edit may be open.
func (g *Graph) Check() error {
	defer func(work int64) { g.Work = work }(g.Work)
	if int(g.firstGate)+len(g.gates)+len(g.free) != len(g.Nodes) {
		return fmt.Errorf("%d gates and %d free nodes do not fill the graph", len(g.gates), len(g.free))
	}
	for id := range ID(len(g.Nodes)) {
		if g.IsFree(id) {
			continue
		}
		for _, check := range []func(ID) error{g.checkWiring, g.checkActivity, g.checkTiming} {
			if err := check(id); err != nil {
				return fmt.Errorf("node %d: %w", id, err)
			}
		}
	}
	return g.checkTotals()
}

// near allows for the rounding of sums that edits have added to and taken from.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(a)) }

func (g *Graph) checkWiring(id ID) error {
	n := &g.Nodes[id]
	if n.saved != 0 || g.IsGate(id) && g.gates[n.place] != id || g.IsPlain(id) && len(n.Readers) == 0 {
		return errors.New("it is still in the journal, not among the gates, or unread")
	}
	var fresh State
	fresh.Load = g.netOf(n).Wire
	for _, e := range n.Readers {
		reader := &g.Nodes[e.Reader()]
		if reader.Model == nil || reader.In[e.Pin()] != id || reader.Level <= n.Level {
			return fmt.Errorf("node %d does not read it from a higher level", e.Reader())
		}
		fresh.Add(reader.Model.Pins[e.Pin()].Load, 1)
		fresh.ReadersPJ += reader.Model.Pins[e.Pin()].EnergyPJ
	}
	if !near(n.LoadPF, fresh.LoadPF) || apart(n.EdgeLoadPF, fresh.EdgeLoadPF, 1e-9) || !near(n.ReadersPJ, fresh.ReadersPJ) {
		return fmt.Errorf("its load is %v, not %v", fresh.Load, n.Load)
	}
	if id < g.firstSink {
		return nil
	}
	for pin, in := range n.Inputs() {
		if g.IsFree(in) || !slices.Contains(g.Nodes[in].Readers, edge(id, pin)) {
			return fmt.Errorf("it is not among the readers of node %d", in)
		}
	}
	return nil
}

func (g *Graph) checkActivity(id ID) error {
	if !g.IsGate(id) {
		return nil
	}
	n, w := &g.Nodes[id], &g.waves[id]
	var fresh Values
	g.valuesOf(&fresh, n)
	if fresh != g.values[id] || fresh.Toggles() != n.Settled {
		return errors.New("its samples are stale")
	}
	if g.Reach >= 0 && (w.kept.inputsHash == 0 || w.trial.Wave != nil || w.kept.glitches() != n.Glitches) {
		return errors.New("its glitches are not those of its wave")
	}
	return nil
}

// checkTiming allows for the changes that are too small to be passed on.
func (g *Graph) checkTiming(id ID) error {
	const roundingNS = 1e-5 // delays are kept in 32 bits
	n := &g.Nodes[id]
	kept := *n
	defer func() { *n = kept }()
	g.time(id)
	grain := max(float64(kept.grain), leastGrain*g.SoftnessNS) + roundingNS
	if apart(n.Arrival, kept.Arrival, grain) || apart(n.Soft, kept.Soft, grain) || apart(n.Slew, kept.Slew, g.slewGrain(grain)+roundingNS) {
		return fmt.Errorf("its signal is %v, not %v", n.Signal, kept.Signal)
	}
	if !near(n.InsidePJ, kept.InsidePJ) || !near(n.overload, kept.overload) {
		return errors.New("its energy or its overload is stale")
	}
	if g.commits == 0 && g.IsGate(id) {
		g.lookDownstream(id)
	}
	if apart(n.Tail, kept.Tail, g.SoftnessNS/4) { // softMax depends on the order of the readers
		return fmt.Errorf("the paths from it are %v long, not %v", n.Tail, kept.Tail)
	}
	return nil
}

// checkTotals leaves out power where it holds the average price of distant glitches.
func (g *Graph) checkTotals() error {
	kept := g.totals
	defer func() { g.totals = kept }()
	g.sum()
	fresh := &g.totals
	if !near(kept.Area, fresh.Area) || !near(kept.LateNS, fresh.LateNS) || !near(kept.Overload, fresh.Overload) ||
		math.Abs(kept.SoftDelayNS-fresh.SoftDelayNS) > leastGrain*g.SoftnessNS || g.Reach < 0 && !near(kept.PowerUW, fresh.PowerUW) {
		return fmt.Errorf("the totals are %+v, not %+v", *fresh, kept)
	}
	if float64(g.commits) > commitsPerGate*float64(len(g.gates)) {
		return fmt.Errorf("what lies downstream has not been renewed for %d edits", g.commits)
	}
	return nil
}
