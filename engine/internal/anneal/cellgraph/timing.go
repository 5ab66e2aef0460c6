package cellgraph

import (
	"math"

	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/internal/sta/delay"
)

// idleTicks is the delay from a pin that has no effect, so that it sets no inertia.
const idleTicks = 1 << 20

// time times a node afresh, from its load and the slews at its pins.
func (g *Graph) time(id ID) {
	n := &g.Nodes[id]
	n.grain = 0
	switch {
	case id >= g.firstGate:
		g.timeGate(n)
		g.updateArrivals(n)
	case id >= g.firstSink:
		sink, from := &g.sinks[id-g.firstSink], &g.Nodes[n.In[0]]
		rise, fall := sink.TailNS[0]+float64(sink.TailPerSlew[0]*from.Slew[0]), sink.TailNS[1]+float64(sink.TailPerSlew[1]*from.Slew[1])
		n.Arrival[0] = delay.Larger(from.Arrival[0]+rise, from.Arrival[1]+fall)
		rise, fall = rise-sink.SpareNS[0], fall-sink.SpareNS[1]
		n.Soft[0] = softMax(from.Soft[0]+rise, from.Soft[1]+fall, g.SoftnessNS, g.perSoftness)
		n.delays[0], n.delays[1] = float32(rise), float32(fall)
		limits := delay.Limits{SlewNS: sink.MaxSlewNS}
		n.overload = limits.Excess(&from.Net, 1)
	case id >= FirstSource:
		source := &g.sources[id-FirstSource]
		for edge := range n.Arrival {
			n.Arrival[edge], n.Slew[edge] = source.Arrival[edge].At(n.EdgeLoadPF[edge]), source.Slew[edge].At(n.EdgeLoadPF[edge])
			n.Soft[edge] = n.Arrival[edge] - source.LaterNS
		}
		n.overload = source.Limits.Excess(&n.Net, usable) + g.excessAtReaders(n)
	default:
		n.Slew = [2]float64{g.InputSlewNS, g.InputSlewNS}
	}
}

// usable is the share of a limit that a net may use. The rest is for the changes that go no further.
const usable = 0.999

// excessAtReaders returns the share by which a node's slew passes the limits of the pins that read it.
func (g *Graph) excessAtReaders(n *Node) float64 {
	if delay.Larger(n.Slew[0], n.Slew[1]) <= usable*g.Catalog.SafeSlewNS {
		return 0
	}
	var limits delay.Limits
	for _, e := range n.Readers {
		limits = limits.Within(delay.Limits{SlewNS: g.Nodes[e.Reader()].Model.Pins[e.Pin()].MaxSlewNS})
	}
	return limits.Excess(&n.Net, usable)
}

// readInputs gives the timer the signals at a gate's pins.
func (g *Graph) readInputs(n *Node) {
	g.timer.In = g.timer.In[:0]
	for _, in := range n.Inputs() {
		g.timer.In = append(g.timer.In, g.Nodes[in].Signal)
	}
}

func (g *Graph) timeGate(n *Node) {
	m := n.Model
	g.readInputs(n)
	g.timer.Time(m.Tables, &n.Net)
	stages, inside := g.timer.Stages, 0.0
	for i := range stages {
		n.delays[i] = float32(stages[i].Delay)
	}
	for i := range m.Pins {
		pin, delays, energies := &m.Pins[i], 0.0, 0.0
		for k := range pin.Links {
			delays, energies = delays+stages[k].Delay, energies+stages[k].Energy
		}
		share := 1 / float64(max(1, len(pin.Links)))
		stages, inside = stages[len(pin.Links):], inside+float64(energies*share*float64(n.causes[i]))
		n.ticks[i] = timed.Ticks(delays*share, g.TickNS)
		if pin.Sensitivity == 0 {
			n.ticks[i] = idleTicks
		}
	}
	n.InsidePJ, n.overload = inside, m.Tables.Limits.Excess(&n.Net, usable)+g.excessAtReaders(n)
	if g.nets != nil {
		rules := g.netOf(n).Rules
		n.overload += rules.Excess(&n.Net, usable)
	}
	g.Work += workPerArc * int64(len(m.Links))
}

// updateArrivals gives a gate its true and its soft arrivals, from the delays that it has kept.
func (g *Graph) updateArrivals(n *Node) {
	arrival, soft := [2]float64{never, never}, [2]float64{never, never}
	softness, perSoftness, links := g.SoftnessNS, g.perSoftness, n.Model.Links
	for i := range links {
		link := &links[i]
		from, taken, to := &g.Nodes[n.In[link.Pin]], float64(n.delays[i]), link.To&1
		arrival[to] = max(arrival[to], from.Arrival[link.From&1]+taken)
		soft[to] = softMax(soft[to], from.Soft[link.From&1]+taken, softness, perSoftness)
	}
	n.Arrival, n.Soft = arrival, soft
	g.Work += workPerLink * int64(len(links))
}

// timeEdited times the gates that the edit has changed or loaded, and none after them.
func (g *Graph) timeEdited() {
	g.queueRewired()
	for id := g.queue.Pop(); id != None; id = g.queue.Pop() {
		n, was := &g.Nodes[id], g.save(id)
		g.time(id)
		g.roundSlew(n, was)
	}
}

