// Package lut maps an And-Inverter Graph to look-up tables.
//
// It follows the priority-cut mapper of Mishchenko, Cho, Chatterjee and Brayton
// (ICCAD 2007): a pass for depth, and then passes that recover cost within that
// depth, first by area flow and then by exact local cost. For power a table costs
// the toggles at its inputs, so that busy nodes end up hidden inside tables.
package lut

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/internal/cuts"
	"aigsh/engine/ports"
)

// The sizes that a table can have.
const (
	MinInputs = 2
	MaxInputs = cuts.MaxSize
)

// Options tunes Run. The zero value gives the fewest tables of six inputs.
type Options struct {
	Inputs int // of a table; 0 for MaxInputs
	Cuts   int // kept for each node; 0 for 8

	// Cost is what to minimize. Delay gives the least depth, and then the fewest tables.
	Cost estimate.Cost
	// KeepDepth holds Area and Power to the least depth as well.
	KeepDepth bool
	// Stimulus serves the cost Power; nil for fair inputs.
	Stimulus *activity.Stimulus

	// Alternatives, if not nil, are the network's structural choices.
	Alternatives []aig.Lit

	// Sizes, if not nil, describes the tables of one input, of two, and so on up to
	// Inputs. Otherwise each has an area and a delay of 1.
	Sizes []Size
	// Where the depth is held, it may be up to MaxDelay, or longer than the least by the share Relax.
	MaxDelay, Relax float64
}

// Size is one kind of table.
type Size struct{ Area, Delay float64 }

// Report describes the result.
type Report struct{ Tables, Depth int }

// Run returns a network that computes net's functions with nodes of at most
// opt.Inputs fanins. If ctx ends first, it skips the passes that remain.
func Run(ctx context.Context, net *aig.Network, opt Options) (*logic.Network, Report, error) {
	opt, err := opt.withDefaults()
	if err != nil {
		return nil, Report{}, err
	}
	return cover(ctx, net, opt, newTables(opt)).result(ctx)
}

// Fits reports whether a circuit is already made of tables of at most that many inputs.
func Fits(circuit ports.Circuit, inputs int) bool {
	net, isLogic := circuit.(*logic.Network)
	return isLogic && !slices.ContainsFunc(net.Nodes, func(node logic.Node) bool { return len(node.Fanins) > inputs })
}

// Renode is like Run, but a node costs the literals of its sum of products, and the depth is that of their ANDs.
func Renode(ctx context.Context, net *aig.Network, opt Options) (*logic.Network, Report, error) {
	opt, err := opt.withDefaults()
	if err != nil {
		return nil, Report{}, err
	}
	return cover(ctx, net, opt, newSums()).result(ctx)
}

// Balance returns an AIG of few levels, in which each node that Renode would make is a
// sum of products whose latest inputs enter last (Mishchenko, Brayton, Jang and Kravets,
// "Delay optimization using SOP balancing", ICCAD 2011).
func Balance(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, error) {
	opt, err := opt.withDefaults()
	if err != nil {
		return nil, err
	}
	s := newSums()
	return s.build(cover(ctx, net, opt, s)), ctx.Err()
}

func (opt Options) withDefaults() (Options, error) {
	const defaultCuts = 8
	opt.Inputs, opt.Cuts = cmp.Or(opt.Inputs, MaxInputs), cmp.Or(max(opt.Cuts, 0), defaultCuts)
	switch {
	case opt.Inputs < MinInputs || opt.Inputs > MaxInputs:
		return opt, fmt.Errorf("a table cannot have %d inputs; choose from %d to %d", opt.Inputs, MinInputs, MaxInputs)
	case opt.Sizes != nil && len(opt.Sizes) < opt.Inputs:
		return opt, fmt.Errorf("no size is given for a table of %d inputs", opt.Inputs)
	}
	return opt, nil
}

func cover(ctx context.Context, net *aig.Network, opt Options, kind kind) *mapper {
	m := newMapper(net, opt, kind)
	passes := []goal{leastFlow, leastFlow, leastExact, leastExact}
	if m.timed {
		passes = append([]goal{leastDepth, leastDepthFewLeaves}, passes...)
	}
	for _, pass := range passes {
		m.pass(pass)
		if ctx.Err() != nil {
			break
		}
	}
	return m
}

func (m *mapper) result(ctx context.Context) (*logic.Network, Report, error) {
	tables := m.network()
	return tables, Report{Tables: len(tables.Nodes), Depth: tables.Depth()}, ctx.Err()
}
