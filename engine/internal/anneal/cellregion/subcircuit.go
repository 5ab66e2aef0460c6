package cellregion

import (
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/internal/sta/glitch"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
)

// surroundings is what the subcircuits of a plan have to know of the rest of the netlist.
type surroundings struct {
	*Plan
	deadlineNS   float64
	values       [cellgraph.Lanes][][2]block.Block // by net
	cuts         []timing.Cut                      // by net
	rules        []delay.Limits                    // by net
	readOn       []bool                            // by net: a box, or a gate of another part or of none, reads it
	hasReader    []bool                            // by net; a cell of several outputs may drive one that has none
	readingParts []int32                           // by net: how many have it for a source
	ends         map[netlist.Net][]*timing.Endpoint
}

// Subcircuits returns the subcircuit of each part. A path through several parts shares its
// slack among them, in proportion to the time that it spends in each.
func (p *Plan) Subcircuits(samples activity.Samples, deadlineNS float64) []cellgraph.Subcircuit {
	n := p.netlist
	s := surroundings{Plan: p, deadlineNS: deadlineNS, ends: map[netlist.Net][]*timing.Endpoint{}}
	parallel.Together(func() {
		s.cuts, s.rules = p.analysis.Cuts(deadlineNS), p.analysis.Rules()
		s.readOn, s.hasReader = p.readAcross(), netsWithReaders(n)
	}, func() {
		circuit := glitch.Prepare(n, glitch.Untimed)
		for lane := range s.values {
			s.values[lane] = circuit.Settle(samples, lane)
		}
	})
	s.readingParts = make([]int32, n.NumNets())
	for _, at := range p.parts {
		for _, net := range at.sources {
			s.readingParts[net]++
		}
	}
	for _, box := range n.Kept {
		for _, out := range box.Out {
			if out != netlist.Open {
				s.markRead(p.analysis.Driver(out).Nets)
			}
		}
	}
	for i, end := range p.analysis.Endpoints {
		s.ends[end.Net] = append(s.ends[end.Net], &p.analysis.Endpoints[i])
	}
	subcircuits := make([]cellgraph.Subcircuit, len(p.parts))
	parallel.For(len(subcircuits), func(i int) { subcircuits[i] = s.subcircuit(&p.parts[i]) })
	return subcircuits
}

func netsWithReaders(n *netlist.Netlist) []bool {
	read := make([]bool, n.NumNets())
	nets := slices.Collect(n.Endpoints())
	for _, gate := range n.Gates {
		nets = append(nets, gate.In...)
	}
	for _, net := range nets {
		if net != netlist.Open {
			read[net] = true
		}
	}
	return read
}

func (s *surroundings) markRead(nets []netlist.Net) {
	for _, net := range nets {
		if net != netlist.Open {
			s.readOn[net] = true
		}
	}
}

func (s *surroundings) subcircuit(at *part) cellgraph.Subcircuit {
	var subcircuit cellgraph.Subcircuit
	ids := map[netlist.Net]cellgraph.ID{netlist.Zero: cellgraph.Zero, netlist.One: cellgraph.One}
	for i, net := range at.sources {
		ids[net] = cellgraph.FirstSource + cellgraph.ID(i)
	}
	loads := map[netlist.Net]delay.Load{} // from within the part
	firstGate := cellgraph.FirstSource + cellgraph.ID(len(at.sources)+len(at.sinks))
	at.origins = at.origins[:0]
	add := func(index int32, output int, gate cellgraph.Gate) cellgraph.ID {
		gate.Model = s.catalog.Model(s.netlist.Gates[index].Cell, output)
		subcircuit.Gates, at.origins = append(subcircuit.Gates, gate), append(at.origins, origin{index, output})
		return firstGate + cellgraph.ID(len(subcircuit.Gates)-1)
	}
	for _, index := range at.gates {
		instance := &s.netlist.Gates[index]
		var gate cellgraph.Gate
		for pin, net := range instance.In {
			gate.In[pin] = ids[net]
			load := loads[net]
			load.Add(s.analysis.PinLoad(&instance.Cell.Inputs[pin]), 1)
			loads[net] = load
		}
		if len(instance.Out) > 1 {
			gate.In[len(instance.In)] = add(index, catalog.Body, gate)
		}
		for output, net := range instance.Out {
			if net != netlist.Open && s.hasReader[net] {
				ids[net] = add(index, output, gate)
			}
		}
	}
	for _, net := range at.sources {
		subcircuit.Sources = append(subcircuit.Sources, s.source(net, loads[net]))
	}
	for _, net := range at.sinks {
		subcircuit.Sinks = append(subcircuit.Sinks, s.sink(net, ids[net], loads[net]))
	}
	if s.analysis.Constraints != nil || s.analysis.Wires != nil {
		subcircuit.Nets = s.nets(at, loads)
	}
	return subcircuit
}

