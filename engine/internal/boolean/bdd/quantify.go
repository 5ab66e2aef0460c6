package bdd

import "math/big"

// AndExists returns f AND g for some values of the marked variables, held once. The operands
// must be held. It never builds the whole product (Burch, Clarke and Long, 1991).
func (m *Manager) AndExists(f, g Ref, marked []bool) (Ref, error) {
	return m.within(func() Ref { return m.andExists(f, g, marked, map[[2]Ref]Ref{}) })
}

func (m *Manager) andExists(f, g Ref, marked []bool, known map[[2]Ref]Ref) Ref {
	switch {
	case f == False || g == False || f == g.Not():
		return False
	case f == True && g == True:
		return True
	case m.live >= m.limit || len(known) >= m.limit:
		return overflow
	}
	key := [2]Ref{min(f, g), max(f, g)}
	if result, done := known[key]; done {
		return result
	}
	v := m.top(f, g)
	f0, f1 := m.cofactors(f, v)
	g0, g1 := m.cofactors(g, v)
	result := m.andExists(f0, g0, marked, known)
	switch {
	case result == overflow:
	case !marked[v]:
		high := m.andExists(f1, g1, marked, known)
		if high == overflow {
			return overflow
		}
		result = m.make(v, result, high)
	case result != True:
		result = m.or(result, m.andExists(f1, g1, marked, known))
	}
	known[key] = result
	return result
}

// Count returns for how many values of all the variables f is 1.
func (m *Manager) Count(f Ref) *big.Int {
	known := map[Ref]*big.Int{False: new(big.Int), True: new(big.Int).Lsh(big.NewInt(1), uint(len(m.tables)))}
	var count func(f Ref) *big.Int
	count = func(f Ref) *big.Int {
		if known[f] == nil {
			_, low, high := m.Branch(f)
			sum := new(big.Int).Add(count(low), count(high))
			known[f] = sum.Rsh(sum, 1)
		}
		return known[f]
	}
	return count(f)
}
