package multilevel

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/internal/sopedit/dontcare"
	"aigsh/engine/internal/sopedit/lennard"
	"aigsh/engine/logic"
)

// FullSimplify rewrites each node within its satisfiability and observability
// don't-cares, and lets it read other nodes where that is cheaper.
func FullSimplify(ctx context.Context, net *logic.Network, opt Options) (*logic.Network, Report, error) {
	return opt.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) int {
		r := resynthesis{net: n, price: n.Cost, polishes: true}
		if opt.KeepDepth {
			r.levels = levelsOf(n)
		}
		return r.run(ctx, net, ResynthesisOptions{Options: opt})
	})
}

// ResynthesisOptions tunes Resynthesize.
type ResynthesisOptions struct {
	Options
	// With Glitches, power includes the spurious activity under the delays of Conditions.
	Glitches   bool
	Conditions estimate.Conditions
}

// Resynthesize is FullSimplify for look-up tables, after ABC's mfs: no node
// gets more fanins or a higher level, and area counts nodes and their fanins.
func Resynthesize(ctx context.Context, net *logic.Network, opt ResynthesisOptions) (*logic.Network, Report, error) {
	return opt.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) int {
		r := resynthesis{net: n, price: n.Cost, levels: levelsOf(n)}
		if !n.ByPower() {
			const perNode = 2
			r.price = func(f sop.Sum) float64 { return float64(perNode + len(f.Support())) }
		}
		return r.run(ctx, net, opt)
	})
}

const (
	divisorsTried  = 6 // for each set of fanins that is kept
	dropPairsUpTo  = 6 // fanins
	extraCubeRoom  = 4 // a cover may be twice as long, and this much more
	leastPowerGain = 1e-3
)

type resynthesis struct {
	net      *boolnet.Net
	window   *dontcare.Window
	price    func(sop.Sum) float64
	levels   []int // nil if nodes may get deeper and wider
	polishes bool  // the best cover goes through Espresso
	cones    *lennard.Model

	// The node at hand, and the best that is known for it.
	node     sop.Var
	best     boolnet.Function
	bestCost float64
}

func (r *resynthesis) run(ctx context.Context, original *logic.Network, opt ResynthesisOptions) (changed int) {
	r.window = dontcare.New(r.net)
	order := r.net.Nodes()
	if r.net.ByPower() {
		order = r.rank(ctx, original, opt)
	}
	for _, v := range order {
		if r.net.IsNode(v) && r.net.IsTarget(v) && ctx.Err() == nil && r.improve(ctx, v) {
			changed++
		}
	}
	if !r.net.IsAimed() {
		sweep(ctx, r.net)
	}
	return changed
}

// rank returns the nodes with the most to gain first, and readies the estimates of their cones.
func (r *resynthesis) rank(ctx context.Context, net *logic.Network, opt ResynthesisOptions) (order []sop.Var) {
	const modelWords = 32
	circuit := lennard.Circuit{Net: net, Loads: make([]float64, net.Len())}
	for v := range sop.Var(net.Len()) {
		circuit.Loads[v] = r.load(v)
	}
	if opt.Glitches {
		circuit.Spurious = spurious(ctx, net, opt)
	}
	r.cones = lennard.New(circuit, opt.samples(net, modelWords))
	prospects, _ := r.cones.Rank(ctx) // run sees for itself that ctx has ended
	for _, p := range prospects {
		order = append(order, sop.Var(p.Signal))
	}
	return order
}

// spurious returns the glitches a cycle of each signal, or nil if ctx ends.
func spurious(ctx context.Context, net *logic.Network, opt ResynthesisOptions) []float64 {
	stimulus := opt.Stimulus.OrDefault(net)
	timed, err := estimate.Measure(ctx, net, stimulus, opt.Conditions, estimate.Options{Method: estimate.Timed})
	if err != nil {
		return nil
	}
	settled, glitches := estimate.LogicToggles(net, stimulus), make([]float64, net.Len())
	for _, node := range timed.Nodes {
		glitches[node.Index] = max(0, node.Toggles-settled[node.Index])
	}
	return glitches
}

// load counts the literals and sinks that read a signal.
func (r *resynthesis) load(v sop.Var) (load float64) {
	for _, reader := range r.net.Fanouts(v) {
		for _, c := range r.net.Function(reader).Sum {
			if c.Has(v.Lit()) || c.Has(v.Lit().Not()) {
				load++
			}
		}
	}
	if r.net.DrivesSink(v) {
		load++
	}
	return load
}

func (r *resynthesis) improve(ctx context.Context, v sop.Var) bool {
	n, old := r.net, r.net.Function(v)
	r.node, r.best = v, old
	r.bestCost = r.cost(old)
	hasWindow := r.window.Open(v)
	if hasWindow {
		for base := range keptFanins(r.orderedFanins(v)) {
			r.tryBase(base)
		}
	}
	if r.polishes {
		r.polish(ctx, hasWindow)
	}
	if r.best.Inverted == old.Inverted && r.best.Sum.Equal(old.Sum) {
		return false
	}
	n.Set(v, r.best)
	if hasWindow {
		n.Resimulate(r.window.After)
	}
	return true
}

