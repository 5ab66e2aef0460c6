package bdd

// An Assignment gives values to some variables.
type Assignment map[int]bool

// Cofactor returns f with some variables fixed, held once. It is no larger than f, which must be held.
func (m *Manager) Cofactor(f Ref, fixed Assignment) Ref {
	if m.live >= m.tidyAt {
		m.tidy()
	}
	lowest := int32(-1)
	for v := range fixed {
		lowest = max(lowest, m.levelOf[v])
	}
	known := map[Ref]Ref{}
	var cofactor func(f Ref) Ref
	cofactor = func(f Ref) Ref {
		v := m.nodes[f.index()].variable
		if m.levelOf[v] > lowest {
			return f
		}
		if result, done := known[f]; done {
			return result
		}
		low, high := m.cofactors(f, v)
		switch value, isFixed := fixed[int(v)]; {
		case !isFixed:
			known[f] = m.make(v, cofactor(low), cofactor(high))
		case value:
			known[f] = cofactor(high)
		default:
			known[f] = cofactor(low)
		}
		return known[f]
	}
	return m.Hold(cofactor(f))
}

// Mux returns "ifOne if choice, else ifZero", held once. The operands must be held.
func (m *Manager) Mux(choice, ifOne, ifZero Ref) (Ref, error) {
	one, err := m.And(choice, ifOne)
	if err != nil {
		return False, err
	}
	defer m.Release(one)
	zero, err := m.And(choice.Not(), ifZero)
	if err != nil {
		return False, err
	}
	defer m.Release(zero)
	neither, err := m.And(one.Not(), zero.Not())
	return neither.Not(), err
}

// Distinguish returns values under which f and g, which must not be equal, differ
// whatever the other variables are. It also returns what f is there.
func (m *Manager) Distinguish(f, g Ref) (values Assignment, isOne bool) {
	values = Assignment{}
	for f.index() != 0 || g.index() != 0 {
		v := m.top(f, g)
		f0, f1 := m.cofactors(f, v)
		g0, g1 := m.cofactors(g, v)
		values[int(v)] = f0 == g0
		f, g = f0, g0
		if f0 == g0 {
			f, g = f1, g1
		}
	}
	return values, f == True
}
