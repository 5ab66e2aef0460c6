package trigger

import (
	"maps"
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// A period is the cycles from one up to another, whose closing edges change no register of a group.
type period struct{ from, to int }

func (f *finder) idlePeriods(changes []int) (periods []period) {
	from := 0
	for _, to := range append(slices.Clone(changes), f.trace.Cycles()-1) {
		if to-from >= f.MinIdle {
			periods = append(periods, period{from, to})
		}
		from = to + 1
	}
	return periods
}

func length(periods []period) int {
	return lists.Sum(periods, func(p period) int { return p.to - p.from })
}

// groups returns the user's group, or else the modules and what activity suggests.
func (f *finder) groups() (groups []Group) {
	if f.Registers != nil {
		return []Group{{Name: "the given registers", Registers: f.Registers}}
	}
	var names []string
	modules := map[string][]string{}
	for _, latch := range f.signals.gateable {
		name := f.net.Latches[latch].Name
		names = append(names, name)
		for end, r := range name {
			if r == '.' || r == '/' {
				modules[name[:end]] = append(modules[name[:end]], name)
			}
		}
	}
	for _, module := range slices.Sorted(maps.Keys(modules)) {
		groups = append(groups, Group{Name: module, Registers: modules[module]})
	}
	for _, found := range f.clusters(names) {
		if !slices.ContainsFunc(groups, func(g Group) bool { return slices.Equal(g.Registers, found.Registers) }) {
			groups = append(groups, found)
		}
	}
	return groups
}

// clusters puts each word with the first of the busier ones whose idle time it hardly shortens.
func (f *finder) clusters(names []string) (groups []Group) {
	const kept = 0.95
	type cluster struct {
		name          string
		bits, changes []int
		idle          int
	}
	var words, clusters []cluster
	for _, word := range ident.Words(names, 0) {
		c := cluster{name: word.Name, bits: word.Bits, changes: f.changes(f.signals.columnsOf(lists.Pick(names, word.Bits)))}
		c.idle = length(f.idlePeriods(c.changes))
		if c.idle > 0 && len(c.changes) > 0 {
			words = append(words, c)
		}
	}
	slices.SortStableFunc(words, func(a, b cluster) int { return a.idle - b.idle })
next:
	for _, word := range words {
		for i := range clusters {
			c := &clusters[i]
			changes := slices.Concat(c.changes, word.changes)
			slices.Sort(changes)
			changes = slices.Compact(changes)
			if idle := f.idlePeriods(changes); float64(length(idle)) >= kept*float64(c.idle) && len(idle) <= len(f.idlePeriods(c.changes)) {
				c.bits, c.changes = append(c.bits, word.bits...), changes
				continue next
			}
		}
		clusters = append(clusters, word)
	}
	for _, c := range clusters {
		slices.Sort(c.bits)
		groups = append(groups, Group{Name: "with " + c.name, Registers: lists.Pick(names, c.bits)})
	}
	return groups
}

// columnsOf returns the columns of those names that there are.
func (s *signals) columnsOf(names []string) (columns []int) {
	for _, name := range names {
		if at := slices.Index(s.names, name); at >= 0 {
			columns = append(columns, at)
		}
	}
	return columns
}

// cycles returns, for each node, the fewest clock edges on a path from it to one
// of the roots, or backwards from a root to it; unreached if there is none.
func (f *finder) cycles(roots []aig.Lit, towards bool) []int {
	net := f.net
	links := make([][]aig.ID, net.Len())
	link := func(from, to aig.ID) {
		if towards {
			from, to = to, from
		}
		links[from] = append(links[from], to)
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		link(x.Node(), id)
		link(y.Node(), id)
	}
	for i := range net.Latches {
		link(net.Sinks()[net.LatchSink(i)].Node(), net.Source(net.LatchSource(i)).Node())
	}
	distance := slices.Repeat([]int{unreached}, net.Len())
	var now, later []aig.ID
	for _, root := range roots {
		now = append(now, root.Node())
	}
	for edges := 0; len(now) > 0; edges, now, later = edges+1, later, nil {
		for next := 0; next < len(now); next++ {
			id := now[next]
			if distance[id] != unreached {
				continue
			}
			distance[id] = edges
			for _, other := range links[id] {
				if towards && !net.IsAnd(id) || !towards && !net.IsAnd(other) {
					later = append(later, other)
				} else {
					now = append(now, other)
				}
			}
		}
	}
	return distance
}

const unreached = math.MaxInt
