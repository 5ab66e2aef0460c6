// Package lutsearch anneals a network of look-up tables.
//
// Its one move builds a table anew, as one table or two, on any signals that determine it wherever
// it is observed. That is resubstitution with don't-cares (Mishchenko, Brayton, Jiang and Jang, 2011),
// with the signals found as a cover of pairs of simulated patterns (Costamagna et al., 2025), and
// with Ashenhurst's decomposition where they are too many for one table. Unlike those methods it
// also takes moves that gain nothing, and fills don't-cares in changing ways, which makes new divisors.
package lutsearch

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/lutgraph"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/logic"
)

type id = lutgraph.ID

const (
	stepWork = 10000 // what a step is taken to cost

	// Up to that many sources the patterns are all vectors, and are the proof.
	exhaustiveSources = 12
	mostBlocks        = 1 << exhaustiveSources / block.Bits
	sampledBlocks     = 2

	draws       = 3 // in a step
	mostLessons = 4 // that a draw takes from failed proofs, and starts again

	twoTables = 0.5 // the chance that a rewiring builds two, where it could pay for them
)

// A kind of step gets a share of the work, and not of the draws, as in some circuits most proofs of one kind fail.
type kind struct {
	careBudget int // the tables through which don't-cares are sought
	share      int64
}

const repacking = -1 // for a budget

var (
	exhaustiveKinds = []kind{{repacking, 1}, {60, 30}}
	sampledKinds    = []kind{{repacking, 2}, {0, 2}, {3, 2}, {16, 3}}
)

var movers parallel.Pool[mover]

// Round anneals a network whose nodes have at most that many fanins, and keeps it so.
// Clocks, by source, is nil if there is only one.
func Round(ctx context.Context, net *logic.Network, inputs int, clocks []clocking.Clock, r *anneal.Round) *logic.Network {
	plan := lutgraph.Split(lutgraph.FromLogic(net), r, clocks)
	results, seed := make([]*lutgraph.Circuit, len(plan.Parts)), r.Random.Uint64()
	parallel.For(len(results), func(i int) {
		part, rng := plan.Parts[i], random.New(seed, uint64(i))
		if ctx.Err() != nil || part.Sources == 0 {
			results[i] = &part.Circuit
			return
		}
		vectors := new(*patterns.Set)
		if len(results) == 1 {
			vectors = r.Patterns
		}
		if *vectors == nil || len((*vectors).Rows) != part.Sources {
			*vectors = patterns.Sized(part.Sources, exhaustiveSources, sampledBlocks*block.Words, &rng)
		}
		m := movers.Get()
		m.start(part, *vectors, inputs, rng, r.Temperature)
		anneal.Walk(ctx, r, m, stepWork*r.StepsPerGate*float64(len(part.Tables)))
		results[i] = m.graph.Circuit()
		movers.Put(m)
	})
	return plan.Join(results).Logic(net.Boundary)
}

// mover tries moves on one part.
type mover struct {
	graph       lutgraph.Graph
	rng         random.Source
	temperature float64
	inputs      int // of a table, at most

	kinds []kind
	spent []int64 // the work of each

	root       id
	careBudget int
	allowance  float64
	care       []block.Block
	careRoom   [mostBlocks]block.Block
	hasCare    bool
	change     lutgraph.Change

	cut
	divisors
	builder
	prover
}

func (m *mover) start(part *lutgraph.Part, vectors *patterns.Set, inputs int, rng random.Source, temperature float64) {
	m.graph.Load(part, vectors.Rows)
	m.rng, m.temperature, m.inputs = rng, temperature, inputs
	m.care = m.careRoom[:m.graph.Signatures.Blocks]
	m.kinds = sampledKinds
	if vectors.Exhaustive {
		m.kinds = exhaustiveKinds
	}
	m.spent = make([]int64, len(m.kinds))
	m.startDivisors()
	m.startProver(vectors)
}

func (m *mover) Work() int64 { return m.graph.Work }
func (m *mover) Gates() []id { return slices.Clone(m.graph.Order) }

func (m *mover) RandomStep() bool { return m.Step(m.graph.Order[m.rng.IntN(len(m.graph.Order))]) }

