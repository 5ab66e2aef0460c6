package search

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/moves"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/anneal/rules"
	"aigsh/engine/internal/base/random"
)

// Move describes a change that a search could make, and what it would add to
// each figure of the whole network; a gain is negative.
type Move struct {
	Kind    string // a rule such as "Rp1", or "resubstitute", "rewrite", "refactor" or "regroup"
	Node    aig.ID // the node that it builds anew or, for Rd2, copies
	Formula string // the new logic, such as "(a & c) & !n7"

	Ands         int
	Delay, Power float64
}

// MovesAt lists the published rules that fit at a node, and the best move of
// each kind that annealing finds there, the one that saves most power first.
// Formulas call nodes by name. Of opt it uses Stimulus, Conditions and Seed.
func MovesAt(net *aig.Network, node aig.ID, name func(aig.ID) string, opt Options) []Move {
	if !net.IsAnd(node) {
		return nil
	}
	editor := rules.Open(net, rules.Sampled.Inputs(net, opt.Stimulus, opt.Seed), opt.Conditions, rules.Free())
	g := &editor.Graph
	var found []Move
	add := func(kind string, m *priced.Move, change priced.Outcome) {
		found = append(found, Move{kind, m.Root, formula(g, m, m.Result, name, false), change.Ands, change.Delay, change.Power})
	}
	for _, c := range editor.ChoicesAround(node, slices.Concat(rules.ForPower, rules.ForDelay)...) {
		add(c.Rule.String(), c.Move, c.Outcome)
	}
	var mover moves.Mover
	mover.Start(g, random.New(opt.Seed), 0)
	for _, s := range mover.Suggest(node) {
		if change, legal := g.Weigh(s.Move, true); legal {
			add(s.Kind, s.Move, change)
		}
	}
	slices.SortStableFunc(found, func(a, b Move) int { return cmp.Compare(a.Power, b.Power) })
	return slices.Compact(found)
}

func formula(g *priced.Graph, m *priced.Move, lit aig.Lit, name func(aig.ID) string, nested bool) string {
	sign := ""
	if lit.Inverted() {
		sign = "!"
	}
	switch {
	case lit == aig.False:
		return "0"
	case lit == aig.True:
		return "1"
	case !g.IsFresh(lit):
		return sign + name(lit.Node())
	}
	gate := m.Gates[lit.Node()-g.Fresh(0).Node()]
	product := formula(g, m, gate[0], name, true) + " & " + formula(g, m, gate[1], name, true)
	if nested || lit.Inverted() {
		return sign + "(" + product + ")"
	}
	return product
}
