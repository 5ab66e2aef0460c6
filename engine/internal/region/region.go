// Package region cuts a large AIG into parts that can be optimised at the
// same time, and joins the results.
//
// A part is a run of ANDs in depth-first order. No path leaves such a run and
// comes back, so each part can keep its function with no regard to the others.
// Each gets a share of the slack too, and whatever the parts do within their
// shares, the whole meets its deadline.
package region

import (
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/internal/priced"
	"aigsh/engine/internal/random"
	"aigsh/engine/ports"
)

// Plan is a network cut into parts.
type Plan struct {
	Net      *aig.Network // the same logic, in the order that was cut
	starts   []aig.ID     // the first AND of each part, and the end of the last
	crossing []crossing   // by ID
	softTail []float64    // by ID: from the crossing literal on, outside its part
	timing   priced.Timing
	deadline float64
}

// crossing describes the readers that a node has outside its own part.
type crossing struct {
	readers int32
	plain   bool // one of them reads it without inversion
}

// Part is one part as a network of its own.
type Part struct {
	Net     *aig.Network
	Inputs  []aig.Lit // in the plan's network, for each source
	Outputs []aig.Lit // likewise, for each sink
	Setting priced.Setting
}

// Split cuts net into that many parts of about equal size, at places that rng
// chooses. net must meet the deadline, which may be infinite.
func Split(net *aig.Network, parts int, delays priced.Delays, deadline float64, rng *random.Source) *Plan {
	net = reorder(net, rng.IntN(len(net.Sinks())))
	p := &Plan{Net: net, deadline: deadline, crossing: make([]crossing, net.Len())}
	p.starts = append(p.starts, net.FirstAnd())
	for i := 1; i < parts; i++ {
		const jitter = 0.1
		share := (float64(i) + jitter*(rng.Float64()-0.5)) / float64(parts)
		p.starts = append(p.starts, net.FirstAnd()+aig.ID(share*float64(net.NumAnds())))
	}
	p.starts = append(p.starts, aig.ID(net.Len()))

	load := net.FanoutCounts()
	order := make([]aig.ID, 0, net.NumAnds())
	for id := range net.Ands() {
		order = append(order, id)
	}
	p.timing.Prepare(delays, net.Len())
	p.timing.Analyze(order, net.FaninTable(), load, net.Sinks(), priced.WholeSetting(net, deadline))
	p.findCrossings(load)
	return p
}

// reorder renumbers the ANDs depth first, beginning at the given sink.
func reorder(net *aig.Network, firstSink int) *aig.Network {
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	moved := make([]aig.Lit, net.Len())
	copy(moved[1:], b.Sources())
	waiting := func(lit aig.Lit) bool { return net.IsAnd(lit.Node()) && moved[lit.Node()] == aig.False }
	var stack []aig.ID
	for i, sinks := 0, net.Sinks(); i < len(sinks); i++ {
		if sink := sinks[(firstSink+i)%len(sinks)]; waiting(sink) {
			stack = append(stack, sink.Node())
		}
		for len(stack) > 0 {
			id := stack[len(stack)-1]
			switch x, y := net.Fanins(id); {
			case waiting(x):
				stack = append(stack, x.Node())
			case waiting(y):
				stack = append(stack, y.Node())
			default:
				moved[id], stack = b.Append(x.Map(moved), y.Map(moved)), stack[:len(stack)-1]
			}
		}
	}
	return b.FinishWhole(net.Boundary, aig.MapAll(net.Sinks(), moved))
}

func (p *Plan) findCrossings(load []int32) {
	t := &p.timing
	if t.Softness > 0 {
		p.softTail = make([]float64, p.Net.Len())
	}
	cross := func(lit aig.Lit, reader aig.ID) {
		c := &p.crossing[lit.Node()]
		if t.Softness > 0 {
			tail := t.Inversion(lit)
			if reader != 0 {
				tail += t.SoftTail[reader] + t.Gate(load[reader])
			}
			if c.readers > 0 {
				tail = t.SoftMax(tail, p.softTail[lit.Node()])
			}
			p.softTail[lit.Node()] = tail
		}
		c.readers++
		c.plain = c.plain || !lit.Inverted()
	}
	for part := range p.Len() {
		for id := p.starts[part]; id < p.starts[part+1]; id++ {
			for _, fanin := range p.Net.FaninTable()[id] {
				if fanin.Node() < p.starts[part] {
					cross(fanin, id)
				}
			}
		}
	}
	for _, sink := range p.Net.Sinks() {
		cross(sink, 0)
	}
}

// Len returns the number of parts.
func (p *Plan) Len() int { return len(p.starts) - 1 }

// Crosses reports whether some part may have a node among its Inputs.
func (p *Plan) Crosses(id aig.ID) bool { return p.crossing[id].readers > 0 }

// crossingLit returns the literal that stands for a node between the parts:
// one that is in use, so that both sides count its inverter alike.
func (p *Plan) crossingLit(id aig.ID) aig.Lit {
	return id.Lit().NotIf(p.Net.IsAnd(id) && !p.crossing[id].plain)
}

