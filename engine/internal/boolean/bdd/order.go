package bdd

// NewInOrder returns a manager with these variables from the top down, which only SiftEach moves.
func NewInOrder(order []int, limit int) *Manager {
	m := New(len(order), limit)
	m.siftBudget = 0
	for level, v := range order {
		m.order[level], m.levelOf[v] = int32(v), int32(level)
	}
	return m
}

// Order returns the variables from the top down.
func (m *Manager) Order() []int {
	order := make([]int, len(m.tables))
	for level := range order {
		order[level] = int(m.order[level])
	}
	return order
}

// SiftEach is Reorder with a fresh budget, for the diagrams of roots as Below counts them. It tells
// of each variable that it has sifted, and stops if told to. It reports whether the budget lasted.
func (m *Manager) SiftEach(roots []Ref, sifted func(variable, from, to, size int) (goOn bool)) bool {
	const workPerNode, countedPerWork = 256, 4
	m.siftBudget = workPerNode * m.limit
	size := func() int {
		m.siftBudget -= m.live / countedPerWork
		return len(m.Below(roots...))
	}
	for _, v := range m.busiestFirst() {
		from := m.levelOf[v]
		m.sift(v, size)
		if !sifted(int(v), int(from), int(m.levelOf[v]), size()) || m.siftBudget <= 0 {
			break
		}
	}
	return m.siftBudget > 0
}

// Below returns the roots and all their branches but the constants, each after its own. A
// function and its complement count as two, so these are the nodes of a textbook's diagram.
func (m *Manager) Below(roots ...Ref) (all []Ref) {
	seen := make([]bool, 2*len(m.nodes))
	var visit func(f Ref)
	visit = func(f Ref) {
		if f.index() == 0 || seen[f] {
			return
		}
		seen[f] = true
		_, low, high := m.Branch(f)
		visit(low)
		visit(high)
		all = append(all, f)
	}
	for _, root := range roots {
		visit(root)
	}
	return all
}
