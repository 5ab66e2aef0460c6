package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/rewire"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/search/internal/redraw"
	"aigsh/engine/ports"
	"aigsh/internal/portable"
)

// problem is what all the walkers of one search share.
type problem struct {
	Options
	form   form
	tuning *tuning
	worth  float64 // the share of the usual steps that it gets
	bounds figures
	// Candidates are compared on validation samples, on which no move is priced.
	// validationScale makes them agree with the reported power at the start.
	validationScale float64
	count           anneal.Tally
	// firstRestarts, if not nil, stand for the form's own in the first epoch.
	firstRestarts []func(context.Context) ports.Circuit
	survey        *redraw.Survey // of an AIG, once it is taken
	keeper        keeper
	began         time.Time // of a search by the clock
}

// candidate is a circuit with its figures.
type candidate struct {
	circuit ports.Circuit
	gates   int
	figures figures
	faults
	excess float64 // the shares by which it breaks the limits, summed
}

func (c candidate) isLate(bounds figures) bool {
	return c.figures[estimate.Delay] > bounds[estimate.Delay]*(1+rounding)
}

const validationSeed = 0x6a757279

// newProblem takes a netlist, a network of look-up tables or an AIG.
func newProblem(circuit ports.Circuit, opt Options) *problem {
	p := &problem{Options: opt.withDefaults(circuit), validationScale: 1, worth: 1}
	if n, isMapped := circuit.(*netlist.Netlist); isMapped {
		p.form = newNetlistForm(n, &p.Options)
	} else if tables, isTables := circuit.(*logic.Network); isTables {
		p.form = newTableForm(tables, &p.Options)
	} else {
		net := circuit.(*aig.Network)
		p.form = p.underMeasure(newAIGForm(net, &p.Options), net)
	}
	p.tuning = new(*p.form.tuning())
	if p.form.gates(circuit) <= p.tuning.wholeGates {
		p.tuning.wholeGates += p.tuning.wholeGrowth
	}
	if p.Goal == estimate.Power {
		p.tuning.areaInPower = cmp.Or(max(0, p.AreaWeight), p.haste(p.tuning.areaInHaste)*p.tuning.areaInPower)
	}
	limitsPower := p.Goal != estimate.Power && p.watchesPower()
	start, _ := p.form.measure(circuit, limitsPower)
	if sampled := start[estimate.Power]; limitsPower {
		start[estimate.Power] = p.form.reportedPower(circuit)
		if sampled > 0 {
			p.validationScale = start[estimate.Power] / sampled
		}
	}
	p.bounds = p.Options.bounds(start)
	if net, isAIG := circuit.(*aig.Network); isAIG {
		p.bounds[estimate.Area] = math.Floor(p.bounds[estimate.Area] * (1 + rounding))
		if p.Goal == estimate.Area && !p.limited(estimate.Delay) && !p.watchesPower() && rewire.Fits(net) {
			p.tuning.scouts = false
		}
	}
	return p
}

// haste returns that power of the factor by which the work is below the default's, or 1 if it is not.
func (o *Options) haste(power float64) float64 {
	return portable.Pow(min(1, anneal.Work(o.Effort)), -power)
}

func (p *problem) limited(cost estimate.Cost) bool { return !math.IsInf(p.bounds[cost], 1) }

func (p *problem) watchesPower() bool { return p.Goal == estimate.Power || p.Power != Unlimited() }

// evaluate measures a circuit.
func (p *problem) evaluate(circuit ports.Circuit) candidate {
	c := candidate{circuit: circuit, gates: p.form.gates(circuit)}
	c.figures, c.faults = p.form.measure(circuit, p.watchesPower())
	c.figures[estimate.Power] *= p.validationScale
	return p.withExcess(c)
}

func (p *problem) withExcess(c candidate) candidate {
	c.excess = c.overload
	for _, unmet := range shortfalls(c.figures, p.bounds) {
		c.excess += (unmet.Reached - unmet.Limit) / unmet.Reached
	}
	return c
}

