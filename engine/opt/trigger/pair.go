package trigger

import (
	"cmp"
	"slices"
)

// pair plays the monitor of each pair of good events on the trace, with the least offset that holds.
func (f *finder) pair(g *Group, changes []int) {
	for _, start := range g.Starts[:min(len(g.Starts), pairedEvents)] {
		// Most logic answers to a value, not to a change; and a value needs no latch.
		for _, term := range []Term{{Signal: start.Signal, To: start.To}, start.Term} {
			event := append(Event{term}, f.Reset...)
			starts := f.occurrences(event)
			for _, stop := range g.Stops[:min(len(g.Stops), pairedEvents)] {
				for offset := range f.Window + 1 {
					if saved, holds := f.replay(starts, stop.cycles, changes, offset); holds && saved > 0 {
						t := Trigger{Registers: g.Registers, Start: event, Stop: Event{stop.Term}, Offset: offset}
						g.Triggers = append(g.Triggers, Proposal{t, start, stop, float64(saved) / float64(f.trace.Cycles())})
						break
					}
				}
			}
		}
	}
	slices.SortStableFunc(g.Triggers, func(a, b Proposal) int { return cmp.Compare(b.Saved, a.Saved) })
}

func (f *finder) occurrences(event Event) (cycles []int) {
	for _, term := range event {
		columns := f.signals.find(term.Signal)
		for cycle := range f.trace.Cycles() {
			if f.value(columns, cycle) == term.To && (!term.Change || cycle > 0 && f.value(columns, cycle-1) == term.From) {
				cycles = append(cycles, cycle)
			}
		}
	}
	slices.Sort(cycles)
	return cycles
}

// replay counts the cycles that a trigger calls idle, and reports whether nothing changes in them.
func (f *finder) replay(starts, stops, changes []int, offset int) (saved int, holds bool) {
	next := func(cycles []int, from int) int {
		if at, _ := slices.BinarySearch(cycles, from); at < len(cycles) {
			return cycles[at]
		}
		return f.trace.Cycles()
	}
	for stop := next(stops, 0); stop < f.trace.Cycles(); {
		woken := next(starts, stop)
		if next(changes, stop+offset) < woken {
			return 0, false
		}
		saved, stop = saved+max(0, woken-stop-offset), next(stops, woken+1)
	}
	return saved, true
}
