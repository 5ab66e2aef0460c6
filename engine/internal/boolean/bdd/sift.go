package bdd

import "slices"

// Reorder collects garbage and moves each variable, the busiest first, to the
// level where the diagrams are smallest. Every held Ref keeps its function.
// All reordering shares one budget of work, in proportion to the node limit.
func (m *Manager) Reorder() {
	for _, v := range m.busiestFirst() {
		if m.siftBudget > 0 && m.tables[v].count > 1 {
			m.sift(v, m.Nodes)
		}
	}
	m.reorderAt = max(m.reorderAt, 2*m.live)
}

// busiestFirst collects garbage, and then sorts the variables by their nodes.
func (m *Manager) busiestFirst() []int32 {
	m.collect()
	variables := slices.Clone(m.order[:len(m.tables)])
	slices.SortStableFunc(variables, func(u, v int32) int { return m.tables[v].count - m.tables[u].count })
	return variables
}

// sift tries v at the levels on both sides, until the diagrams grow by a fifth,
// and leaves it where size is least.
func (m *Manager) sift(v int32, size func() int) {
	last := int32(len(m.tables) - 1)
	start, best, fewest := m.levelOf[v], m.levelOf[v], size()
	for _, end := range []int32{0, last} {
		for now := size(); m.levelOf[v] != end && now <= fewest+fewest/5 && m.live <= m.limit && m.siftBudget > 0; {
			m.step(v, end)
			now = size()
			if now < fewest {
				best, fewest = m.levelOf[v], now
			}
		}
		if end == last {
			start = best
		}
		for m.levelOf[v] != start {
			m.step(v, start)
		}
	}
}

// step moves v one level toward another.
func (m *Manager) step(v, toward int32) {
	if level := m.levelOf[v]; toward < level {
		m.swap(level - 1)
	} else {
		m.swap(level)
	}
}

// swap exchanges the variables at a level and the next. A node that tests both
// is rewritten in place, so no parent and no caller sees a change.
func (m *Manager) swap(level int32) {
	upper, lower := m.order[level], m.order[level+1]
	m.siftBudget -= 1 + m.tables[upper].count + m.tables[lower].count
	tangled := m.extract(upper, nil, func(n *node) bool {
		return m.nodes[n.low.index()].variable == lower || m.nodes[n.high.index()].variable == lower
	})
	for _, i := range tangled {
		old := m.nodes[i]
		f00, f01 := m.cofactors(old.low, lower)
		f10, f11 := m.cofactors(old.high, lower)
		low, high := m.Hold(m.make(upper, f00, f10)), m.Hold(m.make(upper, f01, f11))
		m.Release(old.low)
		m.Release(old.high)
		n := &m.nodes[i]
		n.variable, n.low, n.high = lower, low, high
		m.insert(i)
	}
	if len(tangled) > 0 {
		m.sweep(lower)
	}
	m.order[level], m.order[level+1] = lower, upper
	m.levelOf[lower], m.levelOf[upper] = level, level+1
}