// orderedFanins puts last the fanins that a cover should most do without.
func (r *resynthesis) orderedFanins(v sop.Var) []sop.Var {
	burden := func(fanin sop.Var) float64 {
		if r.net.IsNode(fanin) && len(r.net.Fanouts(fanin)) == 1 && !r.net.DrivesSink(fanin) {
			return r.net.Weight().Lit(fanin.Lit()) + r.price(r.net.Function(fanin).Sum)
		}
		return r.net.Weight().Lit(fanin.Lit())
	}
	return slices.SortedStableFunc(slices.Values(r.net.Fanins(v)), func(a, b sop.Var) int { return cmp.Compare(burden(a), burden(b)) })
}

// keptFanins yields all the fanins, and then all but one or two.
func keptFanins(fanins []sop.Var) iter.Seq[[]sop.Var] {
	return func(yield func([]sop.Var) bool) {
		if !yield(fanins) {
			return
		}
		for i := range fanins {
			rest := slices.Delete(slices.Clone(fanins), i, i+1)
			if !yield(rest) {
				return
			}
			for j := 0; j < i && len(fanins) <= dropPairsUpTo; j++ {
				if !yield(slices.Delete(slices.Clone(rest), j, j+1)) {
					return
				}
			}
		}
	}
}

// tryBase tries the node on these signals, and on them and one divisor more.
func (r *resynthesis) tryBase(base []sop.Var) {
	w, fanins := r.window, r.net.Fanins(r.node)
	w.Base(base)
	suffices := w.Determines(dontcare.None)
	if suffices {
		r.tryCovers(w.Freedom(dontcare.None))
	}
	if len(base) == dontcare.MaxFanins || r.levels != nil && len(base) == len(fanins) {
		return
	}
	tried := 0
	for _, divisor := range slices.Backward(w.Divisors) {
		if slices.Contains(fanins, divisor) || r.levels != nil && r.levels[divisor] >= r.levels[r.node] {
			continue
		}
		if suffices && r.sharesFanins(divisor, base) || !suffices && w.Determines(divisor) {
			r.tryCovers(w.Freedom(divisor))
			tried++
			if tried == divisorsTried {
				return
			}
		}
	}
}

// sharesFanins reports whether a divisor could stand for some literals of the base.
func (r *resynthesis) sharesFanins(divisor sop.Var, base []sop.Var) bool {
	return r.net.IsNode(divisor) && !slices.ContainsFunc(r.net.Fanins(divisor), func(v sop.Var) bool { return !slices.Contains(base, v) })
}

func (r *resynthesis) tryCovers(f dontcare.Freedom) {
	for _, inverted := range []bool{false, true} {
		if sum, ok := r.window.Cover(f, inverted, 2*len(r.best.Sum)+extraCubeRoom); ok {
			r.consider(boolnet.Function{Sum: sum, Inverted: inverted})
		}
	}
}

// polish minimizes the best cover so far, with the window's don't-cares if there is one.
func (r *resynthesis) polish(ctx context.Context, hasWindow bool) {
	support := r.best.Sum.Support()
	free := logic.NewCover(len(support))
	if r.best.Sum.Literals() == len(support) {
		return
	}
	if hasWindow {
		r.window.Base(support)
		f := r.window.Freedom(dontcare.None)
		for i := range f.Off {
			f.Off[i] |= f.On[i]
			f.On[i] = ^f.Off[i]
		}
		if sum, ok := r.window.Cover(f, false, DefaultMaxCubes); ok {
			free = sum.Cover(support)
		}
	}
	if f, better := minimized(ctx, r.net, r.best, free); better {
		r.consider(f)
	}
}

func (r *resynthesis) consider(f boolnet.Function) {
	least := tolerance
	if r.net.ByPower() {
		least = leastPowerGain
	}
	if cost := r.cost(f); cost < r.bestCost-least || cost <= r.bestCost && f.Sum.Literals() < r.best.Sum.Literals() {
		r.best, r.bestCost = f, cost
	}
}

// cost returns what the network costs with f for the node, less a constant.
func (r *resynthesis) cost(f boolnet.Function) (cost float64) {
	if f.Sum.Literals() > 1 { // a wire is swept away
		cost = r.price(f.Sum)
	}
	if r.net.ByPower() {
		change := lennard.Between(r.net.Row(r.node), r.net.RowOf(f))
		cost += float64(r.load(r.node) * change.Toggles)
		if change.Added+change.Removed > 0 {
			change.Unseen = true
			effect := r.cones.Predict(logic.Signal(r.node), change)
			cost += effect.Functional + effect.Spurious
		}
	}
	return cost - r.freed(f.Sum.Support())
}

// freed prices the nodes that would go if the node read only these signals.
func (r *resynthesis) freed(kept []sop.Var) (cost float64) {
	const farthest = 64
	gone := []sop.Var{r.node}
	stays := func(reader sop.Var) bool { return !slices.Contains(gone, reader) }
	for next := 0; next < min(len(gone), farthest); next++ {
		for _, v := range r.net.Fanins(gone[next]) {
			if r.net.IsNode(v) && stays(v) && !r.net.DrivesSink(v) && !slices.Contains(kept, v) && !slices.ContainsFunc(r.net.Fanouts(v), stays) {
				gone, cost = append(gone, v), cost+r.price(r.net.Function(v).Sum)
			}
		}
	}
	return cost
}
