package priced

import (
	"aigsh/engine/aig"
)

// focus is what Estimate knows of the node to be replaced.
type focus struct {
	load   int32
	demand [2]demand // of the moved edges, if the result is plain or inverted
	echo   float64   // what each toggle of the result costs beyond its readers
	share  float64   // of the soft delay, on the moved edges

	// The nodes that only the root needs: its maximum fanout-free cone.
	cone   []aig.ID
	worth  [64]Price // what removing each one saves
	needs  []uint64  // by ID: the members of the cone that a node keeps alive
	reads  []int32   // by ID: the edges from the cone
	read   []aig.ID  // the nodes that have any
	saving Price     // if the whole cone goes
}

func (f *focus) allocate(nodes int) {
	f.cone, f.read, f.needs, f.reads = f.cone[:0], f.read[:0], zeroed(f.needs, nodes), zeroed(f.reads, nodes)
}

// Focus prepares Estimate for moves that replace root. It holds until the
// next Commit.
func (g *Graph) Focus(root aig.ID) {
	g.FocusOnly(root, g.readers[root])
	f := &g.focus
	f.cone = append(f.cone, root)
	for next := 0; next < len(f.cone); next++ {
		for _, fanin := range g.fanins[f.cone[next]] {
			id := fanin.Node()
			if f.reads[id] == 0 {
				f.read = append(f.read, id)
			}
			f.reads[id]++
			if f.reads[id] == g.load[id] && id >= g.firstAnd && len(f.cone) < len(f.worth) {
				f.cone = append(f.cone, id)
			}
		}
	}
	for i := len(f.cone) - 1; i >= 0; i-- {
		id := f.cone[i]
		x, y := g.fanins[id][0].Node(), g.fanins[id][1].Node()
		f.needs[id] = 1<<i | f.needs[x] | f.needs[y]
		f.worth[i] = Price{Logic: g.circuit.Weights.Area}
		f.worth[i].add(g.readPrice(x, 1), 1)
		f.worth[i].add(g.readPrice(y, 1), 1)
	}
	f.saving.Logic += float64(g.circuit.Weights.Area * float64(len(f.cone)))
	for _, id := range f.read {
		f.saving.add(g.readPrice(id, f.reads[id]), 1)
	}
}

// FocusOnly is Focus for moves that take over only these readers of root.
func (g *Graph) FocusOnly(root aig.ID, edges []Edge) {
	f, t := &g.focus, &g.timing
	for _, id := range f.cone {
		f.needs[id] = 0
	}
	for _, id := range f.read {
		f.reads[id] = 0
	}
	f.cone, f.read, f.load, f.share, f.echo = f.cone[:0], f.read[:0], 0, 0, 0
	for _, e := range edges {
		f.load += g.weightOf(e)
	}
	f.saving = Price{Logic: g.loadingPrice(root, g.load[root]-f.load, f.load)}
	f.demand = [2]demand{g.demandOf(edges, 0), g.demandOf(edges, 1)}
	if t.Softness > 0 {
		if x, y := g.Fanins(root); g.IsAnd(root) {
			t.SoftArrival[root] = t.SoftMax(t.softAtPin(x), t.softAtPin(y)) + t.Gate(g.load[root])
		}
		f.share = t.share(t.SoftArrival[root] + f.demand[0].softTail)
		if f.load < g.load[root] {
			f.saving.Delay = float64(f.load) * g.loadPrice[root] * later(0, 1-f.share/(g.Criticality(root)+tolerance))
		}
	}
}

// Cone returns the nodes that replacing the focus would free, itself first.
func (g *Graph) Cone() []aig.ID { return g.focus.cone }

// MostGain returns the most that replacing the focus could gain: in area and
// power, and in delay.
func (g *Graph) MostGain() (logic, delay float64) {
	return g.focus.saving.Total(), float64(g.circuit.Weights.Delay * g.timing.Softness * g.focus.share)
}

// readPrice returns the cost of more edges that read a node, once the cone has gone.
func (g *Graph) readPrice(id aig.ID, edges int32) Price {
	price := Price{Logic: g.loadingPrice(id, g.load[id]-g.focus.reads[id], edges)}
	if g.focus.needs[id] == 0 { // else its paths all end in the root, and are priced there
		price.Delay = float64(float64(edges) * g.loadPrice[id])
	}
	return price
}

// Echo tells Estimate on how many edges beyond its readers a toggle of the focus goes on, where it is not observed.
func (g *Graph) Echo(root aig.ID, edges float64) {
	f := &g.focus
	f.echo = g.circuit.Weights.Power * g.perToggle * edges
	f.saving.Logic += float64(f.echo * float64(g.toggles[root]))
}