// Step tries the kind of step that has had least of its share.
func (m *mover) Step(root id) bool {
	const workPerStep = 300
	g := &m.graph
	if !g.IsLive(root) {
		return false
	}
	behind := 0
	for i, k := range m.kinds {
		if m.spent[i]*m.kinds[behind].share < m.spent[behind]*k.share {
			behind = i
		}
	}
	before := g.Work
	g.Work += workPerStep
	moved := m.temperature == 0 && m.dissolve(root) || m.rebuild(root, m.kinds[behind].careBudget)
	m.spent[behind] += g.Work - before
	return moved
}

func (m *mover) focus(root id) {
	m.graph.Focus(root)
	m.root, m.hasCare, m.candidates = root, false, m.candidates[:0]
}

// rebuild draws a few ways to build a table anew, and takes the first that fits.
func (m *mover) rebuild(root id, careBudget int) bool {
	m.focus(root)
	m.careBudget = careBudget
	for range draws {
		m.allowance = anneal.Allowance(&m.rng, m.temperature)
		if careBudget == repacking && m.repack() || careBudget != repacking && m.rewire() {
			return true
		}
	}
	return false
}

// dissolve puts a table into all its readers, if they have the inputs to spare. With many readers
// no single move leads there, as each costs inputs and only the last saves the table.
func (m *mover) dissolve(table id) (moved bool) {
	g := &m.graph
	if g.Nodes[table].IsSink || g.PricesPower() {
		return false
	}
	lacksRoom := func(reader id) bool {
		m.root = reader
		m.drawCut(0)
		return m.widthWithout(table) > m.inputs
	}
	if slices.ContainsFunc(g.Nodes[table].Readers, lacksRoom) {
		return false
	}
	m.allowance = math.Inf(1)
	for g.IsLive(table) {
		m.focus(g.Nodes[table].Readers[0])
		m.drawCut(0)
		m.expand(table)
		if !m.buildOnCut(false) {
			break
		}
		moved = true
	}
	return moved
}

// repack draws the root and some tables before it anew, on the same signals. That keeps its function, and needs no proof.
func (m *mover) repack() bool {
	m.drawCut(1 + m.rng.IntN(2))
	return m.buildOnCut(m.mayAddTable())
}

func (m *mover) buildOnCut(mayAdd bool) bool {
	m.tabulateCut(&m.spec)
	if !m.build(mayAdd) {
		return false
	}
	m.graph.Signatures.Try(&m.change)
	m.commit()
	return true
}

// rewire drops some of the signals that the root is built on, and looks for others that make up for them.
func (m *mover) rewire() bool {
	m.drawCut(m.drawExpansions())
	m.dropLeaves()
	room := m.inputs
	mayAdd := m.mayAddTable() && m.rng.Float64() < twoTables
	if mayAdd {
		room = m.roomInTwo()
	}
	m.trimLeaves(room)
	for range mostLessons {
		m.findCare()
		if !m.findSupport(&m.spec, room) {
			return false
		}
		if !m.build(mayAdd) {
			return false
		}
		m.graph.Signatures.Try(&m.change)
		isProved, hasLearnt := m.prove()
		if isProved {
			m.commit()
		}
		if !hasLearnt {
			return isProved
		}
		m.hasCare = false
	}
	return false
}

// roomInTwo returns how many signals two tables are tried on. They could read more, but seldom fit the function.
func (m *mover) roomInTwo() int {
	const mostMore = 3
	return min(2*m.inputs-1, m.inputs+1+m.rng.IntN(mostMore))
}

// mayAddTable reports whether a new table could be paid for: by one that goes, or out of the allowance.
func (m *mover) mayAddTable() bool {
	_, hasSpare := m.graph.Spare()
	return hasSpare && (m.freesTable || m.graph.MayAfford(m.allowance))
}

func (m *mover) findCare() {
	if m.hasCare {
		return
	}
	m.graph.Signatures.FindCare(m.care, m.careBudget)
	m.hasCare = true
}

func (m *mover) commit() {
	m.defineChange()
	m.graph.Commit(&m.change)
}
