package estimate

import (
	"aigsh/engine/cells"
	"aigsh/engine/netlist"
)

// NetSlack says when a net settles, and how much later it could.
type NetSlack struct {
	ArrivalNS float64 // of its later edge
	SlackNS   float64 // before it would slow the netlist; at most the netlist's delay
}

// NetSlacks returns the timing of each net.
func NetSlacks(n *netlist.Netlist, cond Conditions) []NetSlack {
	const roundingNS = 1e-9
	analysis := analyze(n, cond)
	slacks := make([]NetSlack, n.NumNets())
	for i, required := range analysis.Required(analysis.DelayNS) {
		arrival := analysis.Nets[i].Arrival
		slacks[i].ArrivalNS = max(arrival[cells.Rise], arrival[cells.Fall])
		slack := min(required[cells.Rise]-arrival[cells.Rise], required[cells.Fall]-arrival[cells.Fall], analysis.DelayNS)
		if slack > roundingNS {
			slacks[i].SlackNS = slack
		}
	}
	return slacks
}
