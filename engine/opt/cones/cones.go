// Package cones rebuilds each wide AND as the tree that switches least under
// the inputs' real, correlated activity (Lanik's thesis, Grenoble, 2016, ch. 3).
//
// A cone is a tree of ANDs with no inverter and no second reader inside it.
// Any tree over its operands has the same function and the same size.
package cones

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/andtree"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/recipe"
	"aigsh/engine/internal/simulate/sim"
)

// The most operands of a cone whose trees are all tried.
const (
	DefaultEnumerated = 10
	MaxEnumerated     = andtree.MaxEnumerated
)

// Options tunes Run. The zero value tries the balanced trees of small cones.
type Options struct {
	Stimulus *activity.Stimulus // nil for fair inputs
	// Enumerated is the most operands for which all trees are tried; 0 means
	// DefaultEnumerated. Wider cones are paired level by level.
	Enumerated int
	Unbalanced bool // also try the deeper trees of the small cones
}

// Report says what Run did, even if it stopped early.
type Report struct {
	Cones, Rebuilt int // of three operands or more
}

// Run returns a network that computes the same functions as net, with no more
// ANDs. If ctx ends first, it leaves the remaining cones as they are, and
// returns ctx's error too.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	r := newRebuilder(net, opt)
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	moved := make([]aig.Lit, net.Len())
	copy(moved[1:], b.Sources())
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		moved[id] = b.And(x.Map(moved), y.Map(moved))
		if r.inner[id] || ctx.Err() != nil {
			continue
		}
		if operands, tree, better := r.plan(id); better {
			slots := append([]aig.Lit{aig.False}, aig.MapAll(operands, moved)...)
			for _, gate := range tree.Gates {
				slots = append(slots, b.And(recipe.Pick(slots, gate.A), recipe.Pick(slots, gate.B)))
			}
			moved[id] = recipe.Pick(slots, tree.Out)
		}
	}
	return b.Finish(net.Boundary, aig.MapAll(net.Sinks(), moved)), r.report, ctx.Err()
}

// simulate returns every node's values before and after a clock edge.
func simulate(net *aig.Network, stim *activity.Stimulus) *sim.Table {
	const mostWords, leastWords, nodeWords, seed = 256, 8, 1 << 22, 1
	samples := stim.OrDefault(net).Sample(min(mostWords, max(leastWords, nodeWords/net.Len())), seed)
	table := sim.NewTable(net, 2*samples.Words)
	for i := range samples.Before {
		copy(table.Source(i), samples.Row(i))
	}
	table.Run()
	return table
}

type rebuilder struct {
	Options
	net     *aig.Network
	rows    *sim.Table
	inner   []bool
	planner andtree.Planner
	report  Report
}

func newRebuilder(net *aig.Network, opt Options) *rebuilder {
	if opt.Enumerated <= 0 {
		opt.Enumerated = DefaultEnumerated
	}
	return &rebuilder{Options: opt, net: net, rows: simulate(net, opt.Stimulus), inner: andtree.Inner(net)}
}

// leastOperands is the narrowest cone that has more than one tree.
const leastOperands = 3

// plan finds a tree for the cone that ends in root, and reports whether it
// switches less than the present one.
func (r *rebuilder) plan(root aig.ID) (lits []aig.Lit, tree andtree.Tree, better bool) {
	lits, toggles := r.coneOf(root)
	if len(lits) < leastOperands {
		return nil, tree, false
	}
	r.report.Cones++
	tree = r.bestTree(r.operands(lits))
	better = tree.Toggles < toggles
	if better {
		r.report.Rebuilt++
	}
	return lits, tree, better
}

// coneOf returns the operands of the cone that ends in root, and the toggles of its ANDs.
// Of a wider cone than can be matched, it takes the part nearest the root.
func (r *rebuilder) coneOf(root aig.ID) (lits []aig.Lit, toggles int) {
	lits = []aig.Lit{root.Lit()}
	for i := 0; i < len(lits) && len(lits) < andtree.MaxMatched; {
		if id := lits[i].Node(); id == root || r.inner[id] {
			x, y := r.net.Fanins(id)
			lits, toggles = append(slices.Delete(lits, i, i+1), x, y), toggles+vector.Toggles(r.rows.Row(id))
		} else {
			i++
		}
	}
	return lits, toggles
}

func (r *rebuilder) operands(lits []aig.Lit) []andtree.Operand {
	operands := make([]andtree.Operand, len(lits))
	for i, lit := range lits {
		operands[i] = andtree.Operand{Row: r.rows.Row(lit.Node()), Mask: lit.Mask()}
	}
	return operands
}

func (r *rebuilder) enumerates(operands []andtree.Operand) bool {
	return len(operands) <= min(r.Enumerated, MaxEnumerated)
}

func (r *rebuilder) bestTree(operands []andtree.Operand) andtree.Tree {
	if !r.enumerates(operands) {
		return r.planner.Match(operands)
	}
	tree, _ := r.planner.Enumerate(operands, !r.Unbalanced)
	return tree
}