// contract returns the time by which a node's crossing literal arrives, even
// if each part that reads it adds spare more readers, and what those could
// take of that time. Each path's slack is shared out in proportion to delay.
func (p *Plan) contract(id aig.ID) (arrival, reserve float64, spare int32) {
	const maxSpare = 8
	t := &p.timing
	if !p.Net.IsAnd(id) {
		return 0, 0, 0
	}
	if math.IsInf(p.deadline, 1) {
		return t.AtPin(p.crossingLit(id)), 0, 0
	}
	stretch := max(1, p.deadline/(t.Arrival[id]+p.deadline-t.Required[id]))
	perSpare := t.Fanout * float64(p.crossing[id].readers)
	spare = int32(min(maxSpare, (stretch-1)*t.And/2/max(perSpare, math.SmallestNonzeroFloat64)))
	return stretch*t.Arrival[id] + t.Inversion(p.crossingLit(id)), perSpare * float64(spare), spare
}

// Part returns part i. It may be called from several goroutines.
func (p *Plan) Part(i int) Part {
	first, end := p.starts[i], p.starts[i+1]
	part := Part{Setting: priced.Setting{SoftDelay: p.timing.SoftDelay}}
	sourceOf, loads := map[aig.ID]int{}, []int32{}
	for _, pair := range p.Net.FaninTable()[first:end] {
		for _, fanin := range pair {
			if id := fanin.Node(); id < first && id != 0 {
				if _, known := sourceOf[id]; !known {
					sourceOf[id], loads = len(loads), append(loads, 0)
					part.Inputs = append(part.Inputs, p.crossingLit(id))
				}
				loads[sourceOf[id]]++
			}
		}
	}
	for source, lit := range part.Inputs {
		part.Setting.Sources = append(part.Setting.Sources, p.sourceSetting(lit, loads[source]))
	}

	b := aig.NewBuilder(len(part.Inputs), int(end-first))
	local := func(lit aig.Lit) aig.Lit {
		switch id := lit.Node(); {
		case id >= first:
			return lit - first.Lit() + b.Source(len(part.Inputs))
		case id != 0:
			return b.Source(sourceOf[id]) ^ (lit^p.crossingLit(id))&1
		}
		return lit
	}
	var sinks []aig.Lit
	for id := first; id < end; id++ {
		x, y := p.Net.Fanins(id)
		if b.Append(local(x), local(y)); p.Crosses(id) {
			lit := p.crossingLit(id)
			part.Outputs, sinks = append(part.Outputs, lit), append(sinks, local(lit))
			part.Setting.Sinks = append(part.Setting.Sinks, p.sinkSetting(lit))
		}
	}
	part.Net = b.FinishWhole(ports.Boundary{Inputs: make([]string, len(part.Inputs)), Outputs: make([]string, len(sinks))}, sinks)
	return part
}

func (p *Plan) sourceSetting(lit aig.Lit, load int32) priced.SourceSetting {
	t := &p.timing
	arrival, _, spare := p.contract(lit.Node())
	setting := priced.SourceSetting{Arrival: arrival, Driven: p.Net.IsAnd(lit.Node())}
	if setting.Driven && !math.IsInf(p.deadline, 1) {
		setting.MaxLoad = load + spare
	}
	if t.Softness > 0 {
		setting.SoftArrival = t.SoftArrival[lit.Node()] + t.Inversion(lit)
	}
	return setting
}

func (p *Plan) sinkSetting(lit aig.Lit) priced.SinkSetting {
	setting := priced.SinkSetting{Readers: p.crossing[lit.Node()].readers, Deadline: p.deadline}
	if arrival, reserve, _ := p.contract(lit.Node()); !math.IsInf(p.deadline, 1) {
		setting.Deadline = arrival - reserve
	}
	if p.timing.Softness > 0 {
		setting.SoftTail = p.softTail[lit.Node()] - p.timing.Inversion(lit)
	}
	return setting
}

// Join returns the network made of the parts, each with a new Net or its old one.
func (p *Plan) Join(parts []Part) *aig.Network {
	b := aig.NewBuilder(p.Net.NumSources(), p.Net.NumAnds())
	moved := make([]aig.Lit, p.Net.Len())
	copy(moved[1:], b.Sources())
	var local []aig.Lit
	for _, part := range parts {
		local = append(local[:0], aig.False)
		for _, input := range part.Inputs {
			local = append(local, input.Map(moved))
		}
		for id := range part.Net.Ands() {
			x, y := part.Net.Fanins(id)
			local = append(local, b.Append(x.Map(local), y.Map(local)))
		}
		for i, output := range part.Outputs {
			moved[output.Node()] = part.Net.Sinks()[i].Map(local) ^ output&1
		}
	}
	return b.Finish(p.Net.Boundary, aig.MapAll(p.Net.Sinks(), moved))
}
