package fsm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"aigsh/engine/convert"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/engine/internal/base/random"
	"aigsh/internal/lists"
)

// AssignOptions tunes Assign. The zero value seeks the least area in the fewest bits, with little effort.
type AssignOptions struct {
	Walk   *Walk // if not nil, the cost is the power on this walk of the table
	Bits   int   // 0 for the fewest
	Effort int   // each step triples the work
	Seed   uint64
}

// Assign returns the table with codes that make its circuit small, or quiet. Its own compete too.
// If ctx ends first, it returns the best so far along with ctx's error.
//
// Embeddings propose codes: for area, states that do the same or are reached alike go near each
// other, as in MUSTANG (Devadas et al., 1988), and for power those that often follow each other.
// Each proposal is priced on its minimized and factored logic, and the best is improved by swaps.
func (t *Table) Assign(ctx context.Context, opt AssignOptions) (*Table, error) {
	const budget, seeds = 60_000_000, 2
	least := embedding.Width(len(t.States))
	if opt.Bits != 0 && (opt.Bits < least || opt.Bits > embedding.MaxWidth) {
		return nil, fmt.Errorf("%d states need from %d to %d bits, not %d; one_hot gives each its own", len(t.States), least, embedding.MaxWidth, opt.Bits)
	}
	a := &assigner{Table: t, walk: opt.Walk, cost: math.Inf(1), work: int(budget * anneal.Work(float64(opt.Effort)))}
	width := max(opt.Bits, least)
	a.try(ctx, embedding.Spell(lists.UpTo(len(t.States)), width))
	if t.Codes != nil && len(t.Codes[0]) == width {
		a.try(ctx, t.Codes)
	}
	graphs := a.graphs()
	for i := 0; i < seeds*len(graphs) && (i < len(graphs) || a.work > 0) && ctx.Err() == nil; i++ {
		a.try(ctx, graphs[i%len(graphs)].Embed(width, int(t.Start), random.Mix(opt.Seed)+uint64(i)))
	}
	a.improve(ctx, random.New(opt.Seed))
	return t.WithCodes(a.codes), ctx.Err()
}

// An assigner holds the best codes so far.
type assigner struct {
	*Table
	walk  *Walk
	codes []string
	cost  float64
	work  int // that is left
}

// try takes codes that cost no more than the best, and reports whether they cost less.
func (a *assigner) try(ctx context.Context, codes []string) bool {
	const leastWork = 20_000
	coded := a.WithCodes(codes)
	sums, work := coded.twoLevels(ctx, coded.boundary())
	net := convert.ToAIG(sums)
	cost := float64(net.NumAnds())
	a.work -= work + leastWork
	if a.walk != nil {
		cost, a.work = a.walk.power(net, codes), a.work-len(a.walk.States)*len(net.Latches)
	}
	isLower := cost < a.cost
	if cost <= a.cost {
		a.codes, a.cost = codes, cost
	}
	return isLower
}

// improve flips a bit of one state's code, whose holder takes the old one, or that bit of every code.
func (a *assigner) improve(ctx context.Context, rng random.Source) {
	width := len(a.codes[0])
	patience := 4 * width * len(a.codes)
	for failures := 0; failures < patience && a.work > 0 && ctx.Err() == nil; failures++ {
		codes, state, bit := slices.Clone(a.codes), rng.IntN(len(a.codes)+1), rng.IntN(width)
		flipped := func(code string) string { return code[:bit] + string(code[bit]^1) + code[bit+1:] }
		if state == len(codes) {
			codes = lists.Map(codes, flipped)
		} else {
			code := flipped(codes[rng.IntN(len(codes))])
			if rng.Bool() {
				code = flipped(codes[state])
			}
			if holder := slices.Index(codes, code); holder >= 0 {
				codes[holder] = codes[state]
			}
			codes[state] = code
		}
		if a.try(ctx, codes) {
			failures = 0
		}
	}
}

// graphs returns the views of which states belong together.
func (a *assigner) graphs() []embedding.Graph {
	doing, reached := a.affinities()
	mixed := func(shares ...float64) embedding.Graph {
		g := make(embedding.Graph, len(a.States))
		g.Add(doing, shares[0])
		g.Add(reached, shares[1])
		if a.walk != nil {
			g.Add(a.walk.steps, shares[2])
		}
		return g
	}
	if a.walk == nil {
		return []embedding.Graph{doing, reached, mixed(1, 1)}
	}
	return []embedding.Graph{mixed(0.01, 0.01, 1), mixed(0.5, 0.5, 1), mixed(2, 2, 1)}
}

// affinities weighs each pair of states by the cubes that their rows could share: as present states, for
// the same output or next state, and as next states, for the same present state or literal of an input.
func (t *Table) affinities() (doing, reached embedding.Graph) {
	const mostSharing = 256 // beyond this many states, a feature says little and costs much
	states, width := len(t.States), float64(embedding.Width(len(t.States)))
	ofPresent, ofNext := make([][]State, states+len(t.Outputs)), make([][]State, states+2*len(t.Inputs))
	for _, row := range t.Rows {
		for i, value := range row.Output {
			if value == '1' {
				ofPresent[states+i] = append(ofPresent[states+i], row.From)
			}
		}
		if row.To == Any {
			continue
		}
		ofPresent[row.To], ofNext[row.From] = append(ofPresent[row.To], row.From), append(ofNext[row.From], row.To)
		for i, value := range row.Input {
			if feature := states + 2*i + int(value-'0'); value != '-' {
				ofNext[feature] = append(ofNext[feature], row.To)
			}
		}
	}
	join := func(features [][]State, ofState float64) embedding.Graph {
		g := make(embedding.Graph, states)
		for feature, holders := range features {
			counts, weight := map[State]float64{}, 1.0
			for _, s := range holders {
				counts[s]++
			}
			if feature < states {
				weight = ofState
			}
			slices.Sort(holders)
			if holders = slices.Compact(holders); len(holders) > mostSharing {
				continue
			}
			for n, s := range holders {
				for _, u := range holders[:n] {
					g.Join(int(s), int(u), weight*counts[s]*counts[u])
				}
			}
		}
		return g
	}
	return join(ofPresent, width/2), join(ofNext, width)
}
