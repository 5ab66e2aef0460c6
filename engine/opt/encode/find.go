package encode

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/walk"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Limits on a machine. Past them, to decode its states costs more than its registers do.
const mostLatches, mostStates = 64, 64

// find returns the machines of a circuit that have at least so many latches. They share none.
func find(ctx context.Context, net *aig.Network, opt Options, least int) (machines []recode.Machine) {
	if min(len(net.Latches), mostLatches) < least {
		return nil
	}
	pins, afterReset := clocking.PinsOf(net), clocking.AfterReset(net, clocking.FindReset(net))
	starts := lists.Map(net.Latches, func(l ports.Latch) ports.Init { return l.Init })
	isFree, excluded := clocking.Movable(net, opt.Constraints), ident.Set(opt.Excluded)
	for i := range starts {
		if !starts[i].Known() {
			starts[i] = afterReset[i]
		}
		isFree[i] = isFree[i] && starts[i].Known() && !excluded[net.Latches[i].Name]
	}
	for _, output := range net.Sinks()[:len(net.Outputs)] { // a port that a register drives must not come to glitch
		if latch, isLatch := clocking.LatchOf(net, output.Node()); isLatch {
			isFree[latch] = false
		}
	}
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	image := b.Import(net, b.Sources())
	for _, latches := range groups(net, isFree) {
		start, isUniform := recode.Start(net, pins, latches, starts)
		if !isUniform || len(latches) < least || len(latches) > mostLatches || ctx.Err() != nil || takesData(net, pins, latches, start) {
			continue
		}
		now, next := recode.Transition(b, net, pins, latches, image)
		if states := recode.Explore(ctx, b, []recode.Register{{Now: now, Next: next, Start: start}}, mostStates); states != nil && len(states[0]) > 1 {
			machines = append(machines, recode.Machine{Latches: latches, States: states[0]})
		}
	}
	return machines
}

// groups returns the free latches of each bus and, of those in none, each set that feed each other.
func groups(net *aig.Network, isFree []bool) (all [][]int) {
	var single []int
	for _, word := range ident.Words(net.LatchNames(), 0) {
		if free := lists.Filter(word.Bits, func(i int) bool { return isFree[i] }); len(word.Bits) > 1 {
			all = append(all, free)
		} else {
			single = append(single, free...)
		}
	}
	return append(all, loops(net, single)...)
}

// loops parts some latches into strongly connected sets, by Kosaraju's two walks.
func loops(net *aig.Network, latches []int) (sets [][]int) {
	pins, reads, readers := clocking.PinsOf(net), make([][]int, len(latches)), make([][]int, len(latches))
	for n, i := range latches {
		cone := net.Cone(pins[i].Data, pins[i].Enable)
		for m, j := range latches {
			if cone[net.Source(net.LatchSource(j)).Node()] {
				reads[n], readers[m] = append(reads[n], m), append(readers[m], n)
			}
		}
	}
	isPlaced := make([]bool, len(latches))
	order := func(edges [][]int, roots ...int) []int {
		return walk.Graph[int, int]{Nodes: len(latches), Edges: func(n int) []int { return edges[n] }, To: func(n int) int {
			if isPlaced[n] {
				return -1
			}
			return n
		}}.Order(roots)
	}
	for _, root := range slices.Backward(order(reads, lists.UpTo(len(latches))...)) {
		if isPlaced[root] {
			continue
		}
		set := order(readers, root)
		for _, n := range set {
			isPlaced[n] = true
		}
		slices.Sort(set)
		sets = append(sets, lists.Pick(latches, set))
	}
	return sets
}

// takesData reports whether random values elsewhere would load too many different ones, which spares the solver.
func takesData(net *aig.Network, pins []clocking.Pins, latches []int, start string) bool {
	const words = 2
	rng, sources, seen := random.New(1), make([]uint64, net.NumSources()), map[uint64]bool{}
	for range words {
		for i := range sources {
			sources[i] = rng.Uint64()
		}
		for n, i := range latches {
			sources[net.LatchSource(i)] = aig.False.NotIf(start[n] == '1').Mask()
		}
		values := net.Eval(sources)
		for lane := range 64 {
			var loaded uint64
			for _, i := range latches {
				loaded = loaded<<1 | values[pins[i].Data.Node()]>>lane&1
			}
			seen[loaded] = true
		}
	}
	return len(seen) > mostStates
}
