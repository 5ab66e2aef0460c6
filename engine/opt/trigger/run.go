package trigger

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/lists"
)

// A run is a record of the circuit, in which events can be looked up.
type run struct {
	trace   *activity.Trace
	signals *signals
	found   map[string][]int // the occurrences of events
}

func newRun(trace *activity.Trace, s *signals) *run { return &run{trace, s, map[string][]int{}} }

// strangeRuns drives the circuit with inputs that are 1 as often as in this run, but keep to no protocol.
func (r *run) strangeRuns(ctx context.Context, net *aig.Network) (runs []*run) {
	const cycles, rarest, haste = 8192, 0.02, 4
	reset := clocking.FindReset(net)
	for _, sticky := range []bool{false, true} {
		inputs := map[string]activity.Signal{}
		for column, name := range net.Inputs {
			ones := lists.Count(lists.UpTo(r.trace.Cycles()), func(cycle int) bool { return r.trace.Value(cycle, column) })
			share, toggles := float64(ones)/float64(r.trace.Cycles()), float64(len(r.changes([]int{column})))/float64(r.trace.Cycles())
			isReset := slices.ContainsFunc(reset, func(l aig.Lit) bool { return l.Node() == net.Source(column).Node() })
			signal := activity.Memoryless(min(max(share, rarest), 1-rarest))
			if sticky || isReset {
				signal = activity.Signal{Probability: share, Toggles: min(haste*toggles, activity.Memoryless(share).Toggles)}
			}
			if !r.signals.foreign[column] {
				inputs[name] = signal
			}
		}
		if trace, err := new(activity.Profile).With(inputs).Bind(net).Record(ctx, net, cycles, 1); err == nil {
			runs = append(runs, newRun(trace, r.signals))
		}
	}
	return runs
}

func (r *run) value(columns []int, cycle int) (value uint64) {
	for bit, column := range columns {
		if r.trace.Value(cycle, column) {
			value |= 1 << bit
		}
	}
	return value
}

// changes lists the cycles at whose end any of these columns changes.
func (r *run) changes(columns []int) (cycles []int) {
	for cycle := range r.trace.Cycles() - 1 {
		if slices.ContainsFunc(columns, func(c int) bool { return r.trace.Value(cycle, c) != r.trace.Value(cycle+1, c) }) {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// occurrences lists the cycles in which an event happens.
func (r *run) occurrences(event Event) []int {
	key := event.String()
	if cycles, known := r.found[key]; known {
		return cycles
	}
	var cycles []int
	if parts := event.parts(); len(parts) > 1 {
		cycles = union(lists.Map(parts, r.occurrences)...)
	} else {
		cycles = lists.UpTo(r.trace.Cycles())
		for _, term := range event {
			columns := r.signals.find(term.Signal)
			cycles = lists.Filter(cycles, func(cycle int) bool {
				return r.value(columns, cycle) == term.To && (!term.Change || cycle > 0 && r.value(columns, cycle-1) == term.From)
			})
		}
	}
	r.found[key] = cycles
	return cycles
}

// wakes adds to the occurrences of a start the cycles in which a monitor can see it coming.
func (r *run) wakes(start Event) []int {
	key := "wakes " + start.String()
	if _, known := r.found[key]; !known {
		all := [][]int{r.occurrences(start)}
		for _, part := range lists.Filter(start.parts(), r.signals.foresees) {
			all = append(all, lists.Map(r.occurrences(part), func(cycle int) int { return cycle - 1 }))
		}
		r.found[key] = union(all...)
	}
	return r.found[key]
}

func union(sets ...[]int) []int {
	all := slices.Concat(sets...)
	slices.Sort(all)
	return slices.Compact(all)
}
