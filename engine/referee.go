package engine

import (
	"context"
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/progress"
)

// A Referee compares versions of a design's circuit that have other registers, each after a plain mapping.
type Referee struct {
	ctx     context.Context
	design  *Design
	figures map[*aig.Network]standing
	drafts  map[*aig.Network]float64 // what draftLateness found
}

type standing struct {
	Cost
	slackNS float64
	failed  bool
}

// Referee returns one for the design, in its library and conditions.
func (d *Design) Referee(ctx context.Context) *Referee {
	return &Referee{progress.With(ctx, nil), d, map[*aig.Network]standing{}, map[*aig.Network]float64{}}
}

// Admits reports whether after leaves X as soon as the design's circuit does, and is in time or no later than before.
func (r *Referee) Admits(before, after *aig.Network) bool {
	if r.design.XPromise().Lost(after).Values > 0 {
		return false
	}
	if c := r.design.conditions; c.Constraints == nil && c.MaxDelayNS == 0 {
		return true
	}
	if _, known := r.figures[after]; !known {
		// A full mapping may make up for so much of the clock's period, and two drafts may differ by that much by chance.
		const mendable, chance = 0.2, 0.1
		switch late := r.draftLateness(after); {
		case late <= 0:
			return true
		case late > mendable && late > r.draftLateness(before)+chance:
			return false
		}
	}
	is := r.measure(after)
	return !is.failed && (is.slackNS >= 0 || is.slackNS >= r.measure(before).slackNS)
}

// Prefers reports whether after is admitted, and clearly lower than before in power, or else in area.
func (r *Referee) Prefers(cost estimate.Cost, before, after *aig.Network) bool {
	const clearly = 0.995 // any change of a circuit moves its mapping a little
	was, is := r.measure(before), r.measure(after)
	lower := is.Area < clearly*was.Area
	if cost == estimate.Power {
		lower = is.PowerUW < clearly*was.PowerUW
	}
	return !was.failed && !is.failed && lower && r.Admits(before, after)
}

// Overrun returns the delay of a version as a multiple of what the clock allows, or 0 if there is no clock or it is plainly met.
func (r *Referee) Overrun(net *aig.Network) float64 {
	if c := r.design.conditions; c.Constraints == nil && c.MaxDelayNS == 0 || r.draftLateness(net) <= 0 {
		return 0
	}
	is := r.measure(net)
	if allowedNS := is.DelayNS + is.slackNS; allowedNS > 0 {
		return is.DelayNS / allowedNS
	}
	return 0
}

// Cost returns the figures of a version.
func (r *Referee) Cost(net *aig.Network) Cost { return r.measure(net).Cost }

// draftLateness returns the share of the clock's period by which a draft for delay misses it.
// That takes a fraction of the time of a mapping for power.
func (r *Referee) draftLateness(net *aig.Network) float64 {
	if known, ok := r.drafts[net]; ok {
		return known
	}
	d, late := r.design, math.Inf(1)
	if n, _, err := mapping.Run(r.ctx, net, mapping.Options{Cost: estimate.Delay, Draft: true, Library: d.library, Conditions: d.conditions}); err == nil {
		analysis, periodNS := r.analyze(n), d.conditions.MaxDelayNS
		if analysis.Slacks != nil {
			periodNS = analysis.Deadline()
		}
		slackNS, _ := d.slack(analysis)
		late = -slackNS / periodNS
	}
	r.drafts[net] = late
	return late
}

func (r *Referee) analyze(n *netlist.Netlist) *timing.Analysis {
	return timing.Analyze(n, r.design.conditions.Timing(n.Library))
}

func (r *Referee) measure(net *aig.Network) standing {
	if known, ok := r.figures[net]; ok {
		return known
	}
	d, s := r.design.WithCircuit(net), standing{failed: true}
	if n, err := d.mapped(r.ctx); err == nil {
		s.Cost, err = d.WithCircuit(n).MappedCost(r.ctx)
		s.slackNS, _ = r.design.slack(r.analyze(n))
		s.failed = err != nil
	}
	r.figures[net] = s
	return s
}
