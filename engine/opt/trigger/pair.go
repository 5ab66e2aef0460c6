package trigger

import (
	"cmp"
	"slices"

	"aigsh/internal/lists"
)

const (
	pairedEvents  = 16
	joinedEvents  = 48 // from which the causes of a start are picked
	joinedStops   = 5  // the values that are tried two at a time
	joinedStarts  = 4  // the most causes of one start
	mostProposals = 256
)

// An option is a start or a stop, with the figures to show for it.
type option struct {
	Event
	Candidate
}

// pair plays the monitor of each pair of good events, with the least offset that holds. Those that
// hold under strange inputs as well come first, and then those that save the most beyond their own latches.
func (f *finder) pair(g *Group, causes []Candidate, columns, beginnings, ends []int) {
	changes, stops := f.changes(columns), f.stopOptions(g.Stops, beginnings)
	for _, start := range f.startOptions(g.Starts, causes, ends) {
		event := slices.Concat(start.Event, f.Reset)
		wakes := f.wakes(event)
		for _, stop := range stops {
			if offset, saved := replay(wakes, f.occurrences(stop.Event), changes, f.trace.Cycles(), f.Window); saved > 0 {
				t := Trigger{Registers: g.Registers, Start: event, Stop: stop.Event, Offset: offset}
				g.Triggers = append(g.Triggers, Proposal{Trigger: t, Starter: start.Candidate, Stopper: stop.Candidate, Saved: float64(saved) / float64(f.trace.Cycles())})
			}
		}
	}
	for _, strange := range f.strange {
		changes := strange.changes(columns)
		for i := range g.Triggers {
			p := &g.Triggers[i]
			if !p.Fragile {
				offset, _ := replay(strange.wakes(p.Start), strange.occurrences(p.Stop), changes, strange.trace.Cycles(), f.Window)
				p.Fragile = offset > p.Offset
			}
		}
	}
	slices.SortStableFunc(g.Triggers, func(a, b Proposal) int {
		return cmp.Compare(f.worth(b), f.worth(a))
	})
	isFragile := func(p Proposal) bool { return p.Fragile }
	g.Triggers = append(slices.DeleteFunc(slices.Clone(g.Triggers), isFragile), lists.Filter(g.Triggers, isFragile)...)
	g.Triggers = slices.Clone(g.Triggers[:min(len(g.Triggers), mostProposals)])
}

// worth returns the clock edges that a trigger stops in a cycle, less those of its monitor.
// Its logic counts a little, and more where a start is worked out ahead.
func (f *finder) worth(p Proposal) float64 {
	const termsToAnEdge, termsAhead = 20, 10
	terms := len(p.Start) + len(p.Stop) + termsAhead*lists.Count(p.Start.parts(), f.signals.foresees)
	return float64(p.Saved*float64(len(p.Registers))) - float64(p.latches()) - float64(terms)/termsToAnEdge
}

// asValue returns a change as the value that it leads to. Most logic answers to a value, and a value needs no latch.
func asValue(t Term) Term { return Term{Signal: t.Signal, To: t.To} }

// singly returns the best candidates, each as a value and as a change.
func singly(candidates []Candidate, most int) (options []option) {
	for _, c := range candidates[:min(len(candidates), most)] {
		for _, term := range []Term{asValue(c.Term), c.Term} {
			if !slices.ContainsFunc(options, func(o option) bool { return o.Event[0] == term }) {
				options = append(options, option{Event{term}, c})
			}
		}
	}
	return options
}

// stopOptions adds, to the single events, pairs of values that hold together.
func (f *finder) stopOptions(candidates []Candidate, beginnings []int) []option {
	options, best := singly(candidates, pairedEvents), candidates[:min(len(candidates), joinedStops)]
	for i, first := range best {
		for _, second := range best[i+1:] {
			event := Event{asValue(first.Term), asValue(second.Term)}
			event[1].And = true
			if first.Signal != second.Signal {
				options = append(options, f.rated(event, first, beginnings))
			}
		}
	}
	return options
}

// startOptions adds unions to the single events, for a group that has several causes to wake.
// Each begins with another event, and goes on with the one that explains most of the rest and wakes least.
func (f *finder) startOptions(candidates, all []Candidate, ends []int) []option {
	options, causes := singly(candidates, pairedEvents), singly(lists.Filter(all, func(c Candidate) bool { return c.Coverage < 1 }), joinedEvents)
	causes = slices.DeleteFunc(causes, func(o option) bool { return o.Event[0].Change })
	for _, first := range causes[:min(len(causes), joinedStarts)] {
		event := first.Event
		for len(event) < joinedStarts && len(f.unexplained(event, ends)) > 0 {
			left := f.unexplained(event, ends)
			merit := func(o option) float64 {
				return float64(len(left)-len(f.unexplained(o.Event, left))) * (1 - float64(len(f.occurrences(o.Event)))/float64(f.trace.Cycles()))
			}
			merits := lists.Map(causes, merit)
			if slices.Max(merits) == 0 {
				break
			}
			event = slices.Concat(event, causes[slices.Index(merits, slices.Max(merits))].Event)
		}
		if len(event) > 1 {
			options = append(options, f.rated(event, first.Candidate, ends))
		}
	}
	return options
}

// unexplained keeps the cycles in which an event, or the reset, does not wake a monitor.
func (f *finder) unexplained(event Event, cycles []int) []int {
	wakes := f.wakes(slices.Concat(event, f.Reset))
	return lists.Filter(cycles, func(cycle int) bool { return next(wakes, cycle-f.Window, cycle+1) > cycle })
}

// rated gives an event of several terms the figures of its beginnings.
func (f *finder) rated(event Event, like Candidate, borders []int) option {
	var begins []int
	for i, cycles := 0, f.occurrences(event); i < len(cycles); i++ {
		if i == 0 || cycles[i-1] != cycles[i]-1 {
			begins = append(begins, cycles[i])
		}
	}
	like.Coverage, like.Noise = f.rate(begins, borders, 1)
	return option{event, like}
}

// next returns the first of some cycles from one on, or else end.
func next(cycles []int, from, end int) int {
	if at, _ := slices.BinarySearch(cycles, from); at < len(cycles) {
		return cycles[at]
	}
	return end
}

// replay returns the least offset at which nothing changes while a trigger says so, and
// the cycles that it then calls idle. It gives up, and saves none, beyond the longest offset.
func replay(wakes, stops, changes []int, cycles, longest int) (offset, saved int) {
	var stretches []int
	for stop := next(stops, 0, cycles); stop < cycles; {
		woken := next(wakes, stop, cycles)
		if at, _ := slices.BinarySearch(changes, woken); at > 0 {
			offset = max(offset, changes[at-1]+1-stop)
		}
		if offset > longest {
			return offset, 0
		}
		stretches, stop = append(stretches, woken-stop), next(stops, woken+1, cycles)
	}
	return offset, lists.Sum(stretches, func(length int) int { return max(0, length-offset) })
}
