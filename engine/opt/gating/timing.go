package gating

import (
	"context"
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/balance"
	"aigsh/engine/progress"
	"aigsh/internal/portable"
)

// timer holds gates to the clock. Levels of ANDs guide the choice of conditions,
// and a mapping for delay has the last word. A nil timer sets no limit.
type timer struct {
	ctx context.Context
	opt mapping.Options

	// These are of the circuit without the gates.
	delayNS, slackNS float64

	prices prices
}

func newTimer(ctx context.Context, net *aig.Network, prices prices, opt Options) *timer {
	if conditions := opt.Conditions.Timing(opt.Library); !conditions.Timed() && opt.Conditions.MaxDelayNS == 0 {
		return nil
	}
	t := &timer{prices: prices, ctx: progress.With(ctx, nil), opt: mapping.Options{Cost: estimate.Delay, Library: opt.Library, Conditions: opt.Conditions.Cached(opt.Library)}}
	_, ends := t.time(net)
	if len(ends) == 0 {
		return nil
	}
	t.slackNS = ends[0].SlackNS
	for _, end := range ends {
		t.delayNS = max(t.delayNS, end.ArrivalNS-end.Launch.NS+end.SetupNS)
	}
	return t
}

// time maps a network, and returns its endpoints, the worst first.
func (t *timer) time(net *aig.Network) (*netlist.Netlist, []timing.Slack) {
	net, _, _ = balance.Run(t.ctx, net, balance.Options{}) // only a context can make it fail, as it will the mapping
	mapped, _, err := mapping.Run(t.ctx, net, t.opt)
	if err != nil {
		return nil, nil // map itself will say what is wrong
	}
	analysis := timing.Analyze(mapped, t.opt.Conditions.Timing(mapped.Library))
	ends := analysis.Find(timing.Query{}).Ends
	for i := 0; i < len(ends) && analysis.Slacks == nil; i++ {
		ends[i].SlackNS += t.opt.Conditions.MaxDelayNS - analysis.DelayNS
	}
	return mapped, ends
}

// depths has the most depth that the enable of a gate may have, by its height: the gates from it to a register.
type depths [mostHeight + 1]float64

// limits guesses them, as that multiple of what the pace of the circuit's own logic allows.
func (t *timer) limits(c *circuit, daring float64) (deepest depths) {
	for height := range deepest {
		deepest[height] = math.Inf(1)
	}
	if t == nil {
		return deepest
	}
	levelNS := t.levelNS(c)
	for height := range deepest {
		leftNS := t.logicNS() + max(0, t.slackNS) - float64(float64(height)*t.prices.leadNS)
		deepest[height] = portable.Pow(2, min(mostLevels, max(0, daring*leftNS/levelNS)))
	}
	return deepest
}

func (t *timer) logicNS() float64 { return t.delayNS - t.prices.registerNS }

// levelNS returns the time that a level of a circuit's ANDs takes.
func (t *timer) levelNS(c *circuit) float64 {
	const fastest = 1.0 / 8 // of a register's time; a circuit of hardly any logic says little of its pace
	levels := 1.0
	for _, sink := range c.sinks {
		levels = max(levels, c.level(sink))
	}
	return max(t.logicNS()/levels, fastest*t.prices.registerNS)
}

// lateGates returns the gates whose enable misses the clock, or misses it by more than
// the circuit did without them, each with the levels that it must lose.
func (t *timer) lateGates(gated *aig.Network, c *circuit) map[*gate]float64 {
	const roundingNS, margin = 1e-6, 0.5
	if t == nil {
		return nil
	}
	mapped, ends := t.time(gated)
	if mapped == nil {
		return nil
	}
	gateOf, byCell := map[string]*gate{}, map[*netlist.Instance]*gate{}
	for i, latch := range gated.Latches {
		gateOf[latch.Name] = c.all[i].gate
	}
	for i, path := range mapped.ClockPaths() {
		g := gateOf[mapped.Latches[i].Name]
		for k := 0; k < len(path.Gates) && g != nil; k++ {
			byCell[&mapped.Gates[path.Gates[k]]], g = g, g.parent
		}
	}
	late, levelNS := map[*gate]float64{}, t.levelNS(c)
	for _, end := range ends {
		missNS := min(0, t.slackNS) - end.SlackNS
		if g := byCell[end.End.Instance]; g != nil && missNS > roundingNS && late[g] == 0 {
			late[g] = min(missNS/levelNS+margin, mostLevels)
		}
	}
	return late
}

// mostLevels keeps depths finite.
const mostLevels = 300

// depth returns 2 to the power of a signal's levels.
func (c *circuit) depth(l aig.Lit) float64 {
	return portable.Pow(2, min(c.level(l), mostLevels))
}

// level returns the depth that a signal has once its trees of ANDs are balanced.
func (c *circuit) level(l aig.Lit) float64 {
	operand := func(l aig.Lit) float64 {
		if l.Inverted() {
			return math.Ceil(c.levels[l.Node()])
		}
		return c.levels[l.Node()]
	}
	for id := aig.ID(len(c.levels)); id <= l.Node(); id++ {
		level := 0.0
		if c.IsAnd(id) {
			x, y := c.Fanins(id)
			early, late := min(operand(x), operand(y)), max(operand(x), operand(y))
			level = late + portable.Log(1+portable.Pow(2, early-late))/math.Ln2
		}
		c.levels = append(c.levels, level)
	}
	return c.levels[l.Node()]
}
