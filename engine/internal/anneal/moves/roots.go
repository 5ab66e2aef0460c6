package moves

import "aigsh/engine/aig"

// A tour visits the ANDs in turn, from the sinks back, so that none waits long by chance.
type tour struct {
	ahead   []aig.ID // the last is next
	started bool
}

// drawRoot picks the root of the next step, with a leaning to those that cost most. The graph must have an AND.
func (m *Mover) drawRoot(t *tour) aig.ID {
	const leastChance, chancePerStake = 0.3, 0.4
	for {
		if len(t.ahead) == 0 {
			t.ahead = append(t.ahead, m.g.Sorted()...)
			if !t.started {
				t.ahead, t.started = t.ahead[:1+m.rng.IntN(len(t.ahead))], true
			}
		}
		root := t.ahead[len(t.ahead)-1]
		t.ahead = t.ahead[:len(t.ahead)-1]
		if m.g.IsAnd(root) && m.rng.Float64() < leastChance+float64(chancePerStake*m.stake(root)) {
			return m.orMoreCritical(root)
		}
	}
}

// orMoreCritical now and then lets other nodes compete with the root, for a step aimed at delay.
func (m *Mover) orMoreCritical(root aig.ID) aig.ID {
	const criticalShare, rivals = 0.4, 3
	if t, ands := m.g.Timing(), m.g.Ands(); t.Softness > 0 && m.rng.Float64() < criticalShare {
		for range rivals {
			if other := ands[m.rng.IntN(len(ands))]; t.SoftArrival[other]+t.SoftTail[other] > t.SoftArrival[root]+t.SoftTail[root] {
				root = other
			}
		}
	}
	return root
}

// stake returns what an AND costs, with half of each edge that it is on. It is 1 on average, and the unit of
// temperature: at one temperature for all, the idle nodes would wander while the busy ones were still frozen.
func (m *Mover) stake(id aig.ID) float64 {
	g, w := m.g, m.g.Weights()
	x, y := g.Fanins(id)
	toggles := float64(g.Activity(id)*float64(g.Fanout(id))) + g.Activity(x.Node()) + g.Activity(y.Node())
	return w.Area + float64(w.Power*toggles/2)
}
