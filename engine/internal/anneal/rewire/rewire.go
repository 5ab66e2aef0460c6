// Package rewire anneals the size of an AIG that has so few sources that all its vectors can be simulated.
//
// It has one move: build a node anew, from any nodes that do not depend on it, so that it is right wherever a sink
// can tell. That is transduction (Muroga, Kambayashi, Lai and Culliney, 1989), on which the smallest circuits of the
// IWLS contests rest. It knows nothing of delay or power and needs no solver, and so makes many more moves
// than package moves does, and none is lost to a proof that is too hard.
package rewire

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/internal/lists"
	"aigsh/internal/portable"
)

// Each step looks at the whole network, so a larger one is better served by windows. Each round fills its tables anew.
const mostAnds, mostTableBits = 4000, 1 << 27

// At first over a third of the moves may add a gate. What is added is a spare wire, which lets others go.
var schedule = anneal.Schedule{Hot: 1, Cold: 0.27}

// Work is counted in visits to four words of a table, which take about a nanosecond.
const (
	workPerRoundStep = 17_000 // for each step that a round asks for
	workPerStep      = 800
	workPerNode      = 8
	workPerCover     = 12
	workPerPair      = 10
	workPerOffer     = 20
)

// Suits reports whether Round can take a network. The round must count only area, and not be greedy.
func Suits(net *aig.Network, r *anneal.Round) bool {
	return !r.Timed && r.Samples.Words == 0 && r.Temperature > 0 && Fits(net)
}

// Fits reports whether a network is small enough.
func Fits(net *aig.Network) bool {
	return net.NumSources() > 0 && net.NumSources() <= truth.MaxVars && net.NumAnds() <= min(mostAnds, mostTableBits>>net.NumSources())
}

// Round anneals for a round. It returns where it ends, and the smallest network on the way.
func Round(ctx context.Context, net *aig.Network, r *anneal.Round) (now, smallest *aig.Network) {
	m := newMover(net, r.PatternsFor(net.NumSources(), &r.Random), r.Random)
	m.uphill = portable.Exp(-1 / schedule.At(r.Done))
	anneal.Walk(ctx, r, m, workPerRoundStep*r.StepsPerGate*float64(net.NumAnds()))
	return m.network(m.gates, m.sinks), m.network(m.smallest, m.smallestSinks)
}

// mover makes moves on one graph.
type mover struct {
	graph
	finder
	rng    random.Source
	uphill float64 // the chance that a move may add a gate

	smallest      []vector.Gate
	smallestSinks []lit
}

func newMover(net *aig.Network, vectors *patterns.Set, rng random.Source) *mover {
	m := &mover{graph: newGraph(net, vectors), rng: rng}
	m.finder = newFinder(len(m.fanins), m.sample.words)
	m.remember()
	return m
}

func (m *mover) remember() {
	m.smallest, m.smallestSinks = append(m.smallest[:0], m.gates...), append(m.smallestSinks[:0], m.sinks...)
}

func (m *mover) Work() int64 { return int64(m.work) }

// Gates returns the places in the list of gates, which Step takes.
func (m *mover) Gates() []uint32 { return lists.UpTo(uint32(len(m.gates))) }

func (m *mover) RandomStep() bool { return m.Step(uint32(m.rng.IntN(max(1, len(m.gates))))) }

// Step tries a move at a place in the list of gates.
func (m *mover) Step(at uint32) bool {
	m.work += workPerStep + workPerNode*len(m.gates)
	if int(at) >= len(m.gates) {
		return false
	}
	m.focus(int(at))
	m.observe(m.levels[0].sides[1].set, m.levels[0].sides[0].set)
	freed := 1 + m.release(m.root.A) + m.release(m.root.B)
	moved := m.find(freed) && m.replace(&m.best)
	if !moved {
		m.hold(m.root.A)
		m.hold(m.root.B)
		m.shadow[m.root.Out] = 0
	} else if len(m.gates) <= len(m.smallest) {
		m.remember()
	}
	for _, gate := range m.cone {
		m.shadow[gate.Out] = 0
	}
	return moved
}
