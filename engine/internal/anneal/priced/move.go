package priced

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/trivial"
	"aigsh/engine/internal/prove/justify"
)

// MaxGates is the most ANDs that one move may add.
const MaxGates = 48

// Move replaces a node by new logic.
type Move struct {
	Root aig.ID
	// Gates are the new ANDs, fanins first. They read nodes that do not
	// depend on the edges that move, and earlier gates by Graph.Fresh.
	Gates  [][2]aig.Lit
	Result aig.Lit // takes the place of Root's plain literal
	// Only, if not nil, lists the readers of Root that move; the others stay.
	Only []Edge
	// UsesDontCares says that Result may differ from Root where no sink can
	// tell, so that the fanout cone must be simulated again.
	UsesDontCares bool
	// FromPatterns says that the move is known to be right on the graph's
	// patterns alone.
	FromPatterns bool
}

// Set makes m a copy of other that shares no memory with it but Only.
func (m *Move) Set(other *Move) {
	gates := append(m.Gates[:0], other.Gates...)
	*m = *other
	m.Gates = gates
}

// Fresh returns the literal by which a move refers to its gate i.
func (g *Graph) Fresh(i int) aig.Lit { return aig.ID(g.Cap() + i).Lit() }

// IsFresh reports whether lit refers to a gate of a move.
func (g *Graph) IsFresh(lit aig.Lit) bool { return int(lit.Node()) >= g.Cap() }

// Gate adds x AND y to a move being drafted.
func (g *Graph) Gate(m *Move, x, y aig.Lit) aig.Lit {
	m.Gates = append(m.Gates, [2]aig.Lit{x, y})
	return g.Fresh(len(m.Gates) - 1)
}

// And returns x AND y for a move being drafted: from the graph or the move if
// either has it, and otherwise as a new gate.
func (g *Graph) And(m *Move, x, y aig.Lit) aig.Lit {
	if lit, folds := trivial.And(x, y); folds {
		return lit
	}
	if !g.IsFresh(x) && !g.IsFresh(y) {
		if id, exists := g.Lookup(x, y); exists && id != m.Root {
			return id.Lit()
		}
	}
	for i, gate := range m.Gates {
		if gate == [2]aig.Lit{x, y} || gate == [2]aig.Lit{y, x} {
			return g.Fresh(i)
		}
	}
	return g.Gate(m, x, y)
}

// Try makes a move that Estimate has priced, and keeps it if it is legal, its
// true cost is within allowance, and it can be proved right.
func (g *Graph) Try(m *Move, price Price, allowance float64) bool {
	cost, legal := g.Apply(m)
	if !legal || cost+price.Delay > allowance || m.FromPatterns && !g.needsProof(m) && g.changesASink(m) {
		g.Undo()
		return false
	}
	if g.needsProof(m) {
		verdict := g.prove(m)
		if verdict != justify.Impossible {
			g.Undo()
			if verdict == justify.Possible {
				g.learnPattern()
			}
			return false
		}
	}
	if g.hasMirror {
		g.untold.Add(m)
	}
	g.Commit()
	return true
}

func (g *Graph) needsProof(m *Move) bool { return m.FromPatterns && g.prover.solver != nil }

// Outcome is the true change that a move makes to each figure.
type Outcome struct {
	Ands         int
	Power, Delay float64
}

// Delay returns when the last sink arrives. It is exact after UpdateTiming, and
// otherwise an upper bound.
func (g *Graph) Delay() float64 {
	delay := 0.0
	for _, sink := range g.sinks {
		delay = later(delay, g.timing.AtPin(sink))
	}
	return delay
}

// PathThrough returns the delay of the longest path through a node. The times
// must be exact, and all sinks have one finite deadline.
func (g *Graph) PathThrough(id aig.ID) float64 {
	return g.timing.Arrival[id] + g.circuit.Sinks[0].Deadline - g.timing.Required[id]
}

// Weigh makes a move, measures it and takes it back. It reports false if the
// move breaks a limit. Without timed it leaves out the delay, which is dear.
// With it, the graph must be fit for PathThrough.
func (g *Graph) Weigh(m *Move, timed bool) (Outcome, bool) {
	ands, switched := len(g.ands), g.switched
	var delay float64
	var critical bool
	if timed {
		delay = g.Delay()
		critical = g.PathThrough(m.Root) > delay-1000*tolerance
	}
	defer g.Undo()
	if _, legal := g.Apply(m); !legal {
		return Outcome{}, false
	}
	outcome := Outcome{Ands: len(g.ands) - ands, Power: float64(g.switched-switched) * g.perSwitch()}
	switch {
	case critical: // only here can the delay fall, which Apply does not spread
		outcome.Delay = g.exactDelay() - delay
	case timed:
		outcome.Delay = g.Delay() - delay
	}
	return outcome, true
}

func (g *Graph) exactDelay() float64 {
	t := &g.timing
	g.spareTimes = append(g.spareTimes[:0], t.Arrival...)
	t.Arrival, g.spareTimes = g.spareTimes, t.Arrival
	for _, id := range g.Sorted() {
		t.Arrival[id] = g.arrivalOf(id)
	}
	delay := g.Delay()
	t.Arrival, g.spareTimes = g.spareTimes, t.Arrival
	return delay
}
