package search

import (
	"context"
	"sync/atomic"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/cellsearch"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

var netlistTuning = tuning{
	schedules: [3]anneal.Schedule{
		estimate.Area:  {Hot: 0.15, Cold: 0.03},
		estimate.Delay: {Hot: 0.1, Cold: 0.02},
		estimate.Power: {Hot: 0.18, Cold: 0.038},
	},
	typicalSteps: 152000, stepsInHaste: 0.21, leastStepsPerGate: 70, mostStepsPerGate: 6000, stepsPerGateARound: 16, stepsToStartHot: 300,
	excessPenalty: 0.3, // a draft is late on purpose
	wholeGates:    2000, partGates: 1000, wholeGrowth: 2000,
	quickWords: sampleWords, quickSweeps: 5,
	areaInPower: 0.12, areaInHaste: 0.14, delayFullness: 0.99, leastDelayMultiplier: 0.05, steersDelay: true, scouts: true,
}

// netlistForm is the form of a netlist of cells.
type netlistForm struct {
	*Options
	timing timing.Conditions

	// With constraints, the figure for delay is zeroSlack less the worst slack.
	zeroSlack float64
	// If the limit on delay is a slack of 0, failing holds the endpoints that miss it at the start. Else it is nil.
	failing map[string]bool

	lastMeasured atomic.Pointer[analyzed] // as a rule the next round starts from it
}

type analyzed struct {
	netlist  *netlist.Netlist
	analysis *timing.Analysis
}

// newNetlistForm also settles what the limit on delay is.
func newNetlistForm(n *netlist.Netlist, opt *Options) *netlistForm {
	opt.Conditions = opt.Conditions.Cached(n.Library)
	f := &netlistForm{Options: opt, timing: opt.Conditions.Timing(n.Library)}
	if !f.timing.Timed() {
		opt.Delay = opt.Delay.under(opt.Conditions.MaxDelayNS)
		return f
	}
	analysis := timing.Analyze(n, f.timing)
	f.zeroSlack = analysis.Deadline()
	opt.Delay = opt.Delay.under(f.zeroSlack)
	if opt.Goal != estimate.Delay && opt.Delay == AtMost(f.zeroSlack) {
		f.failing = map[string]bool{}
		for _, end := range analysis.Slacks.Ends[:analysis.Slacks.Failing] {
			f.failing[analysis.Name(end.End)] = true
		}
	}
	return f
}

func (f *netlistForm) tuning() *tuning { return &netlistTuning }

func (f *netlistForm) gates(circuit ports.Circuit) int { return len(circuit.(*netlist.Netlist).Gates) }

func (f *netlistForm) measure(circuit ports.Circuit, withPower bool) (figures, faults) {
	const validationSamples = 2048
	n := circuit.(*netlist.Netlist)
	var analysis *timing.Analysis
	report := new(estimate.Report)
	parallel.Together(func() { analysis = timing.Analyze(n, f.timing) }, func() {
		if withPower { // only a context can make this method fail
			report, _ = estimate.Measure(context.Background(), n, f.Stimulus, f.Conditions, estimate.Options{Method: estimate.Timed, Samples: validationSamples, Seed: validationSeed})
		}
	})
	measured := figures{estimate.Area: n.Area(), estimate.Delay: analysis.DelayAgainst(f.zeroSlack), estimate.Power: report.Power}
	found := faults{overload: analysis.Overload()}
	if analysis.Slacks != nil && (f.failing != nil || f.Goal == estimate.Delay) {
		found.lateNS = -analysis.Slacks.TotalNS
	}
	if f.failing != nil && !f.Remap { // remapping changes names
		for _, end := range analysis.Slacks.Ends[:analysis.Slacks.Failing] {
			if !f.failing[analysis.Name(end.End)] {
				found.brokenNS -= end.SlackNS
			}
		}
	}
	f.lastMeasured.Store(&analyzed{n, analysis})
	return measured, found
}

// repair returns a netlist that the sizer has brought nearer to its constraints, or nil. Unlike
// the search's own moves, it can build a tree of buffers for the pins of registers.
func (f *netlistForm) repair(ctx context.Context, start candidate) ports.Circuit {
	if f.Conditions.Constraints == nil || start.overload+start.lateNS == 0 {
		return nil
	}
	sized, _, err := mapping.Size(ctx, start.circuit.(*netlist.Netlist), mapping.SizeOptions{
		Cost: f.Goal, Conditions: f.Conditions, Stimulus: f.Stimulus, Buffer: true, Resize: true,
	})
	if err != nil {
		return nil
	}
	return sized
}

func (f *netlistForm) reportedPower(circuit ports.Circuit) float64 {
	return estimate.NetlistPower(circuit.(*netlist.Netlist), f.Stimulus, f.Conditions).TotalUW
}

func (f *netlistForm) annealRound(ctx context.Context, circuit ports.Circuit, r *anneal.Round) ports.Circuit {
	if r.Samples.Words == 0 {
		r.Samples = f.Stimulus.Resample(sampleWords, r.Random.Uint64())
	}
	r.ZeroSlack = f.zeroSlack
	if f.failing != nil {
		r.Deadline = f.zeroSlack // however late the worst endpoint is
	}
	n := circuit.(*netlist.Netlist)
	return cellsearch.Round(ctx, n, f.analysisOf(n), f.catalogFor(n), f.Conditions.FrequencyMHz, r)
}

// analysisOf returns one that no other walker has.
func (f *netlistForm) analysisOf(n *netlist.Netlist) *timing.Analysis {
	if last := f.lastMeasured.Swap(nil); last != nil && last.netlist == n {
		return last.analysis
	}
	return timing.Analyze(n, f.timing)
}

func (f *netlistForm) catalogFor(n *netlist.Netlist) *catalog.Catalog {
	return catalog.Of(n.Library, f.Conditions.DontUse, f.timing)
}
