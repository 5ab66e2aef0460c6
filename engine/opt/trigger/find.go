package trigger

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/lists"
)

// The defaults of FindOptions, in cycles.
const (
	DefaultWindow  = 4
	DefaultMinIdle = 16
)

// FindOptions tunes Find.
type FindOptions struct {
	Registers []string // one group to look at; nil for modules, and groups by activity
	Window    int      // how near to an idle period an event must be; 0 for the default
	MinIdle   int      // the shortest idle period; 0 for the default
	Reset     Event    // is part of every start
}

// Group is some registers, and what a trace shows of them.
type Group struct {
	Name      string
	Registers []string
	Periods   int
	Idle      float64 // the share of cycles within them
	// Starts and Stops pass the filters, the best first.
	Starts, Stops []Candidate
	// Triggers hold throughout the trace. Those that are likely to be valid come first, by what they save.
	Triggers []Proposal
}

// Candidate is an event that may start or stop the activity.
type Candidate struct {
	Term
	Coverage float64 // the share of idle periods that it comes with
	Noise    float64 // the share of its occurrences that come with none
	Distance int     // the fewest clock edges between its signal and the group

	cycles []int
}

// Proposal is a trigger that nothing has proved yet.
type Proposal struct {
	Trigger
	Starter, Stopper Candidate
	Saved            float64 // the share of the trace in which it would stop the clock
	// Fragile says that it failed under inputs that keep to no protocol, and so needs an assumption.
	Fragile bool
}

const (
	widestBus     = 5
	busiest       = 0.25 // toggles a cycle
	leastCoverage = 0.5
	mostStopNoise = 0.5
)

type finder struct {
	FindOptions
	*run
	net     *aig.Network
	strange []*run
	events  []Candidate
}

// Find looks for triggers in a trace from the Record of an activity.Stimulus.
// The groups with the most to save come first.
func Find(ctx context.Context, net *aig.Network, trace *activity.Trace, opt FindOptions) ([]Group, error) {
	opt.Window, opt.MinIdle = min(MaxOffset, cmp.Or(opt.Window, DefaultWindow)), cmp.Or(opt.MinIdle, DefaultMinIdle)
	f := finder{FindOptions: opt, net: net, run: newRun(trace, new(signalsOf(net)))}
	if !slices.Equal(trace.Names(), f.signals.names) {
		return nil, errors.New("the trace is not a record of this circuit")
	}
	for _, term := range opt.Reset {
		if _, err := f.signals.columns(term); err != nil {
			return nil, err
		}
	}
	f.listEvents()
	groups := f.groups()
	if len(groups) > 0 {
		f.strange = f.strangeRuns(ctx, net)
	}
	for i := 0; i < len(groups) && ctx.Err() == nil; i++ {
		f.study(&groups[i])
	}
	worth := func(g Group) float64 {
		if len(g.Triggers) == 0 {
			return 0
		}
		return g.Triggers[0].Saved * float64(len(g.Registers))
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(worth(b), worth(a)) })
	return groups, ctx.Err()
}

// listEvents lists the changes of scalars and small buses, except those that are busy,
// gate a clock already, or belong to another.
func (f *finder) listEvents() {
	gating := map[aig.ID]bool{}
	controls := clocking.Controls(&f.net.Boundary, f.net.Sinks())
	for _, latch := range f.net.Latches {
		gating[controls.Enable(latch).Node()] = true
	}
	for _, word := range f.signals.words {
		if len(word.Bits) > widestBus || gating[f.signals.lits[word.Bits[0]].Node()] || f.signals.anyForeign(word.Bits) {
			continue
		}
		changes, first := f.changes(word.Bits), len(f.events)
		if float64(len(changes)) > busiest*float64(f.trace.Cycles()) {
			continue
		}
		for _, cycle := range changes {
			term := Term{Signal: word.Name, From: f.value(word.Bits, cycle), To: f.value(word.Bits, cycle+1), Change: true}
			at := first + slices.IndexFunc(f.events[first:], func(c Candidate) bool { return c.Term == term })
			if at < first {
				at, f.events = len(f.events), append(f.events, Candidate{Term: term})
			}
			f.events[at].cycles = append(f.events[at].cycles, cycle+1)
		}
	}
}

func (f *finder) study(g *Group) {
	columns := f.signals.columnsOf(g.Registers)
	periods := f.idlePeriods(f.changes(columns))
	g.Periods, g.Idle = len(periods), float64(length(periods))/float64(f.trace.Cycles())
	lits := lists.Pick(f.signals.lits, columns)
	to, from := f.cycles(lits, true), f.cycles(lits, false)
	var beginnings, ends []int
	for _, p := range periods {
		if p.from > 0 {
			beginnings = append(beginnings, p.from)
		}
		if p.to < f.trace.Cycles()-1 {
			ends = append(ends, p.to)
		}
	}
	// A start in a busy period does no harm, so noise does not rule one out.
	causes := lists.Filter(f.candidates(ends, true, to), func(c Candidate) bool { return c.Coverage > 0 })
	g.Starts = lists.Filter(causes, func(c Candidate) bool { return c.Coverage >= leastCoverage })
	g.Stops = lists.Filter(f.candidates(beginnings, false, to, from), func(c Candidate) bool { return c.Coverage >= leastCoverage && c.Noise <= mostStopNoise })
	f.pair(g, causes, columns, beginnings, ends)
}

// candidates ranks the events whose signals are near enough to have to do with the group, by how
// they go with these cycles. A start that can be seen coming may be a cycle late.
func (f *finder) candidates(borders []int, starts bool, distances ...[]int) (found []Candidate) {
	for _, c := range f.events {
		c.Distance = unreached
		for _, column := range f.signals.find(c.Signal) {
			for _, distance := range distances {
				c.Distance = min(c.Distance, distance[f.signals.lits[column].Node()])
			}
		}
		late := 0
		if starts && f.signals.foresees(Event{c.Term}) {
			late = 1
		}
		if c.Distance <= f.Window+1 {
			c.Coverage, c.Noise = f.rate(c.cycles, borders, late)
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(b.Coverage, a.Coverage), cmp.Compare(a.Noise, b.Noise), a.Distance-b.Distance)
	})
	return found
}

// rate returns the coverage and the noise of an event that comes in these cycles. It
// goes with a border if it is up to a window before that, or so many cycles late.
func (f *finder) rate(cycles, borders []int, late int) (coverage, noise float64) {
	covered, near := 0, 0
	for _, border := range borders {
		first, _ := slices.BinarySearch(cycles, border-f.Window)
		if last, _ := slices.BinarySearch(cycles, border+late+1); last > first {
			covered, near = covered+1, near+last-first
		}
	}
	return float64(covered) / float64(max(1, len(borders))), max(0, 1-float64(near)/float64(max(1, len(cycles))))
}
