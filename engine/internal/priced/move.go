package priced

import (
	"math"
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/justify"
	"aigsh/engine/internal/trivial"
)

// MaxGates is the most ANDs that one move may add.
const MaxGates = 48

const (
	// nodesPerRetime sets how often all times are made exact: once in so
	// many nodes' worth of commits, which keeps that work constant per move.
	nodesPerRetime = 30
)

// Move replaces a node by new logic.
type Move struct {
	Root aig.ID
	// Gates are the new ANDs, fanins first. They read nodes that do not
	// depend on Root, and earlier gates by Graph.Fresh.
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

// focus is what Estimate knows of the node to be replaced.
type focus struct {
	root   aig.ID
	load   int32
	demand [2]demand // of the moved edges, if the result is plain or inverted
	share  float64   // of the soft delay, on the moved edges

	// The nodes that only the root needs: its maximum fanout-free cone.
	cone   []aig.ID
	worth  [64]Price // what removing each one saves
	needs  []uint64  // by ID: the members of the cone that a node keeps alive
	reads  []int32   // by ID: scratch
	saving Price     // if the whole cone goes
}

func (f *focus) allocate(nodes int) {
	f.cone, f.needs, f.reads = f.cone[:0], zeroed(f.needs, nodes), zeroed(f.reads, nodes)
}

// Focus prepares Estimate for moves that replace root. It holds until the
// next Commit.
func (g *Graph) Focus(root aig.ID) {
	g.FocusOnly(root, g.readers[root])
	f := &g.focus
	f.cone = append(f.cone, root)
	for next := 0; next < len(f.cone); next++ {
		for _, fanin := range g.fanins[f.cone[next]] {
			id := fanin.Node()
			if f.reads[id]++; f.reads[id] == g.load[id] && id >= g.firstAnd && len(f.cone) < len(f.worth) {
				f.cone = append(f.cone, id)
			}
		}
	}
	for i := len(f.cone) - 1; i >= 0; i-- {
		id := f.cone[i]
		x, y := g.fanins[id][0].Node(), g.fanins[id][1].Node()
		f.reads[x], f.reads[y] = 0, 0
		f.needs[id] = 1<<i | f.needs[x] | f.needs[y]
		f.worth[i] = Price{Logic: g.task.Weights.Area}
		f.worth[i].add(g.readPrice(x), 1)
		f.worth[i].add(g.readPrice(y), 1)
		f.saving.add(f.worth[i], 1)
	}
}

// FocusOnly is Focus for moves that take over only these readers of root.
func (g *Graph) FocusOnly(root aig.ID, edges []Edge) {
	f, t := &g.focus, &g.timing
	for _, id := range f.cone {
		f.needs[id] = 0
	}
	f.root, f.cone, f.load, f.share = root, f.cone[:0], 0, 0
	for _, e := range edges {
		f.load += g.weightOf(e)
	}
	f.saving = Price{Logic: float64(f.load) * g.togglePrice(root)}
	f.demand = [2]demand{g.demandOf(edges, 0), g.demandOf(edges, 1)}
	if t.Softness > 0 {
		x, y := g.Fanins(root)
		t.SoftArrival[root] = t.SoftMax(t.softAtPin(x), t.softAtPin(y)) + t.Gate(g.load[root])
		f.share = t.share(t.SoftArrival[root] + f.demand[0].softTail)
		if f.load < g.load[root] {
			f.saving.Delay = float64(f.load) * g.loadPrice[root] * later(0, 1-f.share/(g.Criticality(root)+tolerance))
		}
	}
}

// Cone returns the nodes that replacing the focus would free, itself first.
func (g *Graph) Cone() []aig.ID { return g.focus.cone }

// Stake returns the most that replacing the focus could gain: in area and
// power, and in delay.
func (g *Graph) Stake() (logic, delay float64) {
	return g.focus.saving.Total(), g.task.Weights.Delay * g.timing.Softness * g.focus.share
}

func (g *Graph) togglePrice(id aig.ID) float64 {
	return g.task.Weights.Power * g.perToggle * float64(g.toggles[id])
}

// readPrice returns the cost of one more edge that reads a node.
func (g *Graph) readPrice(id aig.ID) Price {
	if g.focus.needs[id] != 0 { // its paths all end in the root, and are priced there
		return Price{Logic: g.togglePrice(id)}
	}
	return Price{g.togglePrice(id), g.loadPrice[id]}
}

// Price is the change in cost that a move is expected to make. It leaves out
// what don't-cares change in the fanout cone, which only Apply can tell.
type Price struct {
	Logic float64 // of area and power
	Delay float64 // of soft delay
}

// Total returns the whole change in cost.
func (p Price) Total() float64 { return p.Logic + p.Delay }

func (p *Price) add(other Price, times float64) {
	p.Logic += times * other.Logic
	p.Delay += times * other.Delay
}

// Estimate prices a move of the focus without making it. It reports false,
// as early as it can, if the price exceeds bound or the result would be late.
func (g *Graph) Estimate(m *Move, bound float64) (Price, bool) {
	f, w := &g.focus, &g.task.Weights
	price := Price{Logic: w.Area * float64(len(m.Gates))}
	price.add(f.saving, -1)
	var kept uint64
	read := func(lit aig.Lit, edges float64) {
		if id := lit.Node(); !g.IsFresh(lit) {
			kept |= f.needs[id]
			price.add(g.readPrice(id), edges)
		}
	}
	for _, gate := range m.Gates {
		read(gate[0], 1)
		read(gate[1], 1)
	}
	read(m.Result, float64(f.load))
	for ; kept != 0; kept &= kept - 1 {
		price.add(f.worth[bits.TrailingZeros64(kept)], 1)
	}
	if _, delayStake := g.Stake(); price.Total()-delayStake > bound || !g.inTime(m) {
		return price, false
	}
	if g.timing.Softness > 0 {
		if price.Delay += g.delayPrice(m); price.Total() > bound {
			return price, false
		}
	}
	if w.Power > 0 {
		price.Logic += g.freshPrice(m, bound-price.Total())
	}
	return price, price.Total() <= bound
}

// inTime reports whether a move's result would arrive when it is required.
func (g *Graph) inTime(m *Move) bool {
	f, t := &g.focus, &g.timing
	required := f.demand[m.Result&1].required
	if required >= -never {
		return true
	}
	for i, gate := range m.Gates {
		t.Arrival[g.Cap()+i] = later(t.AtPin(gate[0]), t.AtPin(gate[1])) + t.Gate(1)
	}
	return t.Arrival[m.Result.Node()]+g.loadDelay(m) <= required+tolerance
}

// loadDelay returns how much the moved edges slow the result down.
func (g *Graph) loadDelay(m *Move) float64 {
	switch load := float64(g.focus.load); {
	case g.IsFresh(m.Result):
		return g.timing.Fanout * (load - 1)
	case m.Result.Node() >= g.firstAnd:
		return g.timing.Fanout * load
	}
	return 0
}

func (g *Graph) delayPrice(m *Move) float64 {
	f, t := &g.focus, &g.timing
	for i, gate := range m.Gates {
		t.SoftArrival[g.Cap()+i] = t.SoftMax(t.softAtPin(gate[0]), t.softAtPin(gate[1])) + t.Gate(1)
	}
	share := t.share(t.SoftArrival[m.Result.Node()] + g.loadDelay(m) + f.demand[m.Result&1].softTail)
	return g.task.Weights.Delay * t.Softness * (share - f.share)
}

// freshPrice returns the power of the edges that read a move's own gates, or
// infinity once that exceeds bound.
func (g *Graph) freshPrice(m *Move, bound float64) float64 {
	price := 0.0
	for i, gate := range m.Gates {
		for _, fanin := range gate {
			if g.IsFresh(fanin) {
				price += g.togglePrice(fanin.Node())
			}
		}
		if price > bound {
			return math.Inf(1)
		}
		id := g.Fresh(i).Node()
		g.toggles[id] = g.sampleAnd(id, gate[0], gate[1])
	}
	if g.IsFresh(m.Result) {
		price += float64(g.focus.load) * g.togglePrice(m.Result.Node())
	}
	return price
}

// Try makes a move that Estimate has priced, and keeps it if it is legal, its
// true cost is within allowance, and it can be proved right.
func (g *Graph) Try(m *Move, price Price, allowance float64) bool {
	if cost, legal := g.Apply(m); !legal || cost+price.Delay > allowance {
		g.Undo()
		return false
	}
	if g.needsProof(m) {
		if verdict := g.prove(m); verdict != justify.Impossible {
			if g.Undo(); verdict == justify.Possible {
				g.learnPattern()
			}
			return false
		}
	}
	g.Commit()
	return true
}

func (g *Graph) needsProof(m *Move) bool { return m.FromPatterns && g.prover.solver != nil }
