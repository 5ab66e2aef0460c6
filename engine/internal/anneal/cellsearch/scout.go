package cellsearch

import (
	"context"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/patterns"
)

// A scout proposes resubstitutions on a mirror of a mover's graph, and leaves it to that mover to price and prove them.
type scout struct {
	mover
	tips []proposal
	post anneal.Post[[]proposal, news]
}

var scouts parallel.Pool[scout]

type news struct {
	graph   cellgraph.News
	lessons patterns.Lessons
}

// turnWork is a few steps: short enough that few tips are out of date.
const turnWork = 3 * stepWork

// walkWithScout is anneal.Walk for a mover that has just been started.
func (m *mover) walkWithScout(ctx context.Context, r *anneal.Round, work float64) {
	s := scouts.Get()
	s.follow(m)
	m.hasScout = true
	s.post.Walk(ctx, r, m, s, work, turnWork)
	scouts.Put(s)
}

func (s *scout) follow(m *mover) {
	s.graph.Mirror(&m.graph)
	s.rng, s.temperature, s.meanStake, s.support.clocks, s.tips = random.New(m.rng.Uint64()), m.temperature, m.meanStake, m.support.clocks, s.tips[:0]
	s.signatures.mirror(&s.graph, &m.signatures)
	s.support.start(&s.graph, &s.signatures, &s.rng)
	s.pricer.start(&s.graph)
	s.memory.start(len(s.graph.Nodes))
}

func (s *scout) RandomStep() bool {
	root := s.drawRoot()
	if root == cellgraph.None || !s.graph.IsGate(root) || !s.begin(root) {
		return false
	}
	if tip := (proposal{}); s.propose(&tip, root) {
		s.tips = append(s.tips, tip)
	}
	return false
}

func (s *scout) Tell(tips *[]proposal) { *tips, s.tips = s.tips, (*tips)[:0] }

func (s *scout) Hear(n *news) int {
	s.graph.Hear(&n.graph)
	s.pricer.weigh()
	s.catchUp()
	if s.signatures.patterns.Hear(&n.lessons) {
		s.signatures.reloadSources()
	}
	return 0
}

func (m *mover) Tell(n *news) {
	m.graph.Tell(&n.graph)
	m.signatures.patterns.Tell(&n.lessons)
}

func (m *mover) Hear(tips *[]proposal) (taken int) {
	m.steer()
	for i := range *tips {
		if tip := &(*tips)[i]; m.stillHolds(tip) && m.carryOut(tip) {
			taken++
		}
	}
	return taken
}

// stillHolds reports whether the graph, as it is now, could have led to a proposal.
func (m *mover) stillHolds(p *proposal) bool {
	const workPerTip = 600
	g, leaves := &m.graph, p.leaves[:p.numLeaves]
	g.Work += workPerTip
	if g.IsFree(p.root) || slices.ContainsFunc(leaves, g.IsFree) || !m.hasRoom() {
		return false
	}
	m.signatures.findCare(&m.care, p.root, p.lookahead)
	m.support.root = p.root
	for _, leaf := range leaves {
		if !m.support.mayFeedRoot(leaf) {
			return false
		}
	}
	var differs uint64
	for word, value := range m.signatures.rowOf(p) {
		differs |= (value ^ m.signatures.rows[p.root][word]) & m.care[word]
	}
	return differs == 0
}

// rowOf returns the signature of what a proposal would put in place of its root.
func (s *signatures) rowOf(p *proposal) (last *block.Block) {
	last = &s.rows[p.leaves[0]]
	for i, cell := range p.cells[:p.count] {
		for pin, operand := range cell.operands[:len(cell.model.Pins)] {
			if helper := int(operand) - p.numLeaves; helper >= 0 {
				s.pins[pin] = &s.proposed[helper]
			} else {
				s.pins[pin] = &s.rows[p.leaves[operand]]
			}
		}
		last = &s.proposed[i]
		cell.model.Kernel.Eval(last, &s.pins)
		s.graph.Work += workPerRow
	}
	return last
}
