package search

import (
	"cmp"
	"fmt"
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
	// Equation is the same as textbooks write it: "(a c) n7'".
	Equation string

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
		formula := speller{g, m, name, " & ", "!%s"}.spell(m.Result, false)
		equation := speller{g, m, name, " ", "%s'"}.spell(m.Result, false)
		found = append(found, Move{kind, m.Root, formula, equation, change.Ands, change.Delay, change.Power})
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

// A speller writes the logic of a move.
type speller struct {
	graph    *priced.Graph
	move     *priced.Move
	name     func(aig.ID) string
	and, not string // an operator, and a format
}

func (s speller) spell(lit aig.Lit, nested bool) (text string) {
	switch {
	case lit == aig.False:
		return "0"
	case lit == aig.True:
		return "1"
	case s.graph.IsFresh(lit):
		gate := s.move.Gates[lit.Node()-s.graph.Fresh(0).Node()]
		text = s.spell(gate[0], true) + s.and + s.spell(gate[1], true)
		if nested || lit.Inverted() {
			text = "(" + text + ")"
		}
	default:
		text = s.name(lit.Node())
	}
	if lit.Inverted() {
		return fmt.Sprintf(s.not, text)
	}
	return text
}
