package view

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// A Diff says which gates a command removed and added.
//
// Passes renumber nodes, so gates are matched by what they compute: a gate is
// kept if the other circuit has one of the same function, in either phase, that
// reads fanins of the same functions. Functions are told apart by simulation.
// A latch that only one of the circuits has counts as a wire, so that gates outlast a retiming.
type Diff struct {
	Removed []int // gates of the old graph
	Added   []int // gates of the new one
	Kept    int

	RemovedLatches, AddedLatches []int

	twins [][2]int       // each gate that is kept: the old, and the new
	older map[uint64]int // by signature
	newer []uint64
}

// Compare matches the gates of two versions of a circuit.
func Compare(before, after *Graph) *Diff {
	d := &Diff{older: map[uint64]int{}, RemovedLatches: before.latchesNotIn(after), AddedLatches: after.latchesNotIn(before)}
	olds, news := before.signatures(d.RemovedLatches), after.signatures(d.AddedLatches)
	d.newer = news
	unmatched := map[uint64][]int{}
	for _, i := range before.Order {
		if _, taken := d.older[olds[i]]; !taken || before.Nodes[i].Kind != Latch {
			d.older[olds[i]] = i
		}
		if before.Nodes[i].Kind.IsGate() {
			key := before.gateKey(i, olds)
			unmatched[key] = append(unmatched[key], i)
		}
	}
	matched := make([]bool, len(before.Nodes))
	for _, i := range after.Order {
		if !after.Nodes[i].Kind.IsGate() {
			continue
		}
		key := after.gateKey(i, news)
		if twins := unmatched[key]; len(twins) > 0 {
			matched[twins[0]], unmatched[key] = true, twins[1:]
			d.Kept, d.twins = d.Kept+1, append(d.twins, [2]int{twins[0], i})
		} else {
			d.Added = append(d.Added, i)
		}
	}
	for _, i := range before.Order {
		if before.Nodes[i].Kind.IsGate() && !matched[i] {
			d.Removed = append(d.Removed, i)
		}
	}
	return d
}

func (g *Graph) latchesNotIn(other *Graph) []int {
	if _, isMapped := g.form.(netlistForm); isMapped { // its nodes are nets, which need not have a latch's name
		return nil
	}
	theirs := ident.Set(other.design.Circuit().Ports().LatchNames())
	return lists.Filter(g.Order, func(i int) bool { return g.Nodes[i].Kind == Latch && !theirs[g.Nodes[i].Name] })
}

// Rename makes each name mean one gate in both graphs. The new names stand, since commands take those: a gate
// that is kept gets its new name in the old graph too, and one that is removed a mark, if its name is in use again.
func (d *Diff) Rename(before, after *Graph) {
	outputs := ident.Set(after.design.Circuit().Ports().Outputs)
	taken := ident.PoolOf(lists.Map(after.Nodes, func(n Node) string { return n.Name }))
	for _, i := range d.Removed {
		if node := &before.Nodes[i]; taken.Has(node.Name) && !outputs[node.Name] {
			node.Name = taken.Fresh(node.Name + "_old")
		}
	}
	for _, twins := range d.twins {
		before.Nodes[twins[0]].Name = after.Nodes[twins[1]].Name
	}
}

// Older returns a node of the old graph with the function of a node of the new one.
func (d *Diff) Older(node int) (int, bool) {
	old, ok := d.older[d.newer[node]]
	return old, ok
}

// gateKey sums up a gate's function, its fanins' in any order, and its cell.
func (g *Graph) gateKey(node int, signatures []uint64) uint64 {
	key := scramble(signatures[node]) + hashName(g.CellName(node))
	for _, e := range g.Nodes[node].Fanins {
		key += signatures[e.From]
	}
	return key
}

// signatures hashes each node's values on vectors that depend only on the names of
// the sources. Some vectors lean to 0 and some to 1, to stir wide ANDs and ORs.
// The open latches pass their data on, a few in a row at most.
func (g *Graph) signatures(open []int) []uint64 {
	const words, leanings, mostInRow = 120, 5, 4
	net, b := g.probe(), g.design.Circuit().Ports()
	firstLatch := slices.IndexFunc(g.Nodes, func(n Node) bool { return n.Kind == Latch })
	streams := make([]*rand.PCG, net.NumSources())
	for i := range streams {
		streams[i] = rand.NewPCG(hashName(net.SourceName(i)), 0)
	}
	signatures, phases := make([]uint64, len(g.Nodes)), make([]uint64, len(g.Nodes))
	sources := make([]uint64, net.NumSources())
	for word := range words {
		for i, stream := range streams {
			sources[i] = stream.Uint64()
			for range word / 2 % leanings {
				sources[i] &= stream.Uint64()
			}
			sources[i] ^= -uint64(word % 2)
		}
		values := net.Eval(sources)
		for range min(len(open), mostInRow) {
			for _, node := range open {
				data := g.Sinks[b.LatchSink(node-firstLatch)]
				l := net.Sinks()[data.From].NotIf(data.Inverted)
				sources[b.LatchSource(node-firstLatch)] = values[l.Node()] ^ -uint64(l&1)
			}
			values = net.Eval(sources)
		}
		for i, l := range net.Sinks()[:len(signatures)] {
			if word == 0 {
				phases[i] = -(values[l.Node()] & 1)
			}
			signatures[i] = scramble(signatures[i] ^ values[l.Node()] ^ phases[i])
		}
	}
	return signatures
}

func scramble(x uint64) uint64 { return rand.NewPCG(0, x).Uint64() }

func hashName(name string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return hash.Sum64()
}
