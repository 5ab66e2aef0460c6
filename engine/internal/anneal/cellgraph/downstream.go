package cellgraph

import (
	"math"
	"slices"

	"aigsh/engine/internal/sta/delay"
)

// Downstream is what follows from all that lies after a node. It serves to guess
// what an edit would cost, and may be a few edits old.
type Downstream struct {
	Tail     [2]float64 // the soft length of the paths from here on, by edge
	LoadCost float64    // of a pF more, beyond the charging of it
	GlitchPJ float64    // what a glitch causes beyond the node's own net
	Critical float64    // the share of the soft delay that runs through here
}

const (
	// survival is the share of extra glitches that a reader passes on, next to its other toggles.
	survival = 0.7
	// Downstream is worked out anew each time that so many edits for each gate have been kept.
	commitsPerGate = 0.25
)

func (g *Graph) updateDownstream() {
	for _, id := range slices.Backward(g.Sorted()) {
		g.lookDownstream(id)
	}
	for id := FirstSource; id < g.firstSink; id++ {
		g.lookDownstream(id)
	}
	g.commits = 0
}

// patchDownstream sees to the gates of an edit that has been kept.
func (g *Graph) patchDownstream() {
	g.commits++
	if float64(g.commits) > commitsPerGate*float64(len(g.gates)) {
		g.retime()
		g.sum()
		g.updateDownstream()
		return
	}
	for _, id := range slices.Backward(g.journal.edited) {
		if g.IsGate(id) && g.Nodes[id].Model != nil {
			g.lookDownstream(id)
		}
	}
}

func (g *Graph) lookDownstream(id ID) {
	n, softness, perSoftness := &g.Nodes[id], g.SoftnessNS, g.perSoftness
	o := Downstream{Tail: [2]float64{never, never}}
	for _, e := range n.Readers {
		reader := &g.Nodes[e.Reader()]
		if g.IsSink(e.Reader()) {
			for edge, tail := range o.Tail {
				o.Tail[edge] = softMax(tail, float64(reader.delays[edge]), softness, perSoftness)
			}
			continue
		}
		for i := range reader.Model.Links {
			if link := &reader.Model.Links[i]; int(link.Pin) == e.Pin() {
				o.Tail[link.From] = softMax(o.Tail[link.From], float64(reader.delays[i])+reader.Tail[link.To], softness, perSoftness)
			}
		}
		if n.Toggles() > 0 {
			passed := min(1, float64(reader.causes[e.Pin()])*reader.Toggles()/n.Toggles())
			o.GlitchPJ += float64(survival * passed * (reader.ReadersPJ + reader.InsidePJ + reader.GlitchPJ))
		}
	}
	var perPF [2]float64
	if g.IsGate(id) {
		for i := range n.Model.Links {
			link := &n.Model.Links[i]
			perPF[link.To] = delay.Larger(perPF[link.To], link.DelayNS.PerPF+float64(delay.PerSlew*link.SlewNS.PerPF))
		}
		o.LoadCost = g.Weights.Power * g.FrequencyMHz * n.Toggles() * n.Model.EnergyPJ.PerPF
	} else {
		for edge, source := 0, &g.sources[id-FirstSource]; edge < len(perPF); edge++ {
			perPF[edge] = source.Arrival[edge].PerPF + float64(delay.PerSlew*source.Slew[edge].PerPF)
		}
	}
	for edge, tail := range o.Tail {
		share := min(1, g.Share(n.Soft[edge]+tail))
		o.Critical += share
		o.LoadCost += float64(g.Weights.Delay * share * perPF[edge])
	}
	n.Downstream = o
	g.noteFigures(id)
	g.Work += workPerVisit * int64(1+len(n.Readers))
}

// Share returns how much paths of that soft length count, next to all that there are now.
func (g *Graph) Share(lengthNS float64) float64 {
	return Exp((lengthNS - g.totals.SoftDelayNS) * g.perSoftness)
}

// RoughShare is Share to within 3%, and much quicker: the bits of a float are about its logarithm (Schraudolph, 1999).
func (g *Graph) RoughShare(lengthNS float64) float64 {
	const point, mantissaBits, bias, most = 20, 52, 1023, 300
	const one = bias<<point - 45700 // a little less, to centre the error
	power := int64(float64((lengthNS-g.totals.SoftDelayNS)*g.perSoftness) * (math.Log2E * (1 << point)))
	return math.Float64frombits(uint64(one+max(-most<<point, min(most<<point, power))) << (mantissaBits - point))
}
