package cellgraph

import (
	"aigsh/internal/portable"
)

// Prices in work. These and the search's own are fitted to the times of leaders and their scouts, so that neither waits long for the other.
const (
	workPerVisit  = 10
	workPerRecord = 34
	workPerEdit   = 220
	workPerLink   = 10
	workPerArc    = 16
	workPerBlock  = 21
	workPerEvent  = 19
)

// alreadyLate is how much a sink that starts late counts in LateNS.
const alreadyLate = 1e-3

// Totals sums up a graph.
type Totals struct {
	Area, PowerUW float64
	SoftDelayNS   float64
	LateNS        float64 // by how much the sinks miss the deadline, summed
	Overload      float64 // the shares by which slews and loads pass their limits, summed

	paths float64 // the sum over all paths of exp((length - base) / softness)
	base  float64
}

func (g *Graph) sum() {
	t := Totals{base: g.ElsewhereNS}
	for id := g.firstSink; id < g.firstGate; id++ {
		t.base = max(t.base, g.Nodes[id].Soft[0])
	}
	if g.ElsewhereNS > 0 {
		t.paths = Exp((g.ElsewhereNS - t.base) / g.SoftnessNS)
	}
	for id := range ID(len(g.Nodes)) {
		n := &g.Nodes[id]
		g.tally(&t, id, &n.Gate, &n.State, 1)
	}
	t.SoftDelayNS = g.softDelay(&t)
	g.totals = t
}

// tally adds a node's share to the totals, or with a sign of -1 takes it off.
func (g *Graph) tally(t *Totals, id ID, gate *Gate, s *State, sign float64) {
	switch {
	case g.IsSink(id):
		late := max(0, s.Arrival[0]-g.DeadlineNS)
		if g.sinks[id-g.firstSink].Late {
			late *= alreadyLate
		}
		t.LateNS += float64(sign * late)
		t.Overload += float64(sign * s.overload)
		t.paths += float64(sign * Exp((s.Soft[0]-t.base)*g.perSoftness))
		return
	case gate.Model != nil:
		t.Area += float64(sign * gate.Model.Area)
		t.PowerUW += float64(sign * gate.Model.LeakageUW)
	case g.IsGate(id):
		return
	}
	t.PowerUW += float64(sign * s.Toggles() * (s.ReadersPJ + s.InsidePJ) * g.FrequencyMHz)
	t.Overload += float64(sign * s.overload)
}

func (g *Graph) softDelay(t *Totals) float64 {
	const fewestPaths = 1e-9 // below this, rounding is all that is left
	return t.base + float64(g.SoftnessNS*portable.Log(max(t.paths, fewestPaths)))
}

// Fits brings the graph up to date with the open edit, and reports whether that breaks no
// limit and costs no more than the allowance. Commit may follow if so, and Undo in any case.
func (g *Graph) Fits(allowance float64) bool {
	const doubt = 0.02 // for what new slews do to the energy of the gates that follow
	g.removeUnread()
	g.resimulate()
	g.timeEdited()
	allowance += g.credit()
	hope, now := allowance-g.leastDelayCost()+doubt, g.tallyEdit()
	if g.cost(now) > hope+g.mostGlitchGain() {
		return false // glitches and timing cost most to work out, and could not save it
	}
	now.PowerUW += g.resimulateGlitches()
	if g.cost(now) > hope {
		return false
	}
	g.updateTiming()
	now = g.tallyEdit()
	now.PowerUW += float64(g.guessedPJ * g.FrequencyMHz)
	if !g.keepsLimits(now) || g.cost(now) > allowance {
		return false
	}
	now.PowerUW += g.followGlitches()
	return g.cost(now) <= allowance && now.PowerUW <= max(g.PowerRoomUW, g.totals.PowerUW)
}

// tallyEdit returns the totals with the open edit, as far as that has been carried.
func (g *Graph) tallyEdit() *Totals {
	now := &g.trial
	*now = g.totals
	for i := range g.journal.records {
		r := &g.journal.records[i]
		n := &g.Nodes[r.id]
		g.tally(now, r.id, &r.Gate, &r.State, -1)
		g.tally(now, r.id, &n.Gate, &n.State, 1)
	}
	if now.paths != g.totals.paths {
		now.SoftDelayNS = g.softDelay(now)
	}
	g.Work += workPerRecord * int64(len(g.journal.records))
	return now
}

func (g *Graph) keepsLimits(now *Totals) bool {
	const rounding = 1e-9
	was := &g.totals
	return now.Area <= max(g.AreaRoom, was.Area)+rounding && now.Overload <= max(0, was.Overload)+rounding &&
		(!g.KeepDeadline || now.LateNS <= max(0, was.LateNS)+rounding)
}

// OverloadCost is the cost of passing a limit of the library by its whole size.
const OverloadCost = 200

func (g *Graph) cost(now *Totals) float64 {
	was, w := &g.totals, &g.Weights
	return float64(w.Area*(now.Area-was.Area)) + float64(w.Power*(now.PowerUW-was.PowerUW)) + float64(w.Delay*(now.SoftDelayNS-was.SoftDelayNS)) +
		float64(OverloadCost*(now.Overload-was.Overload))
}

// DelayNS returns when the last path ends.
func (g *Graph) DelayNS() (latest float64) {
	for id := g.firstSink; id < g.firstGate; id++ {
		latest = max(latest, g.Nodes[id].Arrival[0])
	}
	return latest
}

// WeighDelay sets the weight of delay, and finds anew which paths it presses on. No edit may be open.
func (g *Graph) WeighDelay(weight float64) {
	if weight > 0 || g.Weights.Delay > 0 {
		g.Weights.Delay = weight
		g.sum()
		g.updateDownstream()
	}
}

// PowerUW returns the power as the edits have priced it. Refresh makes it that of a whole simulation.
func (g *Graph) PowerUW() float64 { return g.totals.PowerUW }
