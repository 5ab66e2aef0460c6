package lut

import (
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping/internal/cuts"
)

// goal is what one pass ranks cuts by.
type goal uint8

const (
	leastDepth goal = iota
	leastDepthFewLeaves
	leastFlow
	leastExact
)

const (
	// pinCost makes the table with fewer inputs win a tie.
	pinCost = 0.01
	// quietTableCost is what a table costs besides its toggles, when power is the cost.
	quietTableCost = 0.05
	// reach is how many tables below a node count toward its exact cost. The
	// bound keeps the work linear on long chains.
	reach = 5
)

type node struct {
	best     cuts.Cut
	depth    int32
	required int32
	refs     int32   // readers in the present mapping
	area     float32 // of the table on the best cut
	fanouts  float32 // expected readers
	flow     float32 // each reader's share of the cost of the node's cone
	pinCost  float32 // of reading the node
}

type mapper struct {
	graph     cuts.Graph
	opt       Options
	kind      kind
	timed     bool
	limit     int32 // on the depth, once that is known
	tableCost float32
	nodes     []node

	goal   goal
	root   *node // the node being visited
	mapped bool  // each node has a best cut
	edge   []aig.ID
}

func newMapper(net *aig.Network, opt Options, kind kind) *mapper {
	m := &mapper{
		graph: cuts.Graph{Network: net, Alternatives: opt.Alternatives},
		opt:   opt, kind: kind, timed: opt.KeepDepth || opt.Cost == estimate.Delay,
		tableCost: 1, nodes: make([]node, net.Len()),
	}
	for id, fanouts := range m.graph.Fanouts() {
		m.nodes[id] = node{required: math.MaxInt32, fanouts: fanouts, pinCost: pinCost}
	}
	if opt.Cost == estimate.Power {
		m.tableCost = quietTableCost
		for id, toggles := range cuts.Toggles(net, opt.Stimulus.OrDefault(net)) {
			m.nodes[id].pinCost = toggles
		}
	}
	return m
}

func (m *mapper) pass(g goal) {
	m.goal = g
	enumerator := cuts.NewEnumerator(m.graph, m.opt.Inputs, m.opt.Cuts)
	for id := range m.graph.Ands() {
		n := &m.nodes[id]
		m.root = n
		var given *cuts.Cut
		if m.mapped {
			given = &n.best
		}
		inUse := g == leastExact && n.refs > 0
		if inUse {
			m.release(&n.best, reach)
		}
		best, _ := enumerator.Visit(id, m, given)
		n.best = best[0]
		n.depth, n.area = m.kind.measure(&n.best, m.nodes)
		n.flow = m.flow(&n.best, n.area) / n.fanouts
		if inUse {
			m.claim(&n.best)
			m.releaseEdge()
		}
	}
	m.mapped = true
	m.recount()
}

// flow returns the cost flow of a table of that area on that cut.
func (m *mapper) flow(c *cuts.Cut, area float32) (flow float32) {
	for _, leaf := range c.Leaves() {
		n := &m.nodes[leaf]
		flow = flow + n.flow + n.pinCost
	}
	return flow + float32(area*m.tableCost)
}

// Estimate ranks a cut before its function is known.
func (m *mapper) Estimate(c *cuts.Cut) {
	depth, area := m.kind.bound(c, m.nodes)
	m.rank(c, depth, area)
}

// Rank ranks a cut by the goal of the present pass.
func (m *mapper) Rank(c *cuts.Cut) bool {
	depth, area := m.kind.measure(c, m.nodes)
	m.rank(c, depth, area)
	return true
}

// rank puts last a cut that is too deep.
func (m *mapper) rank(c *cuts.Cut, depth int32, area float32) {
	const tooDeep, perLeaf = 1e30, 1.0 / 8
	flow := m.flow(c, area)
	switch {
	case depth > m.root.required:
		c.Rank = cuts.Rank{tooDeep, float32(depth)}
	case m.goal == leastDepth:
		c.Rank = cuts.Rank{float32(depth), flow}
	case m.goal == leastDepthFewLeaves:
		c.Rank = cuts.Rank{float32(depth)/m.kind.level() + float32(perLeaf*float32(len(c.Leaves()))), flow}
	case m.goal == leastFlow:
		c.Rank = cuts.Rank{flow, float32(depth)}
	default:
		c.Rank = cuts.Rank{m.exactCost(c, area), flow}
	}
}