func (g *Graph) queueRewired() {
	for i := range g.journal.records {
		if r := &g.journal.records[i]; r.rewired && !g.IsFree(r.id) {
			g.queue.Push(r.id)
		}
	}
}

// leastDelayCost follows timeEdited, and returns about the least that updateTiming could add to the edit's cost.
func (g *Graph) leastDelayCost() float64 {
	const trusted = 0.4 // of a loss, since a path through two of these gates counts twice
	more := 0.0
	for i := 0; i < len(g.journal.records) && g.Weights.Delay > 0; i++ {
		r := &g.journal.records[i]
		n := &g.Nodes[r.id]
		if !r.rewired || g.IsSink(r.id) || g.IsGate(r.id) && (r.Model == nil || n.Model == nil) {
			continue
		}
		change := 0.0
		for edge, tail := range n.Tail {
			change += g.RoughShare(n.Soft[edge]+tail+float64(delay.PerSlew*(n.Slew[edge]-r.Slew[edge]))) - g.RoughShare(r.Soft[edge]+tail)
		}
		if change > 0 {
			change = float64(trusted * min(1, change))
		}
		more += change
	}
	return float64(g.Weights.Delay * g.SoftnessNS * more)
}

// updateTiming follows timeEdited, and carries the edit's changes of timing forward.
func (g *Graph) updateTiming() {
	g.queueRewired()
	for id := g.queue.Pop(); id != None; id = g.queue.Pop() {
		n, was := &g.Nodes[id], g.save(id)
		slewSeen := n.Slew // by the readers that timeEdited has timed
		if was.reloaded || !g.IsGate(id) {
			g.time(id)
		} else {
			g.updateArrivals(n)
		}
		switch grain := g.roundSlew(n, was); {
		case n.Slew != was.Slew || n.Slew != slewSeen:
			for _, e := range n.Readers {
				reader := g.save(e.Reader())
				reader.reloaded = reader.reloaded || !reader.rewired || n.Slew != slewSeen
			}
			g.queue.PushReaders(id)
		case apart(n.Arrival, was.Arrival, grain) || apart(n.Soft, was.Soft, grain):
			g.queue.PushReaders(id)
		case !g.IsSink(id):
			n.Arrival, n.Soft = was.Arrival, was.Soft
		}
	}
}

// roundSlew takes back a change of slew that is too small to carry on, and returns the grain of the
// node's arrival. What the readers have seen stays, so that small changes add up.
func (g *Graph) roundSlew(n *Node, was *record) (grain float64) {
	grain = leastGrain * g.SoftnessNS
	if !was.edited {
		grain = g.grainOf(n)
	}
	n.grain = max(n.grain, float32(grain))
	if !apart(n.Slew, was.Slew, g.slewGrain(grain)) {
		n.Slew = was.Slew
	}
	return grain
}

// leastGrain is the share of the softness by which an arrival may be out of date, on any path.
const leastGrain = 0.002

// grainOf returns the change of a node's arrival that is too small to carry on. It grows with the node's slack.
func (g *Graph) grainOf(n *Node) float64 {
	const shareOfSlack, nearlyCritical = 0.1, 2 // times the softness
	path := delay.Larger(0, delay.Larger(n.Soft[0]+n.Tail[0], n.Soft[1]+n.Tail[1]))
	slack := g.totals.SoftDelayNS - path - float64(nearlyCritical*g.SoftnessNS)
	return delay.Larger(leastGrain*g.SoftnessNS, shareOfSlack*slack)
}

// slewGrain stays small at any slack, since a slew also has a limit, and costs energy.
func (g *Graph) slewGrain(grain float64) float64 {
	const least, perArrival, mostTicks = 0.05, 3, 2
	return delay.Larger(least*g.SoftnessNS, min(perArrival*grain, mostTicks*g.TickNS))
}

// retime brings all timing up to date, since the slack that excused a stale arrival may have gone.
func (g *Graph) retime() {
	for id := range g.firstSink {
		g.time(id)
	}
	for _, id := range g.Sorted() {
		g.time(id)
	}
	for id := g.firstSink; id < g.firstGate; id++ {
		g.time(id)
	}
}

func apart(a, b [2]float64, grain float64) bool {
	return math.Abs(a[0]-b[0]) > grain || math.Abs(a[1]-b[1]) > grain
}

// never is the time of an edge that no path causes, or that leads nowhere.
const never = delay.Never

// Exp is math.Exp to four digits, and stays finite.
func Exp(x float64) float64 {
	const most, bias = 200, 1023
	if x < -most {
		return 0
	} else if x > most {
		x = most
	}
	x = float64(x*math.Log2E) + bias
	whole := int64(x)
	part := x - float64(whole)
	return math.Float64frombits(uint64(whole)<<52) * (1 + float64(part*(0.695502+float64(part*(0.226270+float64(part*0.078228))))))
}

// softMax returns the length of one path that counts as much as two of lengths
// a and b. It is near softness × ln(exp(a/softness) + exp(b/softness)).
func softMax(a, b, softness, perSoftness float64) float64 {
	const fade = 1 / (8 * math.Ln2) // gives the right value and slope at a = b
	gap := math.Abs(a - b)
	near := 1 - float64(gap*perSoftness*fade)
	near = (near + math.Abs(near)) / 2
	near *= near
	return float64((a+b+gap)/2) + float64(softness*math.Ln2*near*near)
}
