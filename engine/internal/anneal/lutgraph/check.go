package lutgraph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"aigsh/engine/internal/simulate/block"
)

// Check holds every figure that the graph keeps up to date to one computed afresh.
func (g *Graph) Check() error {
	if err := g.checkWiring(); err != nil {
		return err
	}
	return errors.Join(g.Signatures.check(), g.samples.check(), g.checkCosts(), g.checkTiming())
}

func (g *Graph) checkWiring() error {
	readers := make([][]ID, len(g.Nodes))
	for rank, id := range g.Order {
		n := &g.Nodes[id]
		if n.rank != int32(rank) || n.Table != NewTable(n.Function, n.Inputs()) {
			return fmt.Errorf("table %d is out of order, or has a needless input", id)
		}
		if g.part.Clocks != nil && n.Clock != g.clockOf(&n.Table) {
			return fmt.Errorf("table %d has the wrong clock", id)
		}
		for _, in := range n.Inputs() {
			if g.IsTable(in) && (!g.IsLive(in) || g.Nodes[in].rank >= n.rank) {
				return fmt.Errorf("table %d reads %d, which does not come before it", id, in)
			}
			readers[in] = append(readers[in], id)
		}
	}
	for id := range ID(len(g.Nodes)) {
		n := &g.Nodes[id]
		slices.Sort(readers[id])
		if int(n.load) != len(n.Readers) || !slices.Equal(readers[id], slices.Sorted(slices.Values(n.Readers))) {
			return fmt.Errorf("node %d is read by %v, and lists %v with a load of %d", id, readers[id], n.Readers, n.load)
		}
		if isNeeded := n.IsSink || n.load > 0; g.IsTable(id) && (isNeeded != g.IsLive(id) || isNeeded == slices.Contains(g.free, id)) {
			return fmt.Errorf("table %d must be free if it is unread, and only then", id)
		}
	}
	return nil
}

func (v *Values) check() error {
	const stride = 37
	for _, id := range v.graph.Order {
		n := &v.graph.Nodes[id]
		at := func(node ID, vector int) bool { return v.Row(node)[vector/block.Bits].At(vector % block.Bits) }
		for vector := int(id) % stride; vector < v.Blocks*block.Bits; vector += stride {
			minterm := 0
			for pin, in := range n.Inputs() {
				if at(in, vector) {
					minterm |= 1 << pin
				}
			}
			if n.Function.At(minterm) != at(id, vector) {
				return fmt.Errorf("table %d has the wrong value on vector %d", id, vector)
			}
		}
	}
	return nil
}

func (g *Graph) checkCosts() error {
	const rounding = 1e-6
	var now growth
	for _, id := range g.Order {
		if g.Nodes[id].counts() {
			now.tables++
		}
		for _, in := range g.Nodes[id].Inputs() {
			now.switching += toggleRate(g.samples.Row(in))
		}
	}
	if kept := g.first.tables + g.grown.tables; kept != now.tables || float64(g.grown.tables) > g.part.AreaRoom {
		return fmt.Errorf("there are %d tables, counted as %d, with room for %g more than %d", now.tables, kept, g.part.AreaRoom, g.first.tables)
	}
	if kept := g.first.switching + g.grown.switching; math.Abs(kept-now.switching) > rounding || g.grown.switching > g.part.PowerRoom+rounding {
		return fmt.Errorf("the switching is %g, counted as %g, with room for %g more than %g", now.switching, kept, g.part.PowerRoom, g.first.switching)
	}
	return nil
}

func (g *Graph) checkTiming() error {
	if !g.part.Timed {
		return nil
	}
	for _, id := range g.Order {
		if level, _ := g.arrive(&g.Nodes[id].Table); level != g.level[id] || level > g.required[id] {
			return fmt.Errorf("table %d is at level %d, noted as %d and required by %d", id, level, g.level[id], g.required[id])
		}
	}
	for i, sink := range g.part.Sinks {
		if g.level[sink] > g.part.Dues[i] {
			return fmt.Errorf("sink %d is at level %d, and due by %d", i, g.level[sink], g.part.Dues[i])
		}
	}
	return nil
}
