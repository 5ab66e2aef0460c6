package cover

import "aigsh/engine/aig"

// contest keeps the best choices for one phase of a node.
type contest struct {
	required [2]float32 // by purpose
	score    [2]float64
	cost     [2]float32
	choice   [2]choice
	ceiling  float32 // the higher score: nothing that costs more can win
}

// A phase is made for its own readers, or for an inverter's as well.
const (
	alone = iota
	withInverter
)

// score puts any choice that is in time before any that is not.
func score(cost, arrival, required float32) float64 {
	const earlier = 1e-6
	return float64(float64(cost)*(1+float64(earlier*float64(arrival)))) + lateness(arrival, required)
}

func lateness(arrival, required float32) float64 {
	const perNS, rounding = 1e12, 1e-6
	return float64(perNS * larger(0, float64(arrival)-float64(float64(required)*(1+rounding))))
}

// larger is max without the care for NaNs, which makes that slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func (c *contest) offer(wired *choice, cost, arrival float32) {
	for purpose, required := range c.required {
		if s := score(cost, arrival, required); s < c.score[purpose] {
			c.score[purpose], c.cost[purpose], c.choice[purpose] = s, cost, *wired
		}
	}
	c.ceiling = float32(larger(c.score[alone], c.score[withInverter]))
}

// budget returns the most that a choice with that arrival could cost and still win.
func (c *contest) budget(arrival float32) float32 {
	return float32(larger(c.score[alone]-lateness(arrival, c.required[alone]),
		c.score[withInverter]-lateness(arrival, c.required[withInverter])))
}

func (m *Mapper) chooseAll() {
	for i, source := range m.Sources {
		id := aig.ID(i + 1)
		lit := id.Lit().NotIf(source.Inverted)
		m.signals[lit].arrival = m.sourceArrival(id)
		m.adopt(lit.Not(), m.inverterOf(lit))
	}
	for id := range m.Graph.Ands() {
		if m.exact {
			m.withdraw(id)
		}
		m.choose(id)
		if m.exact {
			m.reinstate(id)
		}
	}
}

func (m *Mapper) inverterOf(lit aig.Lit) choice {
	g, toggles := m.lib.inverter, m.Toggles[lit.Node()]
	return choice{match: g, inputs: [6]aig.Lit{lit}, size: 1, cost: g.fixed + float32((g.perToggle+g.pinCost[0])*toggles)}
}

func (m *Mapper) adopt(lit aig.Lit, c choice) {
	s := &m.signals[lit]
	s.choice, s.arrival, s.flow = c, m.arrivalOf(lit, &c), m.flowCost(&c)/s.readers
}

func (m *Mapper) flowCost(c *choice) float32 {
	flow := c.cost
	for _, input := range c.leaves() {
		flow += m.signals[input].flow
	}
	if c.adder != 0 {
		return flow / 2
	}
	return flow
}

// cost returns what a match costs by itself.
func (m *Mapper) cost(g *match, root aig.ID, c *candidate) float32 {
	if m.Prices.PerPJ == 0 {
		return g.fixed
	}
	cost := g.fixed + float32(g.perToggle*m.Toggles[root])
	for i, leaf := range c.leaves[:c.size] {
		cost += float32(g.pinCost[g.pin[i]] * m.Toggles[leaf])
	}
	return cost
}

// choose settles both phases of a node.
func (m *Mapper) choose(id aig.ID) {
	plain := id.Lit()
	inverterDelay := m.lib.inverter.pinDelay[0] + m.loadDelay(id, m.lib.inverter.gate)
	var best [2]contest
	for phase := range aig.Lit(2) {
		own, other := m.signals[plain|phase].required, m.signals[plain|phase^1].required
		best[phase] = contest{required: [2]float32{own, min(own, other-inverterDelay)}, score: [2]float64{never, never}, ceiling: never}
	}
	for i := range m.candidates[id] {
		c := &m.candidates[id][i]
		m.offerMatches(id, c, c.byPhase[c.phase], &best[0])
		m.offerMatches(id, c, c.byPhase[c.phase^1], &best[1])
	}
	if m.adders {
		m.offerHalves(id, &best)
	}
	if id == m.watched {
		m.noteOffers(id, &best)
	}
	if driver, ok := m.inverterPays(id, &best); ok {
		m.adopt(driver, best[driver&1].choice[withInverter])
		m.adopt(driver.Not(), m.inverterOf(driver))
	} else {
		m.adopt(plain, best[0].choice[alone])
		m.adopt(plain.Not(), best[1].choice[alone])
	}
}

func (m *Mapper) offerMatches(id aig.ID, c *candidate, matches []match, best *contest) {
	for k := range matches {
		g := &matches[k]
		own := m.cost(g, id, c)
		if own > best.ceiling {
			continue
		}
		var latest, flow float32
		for i, leaf := range c.leaves[:c.size] {
			s := &m.signals[leaf.Lit()|aig.Lit(g.inverted>>i&1)]
			if arrival := s.arrival + g.pinDelay[g.pin[i]]; arrival > latest {
				latest = arrival
			}
			if !m.exact {
				flow += s.flow
			}
		}
		cost := own + flow
		if cost > best.ceiling {
			continue
		}
		arrival := latest + m.loadDelay(id, g.gate)
		budget := best.budget(arrival)
		if cost > budget {
			continue
		}
		wired := c.wire(g, own)
		if m.exact {
			cost = m.exactCost(&wired, budget)
		}
		best.offer(&wired, cost, arrival)
	}
}

// inverterPays tells whether one phase should come from the other, and which drives.
func (m *Mapper) inverterPays(id aig.ID, best *[2]contest) (driver aig.Lit, pays bool) {
	const unusedWeight = 1e-3
	plain, inverter := id.Lit(), float64(m.inverterOf(id.Lit()).cost)
	inUse := m.signals[plain].refs+m.signals[plain.Not()].refs > 0
	weight := [2]float64{1, 1}
	for phase := range aig.Lit(2) {
		if inUse && m.signals[plain|phase].refs == 0 {
			weight[phase] = unusedWeight
		}
	}
	least := float64(weight[0]*best[0].score[alone]) + float64(weight[1]*best[1].score[alone])
	for phase := range aig.Lit(2) {
		own := &best[phase]
		total := own.score[withInverter] + float64(weight[phase^1]*inverter)
		// With no readers yet, either phase may be the only one wanted.
		if !inUse && m.exact {
			total += float64(own.cost[withInverter])
		} else if !inUse {
			total += float64(own.cost[withInverter] / m.signals[plain|phase].readers)
		}
		if own.choice[withInverter].match != nil && (total < least || !pays && best[phase^1].choice[alone].match == nil) {
			least, driver, pays = total, plain|phase, true
		}
	}
	return driver, pays
}
