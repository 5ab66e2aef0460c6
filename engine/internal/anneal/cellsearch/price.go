package cellsearch

import (
	"math"
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/delay"
)

const (
	workPerPin   = 14
	workPerPrice = 68
)

// pricer guesses what gates cost, in the graph's own weights, from straight
// lines through the library's tables.
type pricer struct {
	graph    *cellgraph.Graph
	perPJ    float64 // the cost of a pJ in each cycle
	perShare float64 // and of a share of the soft delay's paths
	pins     block.Pins
	between  block.Block

	// The leaves of a structure, and then its parts.
	signals [catalog.MaxPins + catalog.MaxParts]signal
	leaves  int
	// Those of the leaves once more, and 0 for the parts.
	leafToggles, leafLoadCosts [catalog.MaxPins + catalog.MaxParts]float64
	samples                    [catalog.MaxParts][2]block.Block
	// A leaf that is this node stands for its complement.
	inverted        id
	invertedSamples [2]block.Block

	freed  marks.Set[id]
	unread []int32 // by node: how many of its readers have been freed
	stack  []id
	found  []catalog.Entry
}

// signal is what a gate's cost depends on at one of its pins.
type signal struct {
	samples          *[2]block.Block
	settled, toggles float64
	loadCost         float64
	soft, slew       [2]float64
}

// fanout is what it depends on at its output.
type fanout struct {
	loadPF              float64
	settled             float64 // toggles, as they are now
	readersPJ, glitchPJ float64
	tail                [2]float64 // for an output of no slew
}

func (p *pricer) start(g *cellgraph.Graph) {
	p.graph, p.inverted = g, cellgraph.None
	p.weigh()
	p.freed.Reset(len(g.Nodes))
	p.unread = make([]int32, len(g.Nodes))
}

// weigh takes up the graph's weights.
func (p *pricer) weigh() {
	g := p.graph
	p.perPJ, p.perShare = g.Weights.Power*g.FrequencyMHz, g.Weights.Delay*g.SoftnessNS
}

// use makes these nodes the leaves.
func (p *pricer) use(leaves []id) {
	clear(p.leafToggles[:])
	clear(p.leafLoadCosts[:])
	for i, leaf := range leaves {
		n := &p.graph.Nodes[leaf]
		p.leafToggles[i], p.leafLoadCosts[i] = n.Toggles(), n.LoadCost
		p.signals[i] = signal{&p.graph.Values(leaf)[0], n.Settled, n.Toggles(), n.LoadCost, n.Soft, n.Slew}
		if in := &p.signals[i]; leaf == p.inverted {
			for frame := range in.samples {
				for word, value := range &in.samples[frame] {
					p.invertedSamples[frame][word] = ^value
				}
			}
			in.samples = &p.invertedSamples
		}
	}
	p.leaves = len(leaves)
}

func (p *pricer) fanoutOf(node id) fanout {
	n := &p.graph.Nodes[node]
	out := fanout{loadPF: n.LoadPF, settled: n.Settled, readersPJ: n.ReadersPJ, glitchPJ: n.GlitchPJ}
	for edge, tail := range n.Tail {
		out.tail[edge] = tail - float64(delay.PerSlew*n.Slew[edge])
	}
	return out
}

// costOfCone returns the cost of a gate, and of those that would go with it if the kept nodes stay.
func (p *pricer) costOfCone(root id, kept []id) float64 {
	freed := p.freeCone(root, kept)
	return freed + p.costOfGate(root)
}

// costOfGate follows freeCone, and returns the cost of its root.
func (p *pricer) costOfGate(root id) (cost float64) {
	g := p.graph
	n, out := &g.Nodes[root], p.fanoutOf(root)
	p.use(n.Inputs())
	var made signal
	p.switching(&made, &n.Model.Kernel, []uint8{0, 1, 2, 3, 4, 5}[:p.leaves], &p.samples[0])
	cost += p.outputCost(&made, &out) + p.cellCost(n.Model, &made, &out)
	for pin, in := range n.Inputs() {
		if p.freed.Has(in) {
			p.signals[pin].loadCost = 0
		}
		cost += p.pinCost(&n.Model.Pins[pin], &p.signals[pin], &out)
	}
	return cost
}

// freeCone finds the gates that only the root needs, and returns their cost without that of their delay.
func (p *pricer) freeCone(root id, kept []id) (cost float64) {
	g := p.graph
	p.freed.Clear()
	p.stack = append(p.stack[:0], root)
	for next := 0; next < len(p.stack); next++ {
		for _, in := range g.Nodes[p.stack[next]].Inputs() {
			p.unread[in]++
			if int(p.unread[in]) == len(g.Nodes[in].Readers) && g.IsGate(in) && !slices.Contains(kept, in) {
				p.freed.Add(in)
				p.stack = append(p.stack, in)
			}
		}
	}
	for _, gate := range p.stack {
		n := &g.Nodes[gate]
		for _, in := range n.Inputs() {
			p.unread[in] = 0
		}
		if gate == root {
			continue
		}
		cost += float64(g.Weights.Area*n.Model.Area) + float64(g.Weights.Power*n.Model.LeakageUW) + float64(p.perPJ*n.Toggles()*n.InsidePJ)
		for pin, in := range n.Inputs() {
			from, at := &g.Nodes[in], &n.Model.Pins[pin]
			cost += float64(p.perPJ * from.Toggles() * at.EnergyPJ)
			if !p.freed.Has(in) {
				cost += float64(from.LoadCost * at.LoadPF)
			}
		}
	}
	g.Work += workPerPrice * int64(len(p.stack))
	return cost
}

