// Package cellsearch anneals a netlist of library cells.
//
// This file is the whole search, from the top down: a round, its steps, the
// main move, and the verdict on a move. The other files each serve one line of it.
//
// The main move is resubstitution with don't-cares (Mishchenko and Brayton, 2006):
// a gate is built anew, from up to three cells, on any signals that determine it
// wherever it is observed. That takes in the remapping of a window and rewiring.
// Each stage is dearer than the one before, and spares the next most candidates:
// bit patterns propose a move, straight lines through the library's tables estimate
// it, the graph prices it from the tables themselves, and a solver proves it.
package cellsearch

import (
	"context"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/anneal/cellregion"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
)

type id = cellgraph.ID

// Round anneals a netlist, of which that is the analysis, at one temperature. It returns what it has become.
func Round(ctx context.Context, n *netlist.Netlist, analysis *timing.Analysis, cells *catalog.Catalog, frequencyMHz float64, r *anneal.Round) *netlist.Netlist {
	budget := analysis.Budget(r.ZeroSlack)
	plan := cellregion.Split(n, cells, budget, r.Parts, &r.Random)
	parts, seed := plan.Subcircuits(r.Samples, r.Deadline), r.Random.Uint64()
	unknowns, clocks := plan.Unknowns(r.Promise), plan.Clocks()
	if r.Parts > 1 {
		r.Weights.Delay = r.Steering.AdjustForRound(r.Weights.Delay, r.Delay) // no part knows the delay of the whole
	}
	results, weights := make([]cellgraph.Result, len(parts)), make([]float64, len(parts))
	parallel.For(len(parts), func(i int) {
		m := movers.Get()
		gates := float64(len(parts[i].Gates))
		share := min(1, gates/float64(max(1, len(n.Gates))))
		m.graph.Load(&parts[i], settingOf(r, cells, frequencyMHz, &budget.Conditions, share))
		if gates > 0 && ctx.Err() == nil {
			m.unknowns.Start(&m.graph, unknowns[i])
			m.support.clocks = clocks[i]
			m.start(r, random.New(seed, uint64(i)))
			if work := stepWork * r.StepsPerGate * gates * m.worth(); r.Scouted {
				m.walkWithScout(ctx, r, work)
			} else {
				anneal.Walk(ctx, r, m, work)
			}
		}
		results[i], weights[i] = m.graph.Result(), m.graph.Weights.Delay
		movers.Put(m) // not after a panic, which would leave its open edit to the next search
	})
	r.Weights.Delay = slices.Max(weights)
	joined, err := plan.Join(results)
	if err != nil {
		return n // the round closed a loop through a cell that it could not see into
	}
	return joined
}

// Step tries one move at a gate or a source, and reports whether it took it.
func (m *mover) Step(root id) bool {
	const buffers, resizes, inversions = 0.02, 0.03, 0.065 // shares of all moves
	const leaderShare = 0.3                                // of all steps, if there is a scout
	g := &m.graph
	if m.steer(); !m.hasRoom() || !m.begin(root) {
		return false
	}
	draw := m.rng.Float64()
	if m.hasScout {
		draw *= leaderShare // it must make all of these itself
	}
	switch {
	case draw < buffers || !g.IsGate(root):
		return m.buffer(root) // drive.go
	case draw < buffers+resizes:
		return g.IsPlain(root) && m.resize(root) // drive.go
	case draw < buffers+resizes+inversions:
		return g.IsPlain(root) && m.invert(root) // invert.go
	}
	var p proposal
	return m.propose(&p, root) && m.carryOut(&p)
}

// A proposal is to build a gate anew on other signals. With no cells, the first leaf takes its place.
type proposal struct {
	root      id
	leaves    [catalog.MaxPins]id
	numLeaves int
	match
	lookahead int // through how many gates its don't-cares were sought
	allowance float64
}

// propose looks for a resubstitution of the root that has a chance. It changes nothing in the graph.
func (m *mover) propose(p *proposal, root id) bool {
	const withDontCares = 0.7 // the share of moves that look at the gates after the root
	const guarded = 0.22      // and the share of those that look for a guard
	g, s := &m.graph, &m.support
	p.root, p.allowance = root, m.allowance

	// In which patterns can a sink see the root? (signatures.go)
	if m.rng.Float64() < withDontCares {
		p.lookahead = mostFlipped
	}
	m.signatures.findCare(&m.care, root, p.lookahead)

	// Could a signal hold it still in the others? (guard.go)
	guard := guard{node: cellgraph.None}
	if g.Weights.Power > 0 && len(m.signatures.flipped) > 0 && m.rng.Float64() < guarded {
		guard = s.findGuard(root, &m.care)
	}

	// Which signals determine it where it is seen, and by what function? (support.go, divisor.go)
	if !s.find(root, &m.care, guard) {
		return false
	}

	// Has that been tried in vain? (memory.go)
	freedCost := m.pricer.freeCone(root, s.leaves)
	if !m.memory.admits(s, len(m.pricer.stack), m.allowance, m.scale) {
		return false
	}
	if wire := s.wire(); wire != cellgraph.None {
		p.leaves[0], p.numLeaves = wire, 1
		return true
	}

	// Which cells compute that, and would they cost less than what they free? (match.go, price.go)
	ceiling := m.pricer.costOfGate(root) + freedCost + m.pricer.credit(s.leaves) + m.mostPromising(root)
	p.match = m.bestMatch(s.leaves, s.on, s.off, m.pricer.fanoutOf(root), printOf(g, root, s.leaves, helperDepth), ceiling)
	p.numLeaves = copy(p.leaves[:], s.leaves)
	return p.cost <= ceiling
}

// carryOut edits the graph, and keeps the edit if it is right for every input, and not just the patterns. (prove.go)
func (m *mover) carryOut(p *proposal) bool {
	m.allowance = p.allowance
	if p.count == 0 {
		m.graph.Replace(p.root, p.leaves[0])
		return m.decide(func() bool { return m.signatures.prove(nil, nil, p.leaves[0]) })
	}
	top, helpers := m.build(&p.match, p.leaves[:p.numLeaves])
	m.graph.Set(p.root, top)
	return m.decide(func() bool { return m.signatures.prove(&top, helpers[:p.count-1], cellgraph.None) })
}

// decide keeps the open edit if its true cost is within the allowance, it passes the proof,
// and it lets no X through. Otherwise it takes it back. A move that is right by construction has no proof.
func (m *mover) decide(proof func() bool) bool {
	if !m.graph.Fits(m.allowance) || proof != nil && !proof() || !m.unknowns.Allows() {
		m.graph.Undo()
		m.signatures.learn() // a counter-example keeps the patterns from proposing it again
		return false
	}
	m.graph.Commit()
	m.catchUp()
	return true
}
