package mapping

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/mapping/internal/cuts"
)

// Cut is a set of nodes that together decide the value of another.
type Cut struct {
	Leaves   []aig.ID    // in ascending order; each matters
	Function cells.Truth // leaf i is variable i
}

// Cuts returns up to most of the cuts of an AND that have at most size leaves, from 2 to 6, the
// smallest first. It leaves out the node by itself, and each cut that includes another.
func Cuts(ctx context.Context, net *aig.Network, node aig.ID, size, most int) (found []Cut, _ error) {
	enumerator, inCone := cuts.NewEnumerator(cuts.Graph{Network: net}, size, most), net.Cone(node.Lit())
	for id := range net.Ands() {
		if !inCone[id] || ctx.Err() != nil {
			continue
		}
		best, _ := enumerator.Visit(id, fewestLeaves{}, nil)
		for i := 0; id == node && i < len(best); i++ {
			found = append(found, Cut{slices.Clone(best[i].Leaves()), cells.Truth{uint64(best[i].Function)}})
		}
	}
	return found, ctx.Err()
}

// fewestLeaves is a judge that keeps every cut.
type fewestLeaves struct{}

func (fewestLeaves) Estimate(c *cuts.Cut) { c.Rank = cuts.Rank{float32(len(c.Leaves()))} }

func (j fewestLeaves) Rank(c *cuts.Cut) bool {
	j.Estimate(c)
	return true
}

// Match is one output of a cell, wired to make a literal.
type Match struct {
	Root   aig.Lit
	Cell   *cells.Cell // nil for a wire or a constant
	Output int
	Inputs []aig.Lit // by the cell's pins
}

// Offer is a match with the figures by which the mapper judged it. Costs are in µW for power, and else in area.
type Offer struct {
	Match
	Cost      float64 // of the cell
	Total     float64 // with the cells that only it would need
	ArrivalNS float64 // as covering estimates it
	Late      bool    // for the readers of the literal
	Chosen    bool    // for its phase of the node, which the cover may not need
}

// Explain maps as Run does, and returns the cover that won, before it was sized, drivers first. If node
// is an AND, it also returns all that the mapper weighed there in its last pass, the best first.
func Explain(ctx context.Context, net *aig.Network, node aig.ID, opt Options) (cover []Match, offers []Offer, _ error) {
	t, err := tryCovers(ctx, net, opt.withDefaults())
	if err != nil {
		return nil, nil, err
	}
	for _, o := range t.mapper.Explain(t.style, node) {
		offers = append(offers, Offer{Match(o.Placed), float64(o.Cost), float64(o.Total), float64(o.ArrivalNS), o.Late, o.Chosen})
	}
	for _, placed := range t.mapper.Placements() {
		if int(placed.Root.Node()) < net.Len() { // later nodes serve the registers
			cover = append(cover, Match(placed))
		}
	}
	return cover, offers, ctx.Err()
}
