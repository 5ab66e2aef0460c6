package multilevel

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/internal/sopedit/collapse"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

// DepthOptions says how far ReduceDepth goes. The first field that is not 0 decides.
type DepthOptions struct {
	Depth       int     // the levels to reach, with the smallest clusters that do
	Duplication float64 // the fewest levels for which clusters hold at most so many times the nodes
	ClusterSize int     // the fewest levels with clusters of at most so many nodes; 0 for 8
}

// Limits on clusters, and on the work of finding and collapsing them.
const (
	usualCluster   = 8
	largestByRatio = 64
	labellingWork  = 1 << 24 // nodes times the size of a cluster
	cubesForDepth  = 2000    // where a depth was asked for; else DefaultMaxCubes
	clusterBDD     = 1 << 14
)

// ReduceDepth groups nodes into clusters, and collapses each into one node (Touati, Savoj and Brayton,
// "Delay optimization of combinational logic circuits by clustering and partial collapsing", ICCAD 1991).
// Only paths that are too long are touched. A cluster of too many cubes is collapsed in part, so the
// result may be deeper than was asked for, though never deeper than net.
func ReduceDepth(ctx context.Context, net *logic.Network, opt DepthOptions) (*logic.Network, Report, error) {
	maxCubes := DefaultMaxCubes
	if opt.Depth > 0 {
		maxCubes = cubesForDepth
	}
	return Options{}.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) (collapsed int) {
		sweep(ctx, n)
		c := clustering{net: n, order: n.Nodes(), labels: make([]int, n.Len())}
		c.seen.Reset(n.Len())
		depth := max(c.label(c.chooseSize(opt)), opt.Depth)
		c.cover(depth, func(cluster []sop.Var) []sop.Var {
			root := cluster[0]
			for ; len(cluster) > 1 && ctx.Err() == nil; cluster = cluster[:len(cluster)/2] {
				if f, ok := flatten(ctx, n, cluster, maxCubes); ok {
					n.Set(root, f)
					collapsed++
					break
				}
			}
			return n.Fanins(root)
		})
		sweep(ctx, n)
		return collapsed
	})
}

type clustering struct {
	net    *boolnet.Net
	order  []sop.Var
	labels []int // by variable: the least level that clusters can give it
	seen   marks.Set[sop.Var]
}

// chooseSize returns the smallest size of a cluster that gives the depth which opt asks for.
func (c *clustering) chooseSize(opt DepthOptions) int {
	largest := min(len(c.order), max(largestByRatio, labellingWork/(len(c.order)+1)))
	switch {
	case opt.Depth > 0:
	case opt.Duplication > 0:
		largest = sort.Search(min(largest, largestByRatio), func(size int) bool { return c.duplication(size+1) > opt.Duplication })
	default:
		largest = min(largest, cmp.Or(opt.ClusterSize, usualCluster))
	}
	depth := max(c.label(largest), opt.Depth)
	return sort.Search(largest, func(size int) bool { return c.label(size) <= depth })
}

// label gives each node the least level that clusters of that size allow, and returns the highest.
// A node joins its latest fanins if all of their level fit with it (Lawler, Levitt and Turner, 1969).
func (c *clustering) label(size int) (depth int) {
	for _, v := range c.order {
		level := 1
		for _, fanin := range c.net.Fanins(v) {
			level = max(level, c.labels[fanin])
		}
		if len(c.gather(v, level, max(size, 1))) > max(size, 1) {
			level++
		}
		c.labels[v], depth = level, max(depth, level)
	}
	return depth
}

// gather returns a node and those before it that cannot lie below a level,
// the nearest first. It stops once it has more than most.
func (c *clustering) gather(root sop.Var, level, most int) []sop.Var {
	c.seen.Clear()
	cluster := []sop.Var{root}
	for next := 0; next < len(cluster) && len(cluster) <= most; next++ {
		for _, fanin := range c.net.Fanins(cluster[next]) {
			if c.labels[fanin] >= level && c.seen.Add(fanin) {
				cluster = append(cluster, fanin)
			}
		}
	}
	return cluster
}

// cover shows take the clusters that bring the sinks within depth, from the sinks back. It answers with what each reads.
func (c *clustering) cover(depth int, take func(cluster []sop.Var) (reads []sop.Var)) {
	due := make([]int, c.net.Len()) // 0 for a node that nothing needs
	for _, v := range slices.Backward(c.order) {
		if due[v] == 0 && c.net.DrivesSink(v) {
			due[v] = depth
		}
		if due[v] == 0 || !c.net.IsNode(v) {
			continue
		}
		for _, fanin := range take(c.gather(v, due[v], len(c.order))) {
			due[fanin] = max(c.labels[fanin], min(cmp.Or(due[fanin], depth), due[v]-1))
		}
	}
}

// duplication returns how many nodes the clusters of a size hold, for each of the network.
func (c *clustering) duplication(size int) float64 {
	held := 0
	c.cover(c.label(size), func(cluster []sop.Var) []sop.Var {
		held += len(cluster)
		return inputsOf(c.net, cluster)
	})
	return float64(held) / float64(len(c.order))
}

// inputsOf returns what a cluster reads from outside, in ascending order.
func inputsOf(n *boolnet.Net, cluster []sop.Var) (inputs []sop.Var) {
	for _, v := range cluster {
		inputs = append(inputs, n.Fanins(v)...)
	}
	slices.Sort(inputs)
	members := slices.Sorted(slices.Values(cluster))
	return slices.DeleteFunc(slices.Compact(inputs), func(v sop.Var) bool {
		_, inside := slices.BinarySearch(members, v)
		return inside
	})
}

// flatten returns the first node of a cluster as a function of the cluster's
// inputs, in the phase of fewer literals, unless both have too many cubes.
func flatten(ctx context.Context, n *boolnet.Net, cluster []sop.Var, maxCubes int) (best boolnet.Function, found bool) {
	inputs := inputsOf(n, cluster)
	b := aig.NewBuilder(len(inputs), 2*len(cluster))
	lits := map[sop.Var]aig.Lit{}
	for i, input := range inputs {
		lits[input] = b.Source(i)
	}
	var litOf func(sop.Var) aig.Lit
	litOf = func(v sop.Var) aig.Lit {
		if _, built := lits[v]; !built {
			lits[v] = n.Function(v).Build(b, litOf)
		}
		return lits[v]
	}
	graph := b.Finish(ports.Anonymous(len(inputs), 1), []aig.Lit{litOf(cluster[0])})
	f, err := collapse.NewCutter(graph).Cone(graph.Sinks()[0]).Function(ctx, clusterBDD)
	if err != nil {
		return best, false
	}
	support := make([]sop.Var, len(f.Support))
	for i, source := range f.Support {
		support[i] = inputs[source]
	}
	for _, inverted := range []bool{false, true} {
		if cover, ok := f.Cover(inverted, maxCubes); ok {
			if sum := sop.FromColumns(cover, support); !found || sum.Literals() < best.Sum.Literals() {
				best, found = boolnet.Function{Sum: sum, Inverted: inverted}, true
			}
		}
	}
	return best, found
}