// credit follows costOfCone. It returns that of the gates that would each lose a reader, and stay.
func (p *pricer) credit(kept []id) (sum float64) {
	g := p.graph
	for _, gate := range p.stack {
		for _, in := range g.Nodes[gate].Inputs() {
			if readers := len(g.Nodes[in].Readers); readers > 1 && g.IsGate(in) && !p.freed.Has(in) && !slices.Contains(kept, in) {
				sum += g.Credit(in, readers, readers-1)
			}
		}
	}
	return sum
}

// switching works out how a function of some signals toggles. It takes the
// output to glitch as much, for its toggles, as its operands do.
func (p *pricer) switching(out *signal, kernel *block.Function, operands []uint8, samples *[2]block.Block) {
	const least = 1e-9
	settled, toggles := least, least
	for frame := range samples {
		for pin, operand := range operands {
			in := &p.signals[operand]
			p.pins[pin], settled, toggles = &in.samples[frame], settled+in.settled, toggles+in.toggles
		}
		kernel.Eval(&samples[frame], &p.pins)
	}
	out.samples, out.settled = samples, float64(block.Differences(&samples[0], &samples[1]))/block.Bits
	out.toggles = out.settled*toggles/settled + p.hazards(out, kernel, operands)
	p.graph.Work += workPerPrice
}

// hazards follows switching. It guesses the toggles that a function adds because its early
// operands switch before its late ones, from the values that it takes in between.
func (p *pricer) hazards(out *signal, kernel *block.Function, operands []uint8) float64 {
	const surviving = 0.4 // of the pulses, since arrivals are only the latest that can be
	const narrowestTicks, wideTicks = 2, 6
	first, last := math.Inf(1), math.Inf(-1)
	for _, operand := range operands {
		first, last = min(first, p.signals[operand].arrival()), max(last, p.signals[operand].arrival())
	}
	if last-first < narrowestTicks*p.graph.TickNS {
		return 0
	}
	ticks := (last - first) / p.graph.TickNS
	for pin, operand := range operands {
		if in := &p.signals[operand]; in.arrival() > (first+last)/2 {
			p.pins[pin] = &in.samples[0]
		}
	}
	kernel.Eval(&p.between, &p.pins)
	p.graph.Work += workPerPrice
	toggles := float64(block.Differences(&out.samples[0], &p.between) + block.Differences(&p.between, &out.samples[1]))
	return float64(surviving * min(1, ticks/wideTicks) * (float64(toggles/block.Bits) - out.settled))
}

func (s *signal) arrival() float64 { return float64((s.soft[0] + s.soft[1]) / 2) }

// outputCost is that of a signal's toggles in its readers, and beyond them.
func (p *pricer) outputCost(made *signal, out *fanout) float64 {
	const echo = 0.25 // how far a toggle goes where no sink sees it, next to a glitch
	onward := made.toggles - made.settled + float64(echo*(made.settled-out.settled))
	return float64(p.perPJ * (float64(made.toggles*out.readersPJ) + float64(onward*out.glitchPJ)))
}

func (p *pricer) cellCost(m *catalog.Model, made *signal, out *fanout) float64 {
	w := &p.graph.Weights
	return float64(w.Area*m.Area) + float64(w.Power*m.LeakageUW) + float64(p.perPJ*made.toggles*m.EnergyPJ.At(out.loadPF))
}

// pinCost is that of loading a signal with a pin, and of the paths through it.
func (p *pricer) pinCost(pin *catalog.Pin, in *signal, out *fanout) float64 {
	cost := float64(p.perPJ*in.toggles*pin.EnergyPJ) + float64(in.loadCost*pin.LoadPF)
	if p.perShare == 0 {
		return cost
	}
	share := 0.0
	for i := range pin.Links {
		link := &pin.Links[i]
		from := link.From & 1
		share += p.graph.RoughShare(in.soft[from] + float64(link.DelayPerSlew*in.slew[from]) + (link.PathNS.At(out.loadPF) + out.tail[link.To&1]))
	}
	return cost + float64(p.perShare*share)
}

func arrivalOver(link *catalog.Link, in *signal, loadPF float64) float64 {
	return in.soft[link.From&1] + link.DelayNS.At(loadPF) + float64(link.DelayPerSlew*in.slew[link.From&1])
}
