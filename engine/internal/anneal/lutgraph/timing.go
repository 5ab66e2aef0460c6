package lutgraph

import (
	"math"

	"aigsh/internal/portable"
)

// timing counts in levels. Its soft form weighs each path by the exponential of its length. So that no
// sum overflows, the paths to a node are weighed against the longest of them, and so are those from it.
type timing struct {
	level, required []int32 // by node

	height    []int32   // the longest way on to a sink of the whole circuit
	into, out []float64 // the weights of the paths
	depth     int32
	paths     float64   // the weight of all, against the depth
	decay     []float64 // the weight of a path that is so many levels shorter
}

func (g *Graph) loadTiming() {
	g.decay = g.decay[:0]
	if !g.part.Timed {
		return
	}
	nodes := len(g.Nodes)
	g.level, g.required = make([]int32, nodes), make([]int32, nodes)
	copy(g.level, g.part.Arrivals)
	if g.part.Weights.Delay > 0 {
		const negligible = 32
		for shorter := range negligible {
			g.decay = append(g.decay, portable.Exp(-float64(shorter)/g.part.Softness))
		}
		g.height, g.into, g.out = make([]int32, nodes), make([]float64, nodes), make([]float64, nodes)
		for source := range g.Sources() {
			g.into[source] = 1
		}
	}
	g.retime()
}

// Level returns when a node arrives, or 0 if depth does not matter.
func (g *Graph) Level(id ID) int32 {
	if !g.part.Timed {
		return 0
	}
	return g.level[id]
}

// isCritical reports whether depth has a price, and the root is on a longest path.
func (g *Graph) isCritical() bool { return g.isSoft() && g.level[g.root]+g.height[g.root] >= g.depth }

func (t *timing) isSoft() bool { return len(t.decay) > 0 }

// scale returns the weight of a path that is so many levels shorter than another, or longer if negative.
func (t *timing) scale(shorter int32) float64 {
	if shorter < 0 {
		return 1 / t.decay[min(int(-shorter), len(t.decay)-1)]
	}
	if int(shorter) >= len(t.decay) {
		return 0
	}
	return t.decay[shorter]
}

// arrive times a node as if it had that table.
func (t *timing) arrive(table *Table) (level int32, into float64) {
	for _, in := range table.Inputs() {
		level = max(level, t.level[in]+1)
	}
	if t.isSoft() {
		for _, in := range table.Inputs() {
			into += float64(t.into[in] * t.scale(level-1-t.level[in]))
		}
	}
	return level, into
}

func (t *timing) time(id ID, table *Table) {
	level, into := t.arrive(table)
	t.level[id] = level
	if t.isSoft() {
		t.into[id] = into
	}
}

func (g *Graph) retime() {
	if !g.part.Timed {
		return
	}
	for _, id := range g.Order {
		g.time(id, &g.Nodes[id].Table)
		g.required[id] = math.MaxInt32
	}
	for i, sink := range g.part.Sinks {
		g.required[sink] = min(g.required[sink], g.part.Dues[i])
	}
	for i := len(g.Order) - 1; i >= 0; i-- {
		id := g.Order[i]
		for _, reader := range g.Nodes[id].Readers {
			g.required[id] = min(g.required[id], g.required[reader]-1)
		}
	}
	g.Work += workPerVisit * int64(len(g.Order))
	if g.isSoft() {
		g.weighPaths()
	}
}

func (g *Graph) weighPaths() {
	for _, id := range g.Order {
		g.height[id], g.out[id] = 0, 0
	}
	g.depth, g.paths = g.part.DepthElsewhere, 1
	for i, sink := range g.part.Sinks {
		tail := g.part.Tails[i]
		g.height[sink], g.out[sink] = g.merge(g.height[sink], g.out[sink], tail, 1)
		g.depth, g.paths = g.merge(g.depth, g.paths, g.level[sink]+tail, g.into[sink])
	}
	for i := len(g.Order) - 1; i >= 0; i-- {
		id := g.Order[i]
		for _, reader := range g.Nodes[id].Readers {
			g.height[id], g.out[id] = g.merge(g.height[id], g.out[id], g.height[reader]+1, g.out[reader])
		}
	}
	g.Work += 2 * workPerVisit * int64(len(g.Order))
}

// merge joins two sets of paths, each given as its greatest length and its weight against that.
func (t *timing) merge(lengthA int32, a float64, lengthB int32, b float64) (int32, float64) {
	length := max(lengthA, lengthB)
	return length, float64(a*t.scale(length-lengthA)) + float64(b*t.scale(length-lengthB))
}

// priceDelay returns what a change adds to the soft depth, unless it is late.
func (g *Graph) priceDelay(c *Change) (added float64, isInTime bool) {
	if !g.part.Timed {
		return 0, true
	}
	if c.HasHelper {
		helper, _ := g.Spare()
		g.time(helper, &c.Helper)
	}
	root := g.root
	level, into := g.arrive(&c.Root)
	if level > g.required[root] || !g.isSoft() {
		return 0, level <= g.required[root]
	}
	// Rounding hides the paths that miss the root, if nearly all pass through it.
	const leastShare = 1e-9
	slack := g.depth - g.height[root]
	more := float64(into*g.scale(slack-level)) - float64(g.into[root]*g.scale(slack-g.level[root]))
	return g.part.Softness * portable.Log(max(leastShare, 1+float64(more*g.out[root])/g.paths)), true
}