// nets gives each gate its net's rules, and the wire that neither its readers nor a sink count.
func (s *surroundings) nets(at *part, inner map[netlist.Net]delay.Load) []cellgraph.Net {
	nets := make([]cellgraph.Net, len(at.origins))
	for i, from := range at.origins {
		if from.output == catalog.Body {
			continue
		}
		net := s.netlist.Gates[from.gate].Out[from.output]
		nets[i].Rules = s.rules[net]
		if _, isSink := slices.BinarySearch(at.sinks, net); !isSink {
			nets[i].Wire = s.analysis.Nets[net].Load
			nets[i].Wire.Add(inner[net], -1)
		}
	}
	return nets
}

// leeway is how the timing of a net follows its load, and how much more that may be.
type leeway struct {
	arrivalPerPF, slewPerPF [2]float64
	roomPF                  float64 // below 0 if it is past a limit
}

func (s *surroundings) leewayOf(net netlist.Net) (l leeway) {
	const probePF = 0.002
	now, by := s.analysis.Nets[net], s.analysis.Driver(net)
	heavier, limits := now, delay.Limits{LoadPF: math.Inf(1), SlewNS: math.Inf(1)}.Within(s.rules[net])
	if by.Model != nil {
		heavier.Add(delay.Lumped(probePF), 1)
		timer := delay.Timer{In: by.Signals}
		timer.Time(by.Model, &heavier)
		limits = limits.Within(by.Model.Limits)
	}
	l.roomPF = limits.LoadPF - max(now.EdgeLoadPF[0], now.EdgeLoadPF[1])
	for edge := range 2 {
		l.arrivalPerPF[edge], l.slewPerPF[edge] = (heavier.Arrival[edge]-now.Arrival[edge])/probePF, (heavier.Slew[edge]-now.Slew[edge])/probePF
		if l.slewPerPF[edge] > 0 {
			l.roomPF = min(l.roomPF, (limits.SlewNS-now.Slew[edge])/l.slewPerPF[edge])
		}
	}
	return l
}

// growth shares the room of a net that one part drives and others read. Its
// driver may get weaker by this factor, and its load greater by as much.
func (s *surroundings) growth(net netlist.Net, roomPF float64) float64 {
	return math.Sqrt(1 + roomPF/max(s.analysis.Nets[net].LoadPF, leastPF))
}

const leastPF = 1e-4

func (s *surroundings) source(net netlist.Net, inner delay.Load) cellgraph.Source {
	source := cellgraph.Source{LaterNS: s.cuts[net].LaterNS, SwitchNS: s.cuts[net].SwitchNS}
	for lane := range source.Values {
		source.Values[lane] = s.values[lane][net]
	}
	now, l := s.analysis.Nets[net], s.leewayOf(net)
	for edge, loadPF := range inner.EdgeLoadPF {
		line := func(figure, perPF float64) catalog.Line {
			return catalog.Line{Unloaded: figure - float64(perPF*loadPF), PerPF: perPF}
		}
		source.Arrival[edge], source.Slew[edge] = line(now.Arrival[edge]+s.cuts[net].LaterNS, l.arrivalPerPF[edge]), line(now.Slew[edge], l.slewPerPF[edge])
	}
	roomPF, roomFanout := l.roomPF, s.rules[net].Fanout-now.Fanout
	if s.driverPart(net) != outside {
		roomFanout = min(roomFanout, 0)
		if roomPF > 0 {
			roomPF = max(now.LoadPF, leastPF) * (s.growth(net, roomPF) - 1)
		}
	}
	ours := func(room float64) float64 { return min(room, room/float64(s.readingParts[net])) }
	source.Limits.LoadPF = max(leastPF, max(inner.EdgeLoadPF[0], inner.EdgeLoadPF[1])+ours(roomPF))
	if s.rules[net].Fanout > 0 {
		source.Limits.Fanout = max(1, inner.Fanout+ours(roomFanout))
	}
	return source
}

func (s *surroundings) sink(net netlist.Net, from cellgraph.ID, inner delay.Load) cellgraph.Sink {
	const probeNS, roundingNS = 0.01, 1e-9
	now := s.analysis.Nets[net]
	sink := cellgraph.Sink{From: from, Load: now.Load, PinSlewNS: s.rules[net].SlewNS}
	sink.Load.Add(inner, -1)
	if s.readingParts[net] > 0 {
		if room := s.leewayOf(net).roomPF; room > 0 {
			sink.MaxSlewNS = max(now.Slew[0], now.Slew[1]) * s.growth(net, room)
		}
	}
	sink.EnergyPJ = sink.Load.LoadPF * s.catalog.EnergyPerPF
	for edge, slew := range now.Slew {
		tail, perSlew := delay.Never, 0.0
		if s.readOn[net] {
			tail, perSlew = s.cuts[net].TailNS[edge], delay.PerSlew
		}
		for _, end := range s.ends[net] {
			if setup := end.Tail(cells.Edge(edge), slew); setup > tail {
				tail, perSlew = setup, (end.Tail(cells.Edge(edge), slew+probeNS)-setup)/probeNS
			}
		}
		sink.TailNS[edge], sink.TailPerSlew[edge] = tail-float64(perSlew*slew), perSlew
		if s.readOn[net] {
			sink.SpareNS[edge] = max(0, tail-max(delay.Never, -s.cuts[net].RequiredNS[edge]))
		}
		sink.Late = sink.Late || now.Arrival[edge]+tail > s.deadlineNS+roundingNS
	}
	return sink
}
