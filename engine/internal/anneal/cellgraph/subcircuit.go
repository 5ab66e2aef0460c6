package cellgraph

import (
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/delay"
)

// Subcircuit is a piece of logic, with all that is known of what lies around it.
// Its nodes are numbered as a Graph's are.
type Subcircuit struct {
	Sources []Source
	Sinks   []Sink
	Gates   []Gate // each after its inputs
	Nets    []Net  // by Gates; may be nil
}

// Net is what holds for the net of one gate, for as long as that gate is there.
type Net struct {
	Wire  delay.Load // beyond what its readers count
	Rules delay.Limits
}

// Source is a signal from outside. Its timing follows the load that the subcircuit puts on it.
type Source struct {
	Arrival, Slew [2]catalog.Line // by edge
	Limits        delay.Limits
	LaterNS       float64 // the part of Arrival that is only room for the logic before
	SwitchNS      float64 // when it toggles, as a rule
	Values        Values
}

// Sink is a use of a signal outside.
type Sink struct {
	From     ID
	Load     delay.Load
	EnergyPJ float64
	// A path ends at the arrival of an edge, plus its TailNS, plus TailPerSlew times its slew.
	TailNS, TailPerSlew [2]float64
	SpareNS             [2]float64 // the part of TailNS that is only room for the logic behind
	MaxSlewNS           float64    // 0 for no limit but its driver's
	PinSlewNS           float64    // the limit of the pins that it stands for; 0 for none
	Late                bool       // from the start; the others are not to be made late for its sake
}

// Setting says what counts, and what is forbidden.
type Setting struct {
	Catalog      *catalog.Catalog
	FrequencyMHz float64
	InputSlewNS  float64 // of the constants

	Weights     anneal.Weights // of a unit of area, a µW and a ns
	SoftnessNS  float64        // a path that is shorter by this counts 1/e as much
	ElsewhereNS float64        // the delay of the logic outside, beside which short paths count little
	DeadlineNS  float64
	TickNS      float64 // of the timed simulation
	Reach       int     // how many gates beyond an edit it simulates; none at all if negative
	// An edit that passes is followed through FarReach gates more, if the glitches beyond those could cost more than Doubt.
	FarReach int
	Doubt    float64
	// Lending is the share of a gate's cost that Credit lends towards its removal.
	Lending float64

	// An edit may not take a figure over its limit, or further over it. The
	// limits on area and power are the figures at Load plus these rooms. The
	// library's limits on slews and loads always hold.
	AreaRoom, PowerRoomUW float64
	KeepDeadline          bool
	Rules                 delay.Limits // of the nets of new gates
}

// Load makes the graph that of a subcircuit.
func (g *Graph) Load(circuit *Subcircuit, setting Setting) {
	const spareGates = 64
	g.Setting, g.sources, g.sinks, g.Work = setting, circuit.Sources, circuit.Sinks, 0
	g.nets, g.perSoftness, g.untold.hasMirror = circuit.Nets, 1/setting.SoftnessNS, false
	g.firstSink = FirstSource + ID(len(circuit.Sources))
	g.firstGate = g.firstSink + ID(len(circuit.Sinks))
	used := int(g.firstGate) + len(circuit.Gates)
	g.resize(used + len(circuit.Gates)/2 + spareGates)
	for id := ID(len(g.Nodes)) - 1; id >= ID(used); id-- {
		g.free = append(g.free, id)
	}
	for i, gate := range circuit.Gates {
		id := g.firstGate + ID(i)
		g.Nodes[id].Gate, g.Nodes[id].Origin = gate, int32(i)
		g.Nodes[id].Add(g.netOf(&g.Nodes[id]).Wire, 1)
		g.attach(id)
		g.enlist(id)
	}
	models, pins := make([]catalog.Model, len(circuit.Sinks)), make([]catalog.Pin, len(circuit.Sinks))
	for i, sink := range circuit.Sinks {
		pins[i], models[i].Pins = catalog.Pin{Load: sink.Load, EnergyPJ: sink.EnergyPJ, MaxSlewNS: sink.PinSlewNS}, pins[i:i+1]
		id := g.firstSink + ID(i)
		g.Nodes[id].Model, g.Nodes[id].In[0] = &models[i], sink.From
		g.attach(id)
	}
	g.loadValues()
	g.Refresh()
	g.AreaRoom += g.totals.Area
	g.PowerRoomUW += g.totals.PowerUW
}

func (g *Graph) netOf(n *Node) Net {
	if g.nets == nil || n.Origin == None {
		return Net{Rules: g.Rules}
	}
	return g.nets[n.Origin]
}

func (g *Graph) resize(nodes int) {
	g.Nodes = slices.Grow(g.Nodes[:0], nodes)[:nodes]
	g.values = slices.Grow(g.values[:0], nodes)[:nodes]
	g.waves = slices.Grow(g.waves[:0], nodes)[:nodes]
	for id := range g.Nodes {
		g.Nodes[id] = Node{Readers: g.Nodes[id].Readers[:0], Origin: None}
		g.waves[id].reset()
	}
	g.gates, g.free = g.gates[:0], g.free[:0]
	g.queue.Reset(g)
}

func (g *Graph) attach(id ID) {
	n := &g.Nodes[id]
	g.connect(id)
	g.load(n, 1)
	n.Level = g.levelAbove(n)
}

// Refresh works everything out anew, glitches included.
func (g *Graph) Refresh() {
	for id := range g.firstSink {
		g.time(id)
	}
	for _, id := range g.Sorted() {
		g.Nodes[id].Level = g.levelAbove(&g.Nodes[id])
		g.attributeToggles(id)
		g.time(id)
		g.updateWave(id, &g.Nodes[id].Gate, &g.Nodes[id].State)
	}
	for id := g.firstSink; id < g.firstGate; id++ {
		g.Nodes[id].Level = g.levelAbove(&g.Nodes[id])
		g.time(id)
	}
	g.sum()
	g.updateDownstream()
}

// Result is what has become of a subcircuit's gates.
type Result struct {
	Gates   []Gate  // each after its inputs, and numbered as the subcircuit's were
	Origins []int32 // for each, its index in the subcircuit's Gates, or None
	Sinks   []ID    // what each sink reads
}

// Result returns the network as it is now.
func (g *Graph) Result() Result {
	ids := make([]ID, len(g.Nodes))
	for id := range g.firstGate {
		ids[id] = id
	}
	r := Result{Gates: make([]Gate, len(g.gates)), Origins: make([]int32, len(g.gates)), Sinks: make([]ID, len(g.sinks))}
	for i, id := range g.Sorted() {
		ids[id], r.Gates[i], r.Origins[i] = g.firstGate+ID(i), g.Nodes[id].Gate, g.Nodes[id].Origin
		for pin, in := range r.Gates[i].Inputs() {
			r.Gates[i].In[pin] = ids[in]
		}
	}
	for i := range r.Sinks {
		r.Sinks[i] = ids[g.Nodes[g.firstSink+ID(i)].In[0]]
	}
	return r
}