// confirm judges a candidate near the power limit by the reported estimate,
// because that is the figure to which the user holds the limit.
func (p *problem) confirm(c candidate) candidate {
	const near = 0.97
	if c.figures[estimate.Power] <= near*p.bounds[estimate.Power] {
		return c
	}
	c.figures[estimate.Power] = p.form.reportedPower(c.circuit)
	return p.withExcess(c)
}

// compare orders candidates: by the limits first, then by the goal. The worst slack comes before the sum.
func (p *problem) compare(a, b candidate) int {
	key := func(c candidate) []float64 {
		worst := 0.0
		if p.Goal == estimate.Delay {
			worst = c.figures[estimate.Delay]
		}
		return []float64{c.brokenNS, c.excess, worst, c.lateNS, c.figures[p.Goal], c.figures[estimate.Power], c.figures[estimate.Area], c.figures[estimate.Delay]}
	}
	return slices.Compare(key(a), key(b))
}

// least returns the better of two candidates that have both been confirmed.
func (p *problem) least(a, b candidate) candidate {
	if p.compare(b, a) < 0 {
		return b
	}
	return a
}

// better returns the challenger if it beats the holder, else the holder.
func (p *problem) better(holder, challenger candidate) candidate {
	if p.compare(challenger, holder) < 0 {
		challenger = p.confirm(challenger)
		if p.compare(challenger, holder) < 0 {
			return challenger
		}
	}
	return holder
}

func (p *problem) report(best candidate) Report {
	return Report{Tried: p.count.Tried.Load(), Taken: p.count.Taken.Load(), Unmet: shortfalls(best.figures, p.bounds)}
}

// form is what the search has to know of one kind of circuit.
type form interface {
	tuning() *tuning
	gates(circuit ports.Circuit) int
	// measure returns the figures, with power as sampled if that is asked for.
	measure(circuit ports.Circuit, withPower bool) (figures, faults)
	// reportedPower returns the figure that the user sees.
	reportedPower(circuit ports.Circuit) float64
	annealRound(ctx context.Context, circuit ports.Circuit, r *anneal.Round) ports.Circuit
	// restarts returns ways to draw the circuit anew. Each may return nil.
	restarts(from candidate, bounds figures, epoch int) []func(context.Context) ports.Circuit
}

// faults are the ways in which a netlist breaks its rules and constraints.
type faults struct {
	overload float64 // the shares by which nets pass their limits, summed
	lateNS   float64 // the slacks below 0, summed as a positive figure
	brokenNS float64 // the part of that at endpoints that were on time at the start
}

// tuning are the constants of the search that depend on the form.
type tuning struct {
	// Temperatures, by goal, are in units of the cost of an average gate.
	schedules [3]anneal.Schedule
	// At the default effort, each walker makes typicalSteps steps on a circuit of
	// typicalGates; larger ones get more, but fewer for each gate.
	typicalSteps, leastStepsPerGate, mostStepsPerGate float64
	stepsPerGateARound                                float64
	// Below the default effort the steps fall further, by this power of the work, since the time around them does not fall at all.
	stepsInHaste float64
	// With fewer steps for each gate than this, the cooling of a circuit in parts starts some of the way down.
	stepsToStartHot float64
	screeningShare  float64 // of a walker's steps, for screening each restart; with 0, the first selection does that
	excessPenalty   float64 // what breaking a limit by 1% counts for while there is time to mend it, in percent of the goal
	// A circuit of more than wholeGates is annealed in parts, by a single walker.
	wholeGates, partGates int
	wholeGrowth           int     // one that starts whole may pass that by so many, since a late draft would fare badly in parts
	quickWords            int     // of samples, at effort 0
	quickSweeps           int     // in each round of that
	areaInPower           float64 // the least multiplier of area when power is the goal
	// A short search wins area back for less power than a long one, so that multiplier grows by this power of the work left out.
	areaInHaste float64
	// A limit on delay presses from this share of it on.
	delayFullness, leastDelayMultiplier float64
	steersDelay                         bool // within each round
	scouts                              bool // a round can use a scout
}

const typicalGates = 1000.0
