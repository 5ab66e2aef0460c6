package lutgraph

import (
	"math"

	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/internal/lists"
	"aigsh/internal/portable"
)

// A count of tables is flat almost everywhere, so the cost of area also leans towards what lets a
// table go: spare inputs in the tables that could take over its work, and few readers of its own.
// The first grows as the root of the inputs, so that it would rather have one table full and another nearly empty.
var (
	pinCosts    = lists.Map(lists.UpTo(truth.WordVars+1), func(pins int) float64 { return 0.37 * math.Sqrt(float64(pins)) })
	readerCosts = lists.Map(lists.UpTo(mostReaders+1), func(readers int) float64 { return 0.6 * portable.Log(float64(max(1, readers))) })
)

const mostReaders = 63 // that have a cost

// costs are the figures of a graph that a change is priced in, besides depth.
type costs struct {
	toggles []float64 // by node, a cycle
	first   growth    // the figures when the graph was loaded
	grown   growth    // since then
	priced  growth    // by the change that was last priced
	shifted []shift
}

type growth struct {
	tables    int
	area      float64 // the tables, and the leanings
	switching float64 // the toggles at all inputs of tables
}

type shift struct {
	node ID
	by   int32
}

func (g *Graph) loadCosts() {
	g.grown, g.toggles = growth{}, make([]float64, len(g.Nodes))
	for id := range ID(g.part.Len()) {
		g.toggles[id] = toggleRate(g.samples.Row(id))
	}
	g.first = growth{tables: lists.Count(g.Order, func(id ID) bool { return g.Nodes[id].counts() })}
	for id := range g.Nodes {
		g.first.switching += float64(float64(g.Nodes[id].load) * g.toggles[id])
	}
}

// toggleRate takes a row whose first half is the values before an edge, and whose second those after.
func toggleRate(row []block.Block) float64 {
	half, toggles := len(row)/2, 0
	for b := range half {
		toggles += block.Differences(&row[b], &row[half+b])
	}
	return float64(toggles) / float64(max(1, half*block.Bits))
}

// Fits reports whether a change breaks no limit, and costs no more than the allowance.
func (g *Graph) Fits(c *Change, allowance float64) bool {
	const workPerPrice = 150
	g.Work += workPerPrice
	delay, isInTime := g.priceDelay(c)
	if !isInTime {
		return false
	}
	defer g.restoreLoads()
	g.priced = growth{}
	if c.HasHelper {
		helper, _ := g.Spare()
		g.toggles[helper] = 0 // until it is simulated
		g.claim(&c.Helper, 1)
	}
	g.claim(&c.Root, 1)
	g.claim(&g.Nodes[g.root].Table, -1)
	if g.priced.tables > 0 && float64(g.grown.tables+g.priced.tables) > g.part.AreaRoom {
		return false
	}
	w := &g.part.Weights
	cost := float64(w.Area*g.priced.area) + float64(w.Delay*delay)
	if g.samples.Blocks == 0 || w.Power == 0 && cost > allowance {
		return cost <= allowance
	}
	g.priceToggles(c)
	if g.priced.switching > 0 && g.grown.switching+g.priced.switching > g.part.PowerRoom {
		return false
	}
	return cost+float64(w.Power*g.priced.switching) <= allowance
}

// claim prices the coming of a table or, with -1, its going and that of all that only it needs.
func (g *Graph) claim(t *Table, by int32) {
	sign := float64(by)
	if t.counts() {
		g.priced.tables += int(by)
		g.priced.area += float64(sign * (1 + pinCosts[t.Pins]))
	}
	for _, in := range t.Inputs() {
		n := &g.Nodes[in]
		n.load += by
		g.shifted = append(g.shifted, shift{in, by})
		g.priced.switching += float64(sign * g.toggles[in])
		if !g.isRemovable(in) {
			continue
		}
		g.priced.area += readerCosts[min(mostReaders, n.load)] - readerCosts[min(mostReaders, n.load-by)]
		if n.load == 0 {
			g.claim(&n.Table, -1)
		}
	}
}

func (g *Graph) restoreLoads() {
	for _, s := range g.shifted {
		g.Nodes[s.node].load -= s.by
	}
	g.shifted = g.shifted[:0]
}

// priceToggles adds what the nodes whose values change come to switch more, at the loads after the change.
func (g *Graph) priceToggles(c *Change) {
	g.samples.Try(c)
	if c.HasHelper {
		helper, _ := g.Spare()
		g.toggles[helper] = toggleRate(g.samples.Row(helper))
		g.priced.switching += g.toggles[helper]
	}
	for _, id := range g.samples.changed {
		g.priced.switching += float64(float64(g.Nodes[id].load) * (toggleRate(g.samples.triedRow(id)) - g.toggles[id]))
	}
}

func (g *Graph) keepCosts() {
	g.grown.tables += g.priced.tables
	g.grown.switching += g.priced.switching
	for _, id := range g.samples.changed {
		g.toggles[id] = toggleRate(g.samples.triedRow(id))
	}
	g.samples.keep()
}

// MayAfford reports whether one more table is worth a try with that allowance.
func (g *Graph) MayAfford(allowance float64) bool {
	const leastCost = 0.8 // of a table, after what it saves in the leanings
	w := &g.part.Weights
	return g.PricesPower() || allowance > w.Area*leastCost || g.isCritical()
}

// PricesPower reports whether switching has a cost, besides its limit.
func (g *Graph) PricesPower() bool { return g.part.Weights.Power > 0 }
