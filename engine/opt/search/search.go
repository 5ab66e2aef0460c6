// Package search minimises one of power, delay and area, and holds the other
// two within hard limits. It is the engine of opt-p, opt-t and opt-a.
//
// The default method is simulated annealing over Boolean moves whose cost is
// known exactly; docs/search.md describes it. The same input, options and
// seed give the same result on any number of threads.
package search

import (
	"context"
	"fmt"
	"math"
	"time"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// DefaultEffort takes seconds on a circuit of a thousand nodes.
const DefaultEffort = anneal.DefaultEffort

const defaultWalkers = 2

// Options says what to minimise, within what limits, and how hard to try.
type Options struct {
	Goal estimate.Cost
	// Method and Order choose a published method for power or delay on an AIG. Only those heed Measure.
	Method  Method
	Order   Order
	Measure Measure
	// The limits on the three figures; the goal's own is ignored.
	Area, Delay, Power Limit
	// AreaWeight, with the goal Power, is the percentage of power that 1% of area is worth; 0 for the usual.
	AreaWeight float64
	// Effort 0 is a quick greedy descent. Each step up triples the work.
	Effort float64
	// Duration, if not 0, takes the place of Effort for the method Anneal. The search then
	// lasts that long, with at least a walker on each thread, and its result depends on the machine.
	Duration time.Duration
	// Checkpoint, if not nil, is given the best circuit so far now and then, never on two threads at once.
	Checkpoint func(best ports.Circuit)
	Seed       uint64
	// Walkers is how many threads can work on a small circuit; 0 means 2. On an AIG or cells they go in
	// pairs, of a search and a scout that looks for its moves. The result depends on it, and not on the machine's threads.
	Walkers int
	// Remap lets the search on a netlist restructure it as an AIG and map that
	// anew. It finds more, but keeps neither names nor the clock network's buffers.
	Remap bool
	// TableInputs, if not 0, makes Run search a network of look-up tables of that many inputs, as Tables does.
	TableInputs int

	Stimulus   *activity.Stimulus // nil for fair inputs
	Conditions estimate.Conditions
	// XPromise, from engine.Design, keeps a netlist as quick to leave X as it is. It may be nil.
	XPromise *xclean.Promise
}

// Report says what a search did, even if it stopped early.
type Report struct {
	Tried, Taken int64 // moves
	// Unmet lists the limits that the result breaks. The network broke them
	// from the start, and the search came as near as it could.
	Unmet []Shortfall
	// FirstTables measures the look-up tables that a search on tables started from.
	FirstTables estimate.TableFigures
}

// Shortfall is a figure above its limit.
type Shortfall struct {
	Cost           estimate.Cost
	Reached, Limit float64
}

// AIG returns a network with the same function as net that is within the
// limits, and no worse in the goal if net was within them too. As a goal, power
// is compared on samples, so another estimate may show a slight rise. If ctx ends
// first, it returns the best that it has found, along with ctx's error.
func AIG(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	p := newProblem(net, opt)
	solve := p.solve
	if opt.Method != Anneal {
		if opt.Goal == estimate.Area {
			return net, Report{}, fmt.Errorf("the method %s minimises power or delay, not area; use the method %s", opt.Method, Anneal)
		}
		solve = p.applyRules
	}
	best := solve(ctx, p.evaluate(net))
	return best.circuit.(*aig.Network), p.report(best), ctx.Err()
}

// Netlist is like AIG, for a netlist. It keeps the library's limits of slew and
// load too, and under constraints their rules and a slack of 0.
// Unless Remap is set, it leaves registers, the clock network and cells
// that it cannot model as they are, and what it does not touch keeps its name.
func Netlist(ctx context.Context, n *netlist.Netlist, opt Options) (*netlist.Netlist, Report, error) {
	if opt.Method != Anneal {
		return n, Report{}, fmt.Errorf("the method %s works on AIGs, not on cells; unmap first, or use the method %s", opt.Method, Anneal)
	}
	p := newProblem(n, opt)
	start := p.evaluate(n)
	if repaired := p.form.(*netlistForm).repair(ctx, start); repaired != nil {
		start = p.better(start, p.evaluate(repaired))
	}
	best := p.solve(ctx, start)
	return best.circuit.(*netlist.Netlist), p.report(best), ctx.Err()
}

// Run is AIG or Netlist, whichever suits the circuit. Any other form becomes an AIG.
func Run(ctx context.Context, circuit ports.Circuit, opt Options) (ports.Circuit, Report, error) {
	if opt.TableInputs != 0 {
		return Tables(ctx, circuit, opt)
	}
	if n, isMapped := circuit.(*netlist.Netlist); isMapped {
		return Netlist(ctx, n, opt)
	}
	return AIG(ctx, convert.ToAIG(circuit), opt)
}

// figures holds a number for each estimate.Cost.
type figures [3]float64

// bounds returns the most that each figure may be, given what they are now.
func (o *Options) bounds(now figures) figures {
	bounds := figures{
		estimate.Area:  o.Area.bound(now[estimate.Area]),
		estimate.Delay: o.Delay.bound(now[estimate.Delay]),
		estimate.Power: o.Power.bound(now[estimate.Power]),
	}
	bounds[o.Goal] = math.Inf(1)
	return bounds
}

// rounding is the share by which a figure may exceed its bound through the
// order of a sum alone.
const rounding = 1e-9

// shortfalls lists the figures that exceed their bounds.
func shortfalls(reached, bounds figures) (unmet []Shortfall) {
	for cost, figure := range reached {
		if figure > bounds[cost]*(1+rounding) {
			unmet = append(unmet, Shortfall{estimate.Cost(cost), figure, bounds[cost]})
		}
	}
	return unmet
}

// withDefaults fills in what the zero Options leaves open.
func (o Options) withDefaults(circuit ports.Circuit) Options {
	o.Stimulus, o.Conditions = o.Stimulus.OrDefault(circuit), o.Conditions.OrDefault()
	return o
}