// exactCost returns what the mapping would grow by if it needed a table on that cut.
func (m *mapper) exactCost(c *cuts.Cut, area float32) float32 {
	const horizon = 24 // tables; beyond it the flow stands in
	var added [horizon]aig.ID
	cost, count := float32(0), 0
	for next := 0; ; next++ {
		cost += float32(area * m.tableCost)
		for _, leaf := range c.Leaves() {
			n := &m.nodes[leaf]
			cost += n.pinCost
			if n.refs > 0 || !m.graph.IsAnd(leaf) {
				continue
			}
			if count == horizon {
				cost += n.flow
				continue
			}
			n.refs, added[count], count = 1, leaf, count+1
		}
		if next == count {
			break
		}
		c, area = &m.nodes[added[next]].best, m.nodes[added[next]].area
	}
	for _, id := range added[:count] {
		m.nodes[id].refs = 0
	}
	return cost
}

// release takes a table out of the mapping, with the tables that only it needs,
// down to the given depth. The leaves at that edge wait for releaseEdge.
func (m *mapper) release(c *cuts.Cut, depth int) {
	for _, leaf := range c.Leaves() {
		if depth == 0 {
			m.edge = append(m.edge, leaf)
			continue
		}
		m.nodes[leaf].refs--
		if m.nodes[leaf].refs == 0 && m.graph.IsAnd(leaf) {
			m.release(&m.nodes[leaf].best, depth-1)
		}
	}
}

func (m *mapper) releaseEdge() { m.spread(m.edge, -1, 0); m.edge = m.edge[:0] }

// claim puts a table into the mapping, with all the tables that it needs.
func (m *mapper) claim(c *cuts.Cut) {
	var room [4 * cuts.MaxSize]aig.ID
	m.spread(append(room[:0], c.Leaves()...), 1, 1)
}

// spread changes the reference counts of the pending nodes, and goes on to the
// leaves of each node whose count thereby becomes turn.
func (m *mapper) spread(pending []aig.ID, change, turn int32) {
	for len(pending) > 0 {
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m.nodes[id].refs += change
		if m.nodes[id].refs == turn {
			pending = append(pending, m.nodes[id].best.Leaves()...)
		}
	}
}

// recount works out the references and required depths of the present mapping.
func (m *mapper) recount() {
	for id := range m.nodes {
		m.nodes[id].refs, m.nodes[id].required = 0, math.MaxInt32
	}
	limit := m.depthLimit()
	for _, sink := range m.graph.Sinks() {
		m.nodes[sink.Node()].refs++
		m.nodes[sink.Node()].required = limit
	}
	for id := len(m.nodes) - 1; id > 0; id-- {
		n := &m.nodes[id]
		n.fanouts = max(1, (n.fanouts+2*float32(n.refs))/3)
		if n.refs == 0 {
			continue
		}
		delays := m.kind.pinDelays(&n.best, m.nodes)
		for i, leaf := range n.best.Leaves() {
			m.nodes[leaf].refs++
			m.nodes[leaf].required = min(m.nodes[leaf].required, n.required-delays[i])
		}
	}
}

// depthLimit returns the depth that the next pass must keep.
func (m *mapper) depthLimit() int32 {
	if !m.timed {
		return math.MaxInt32
	}
	depth := int32(0)
	for _, sink := range m.graph.Sinks() {
		depth = max(depth, m.nodes[sink.Node()].depth)
	}
	if m.goal == leastDepthFewLeaves {
		allowed := max(float64(depth)*(1+m.opt.Relax), m.kind.depthOf(m.opt.MaxDelay))
		m.limit = int32(min(allowed, math.MaxInt32))
	}
	return max(depth, m.limit)
}
