// Package function tells what a circuit computes, whatever its structure: the decision
// diagram of its sinks, and of each its support, cofactors, unateness, symmetries and
// disjoint-support decomposition. Variables are numbered as the circuit's sources.
package function

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/internal/sopedit/collapse"
	"aigsh/engine/logic"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

const (
	mostNodes = 200_000 // of a diagram
	mostCubes = 1000    // of a cofactor
)

// ErrTooLarge is the outcome where a diagram explodes, as that of a multiplier does in any order.
var ErrTooLarge = fmt.Errorf("the decision diagram passes the limit of %d nodes", mostNodes)

func exported(err error) error {
	if errors.Is(err, bdd.ErrLimit) {
		return ErrTooLarge
	}
	return err
}

// Function is what one sink computes.
type Function struct {
	m       *bdd.Manager
	ref     bdd.Ref
	sources []logic.Signal // by variable of m
	support []int          // the variables that matter, in ascending order
}

// Each shows the function of each sink to visit. The first error ends the work, and comes back with the sink's name.
func Each(ctx context.Context, net *aig.Network, visit func(sink int, f *Function) error) error {
	cutter := collapse.NewCutter(net)
	for sink, lit := range net.Sinks() {
		progress.Report(ctx, progress.Update{Done: float64(sink) / float64(len(net.Sinks()))})
		collapsed, err := cutter.Cone(lit).Function(ctx, mostNodes)
		if err == nil {
			err = visit(sink, newFunction(collapsed))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", net.SinkName(sink), exported(err))
		}
	}
	return nil
}

func newFunction(collapsed collapse.Function) *Function {
	f := &Function{sources: collapsed.Support}
	f.m, f.ref = collapsed.Diagram()
	for _, node := range f.m.Below(f.ref) {
		v, _, _ := f.m.Branch(node)
		f.support = append(f.support, v)
	}
	slices.Sort(f.support)
	f.support = slices.Compact(f.support)
	return f
}

// Support returns the sources that the function depends on, in ascending order.
func (f *Function) Support() []logic.Signal { return lists.Pick(f.sources, f.support) }

// cofactors returns g with a variable at 0 and at 1, both held.
func (f *Function) cofactors(g bdd.Ref, v int) (low, high bdd.Ref) {
	return f.m.Cofactor(g, bdd.Assignment{v: false}), f.m.Cofactor(g, bdd.Assignment{v: true})
}

func (f *Function) release(refs ...bdd.Ref) {
	for _, ref := range refs {
		f.m.Release(ref)
	}
}

// Senses returns how the function follows each source of its Support.
func (f *Function) Senses(ctx context.Context) ([]cells.Sense, error) {
	senses := make([]cells.Sense, len(f.support))
	for i, v := range f.support {
		low, high := f.cofactors(f.ref, v)
		both, err := f.m.And(low, high)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		switch both {
		case low:
			senses[i] = cells.Positive
		case high:
			senses[i] = cells.Negative
		}
		f.release(low, high, both)
	}
	return senses, nil
}

// Symmetries returns the groups of two or more sources within which values may be exchanged freely.
func (f *Function) Symmetries() (groups [][]logic.Signal) {
	// Where all variables are alike, those that can be exchanged have the same slope.
	slopes := f.polynomial().gradient(slices.Repeat(randomPoint(1), len(f.sources)))
	var classes [][]int
	for _, v := range f.support {
		i := slices.IndexFunc(classes, func(class []int) bool { return slopes[class[0]] == slopes[v] && f.canExchange(class[0], v) })
		if i < 0 {
			classes = append(classes, []int{v})
		} else {
			classes[i] = append(classes[i], v)
		}
	}
	for _, class := range classes {
		if len(class) > 1 {
			groups = append(groups, lists.Pick(f.sources, class))
		}
	}
	return groups
}

func (f *Function) canExchange(u, v int) bool {
	one, other := f.m.Cofactor(f.ref, bdd.Assignment{u: true, v: false}), f.m.Cofactor(f.ref, bdd.Assignment{u: false, v: true})
	f.release(one, other)
	return one == other
}

// Cofactors are what becomes of a function when one source is taken out of it, each as a node that reads sources.
type Cofactors struct {
	Low, High  logic.Node // with the source at 0, and at 1
	Difference logic.Node // their XOR: where the source matters
	Consensus  logic.Node // their AND: 1 for both values of the source
	Smoothing  logic.Node // their OR: 1 for some value
}

// Cofactors takes a source out of the function.
func (f *Function) Cofactors(source logic.Signal) (c Cofactors, _ error) {
	low, high := f.ref, f.ref
	if v := slices.Index(f.sources, source); v >= 0 {
		low, high = f.cofactors(f.ref, v)
	}
	for _, part := range []struct {
		node            *logic.Node
		ifHigh, ifNotSo bdd.Ref
	}{
		{&c.Low, low, low}, {&c.High, bdd.True, bdd.False},
		{&c.Difference, low.Not(), low}, {&c.Consensus, low, bdd.False}, {&c.Smoothing, bdd.True, low},
	} {
		ref, err := f.m.Mux(high, part.ifHigh, part.ifNotSo)
		if err != nil {
			return c, exported(err)
		}
		cover, fits := f.m.Cover(ref, mostCubes)
		if !fits {
			return c, fmt.Errorf("a cofactor has more than %d cubes", mostCubes)
		}
		*part.node = logic.Node{Fanins: f.sources, Cover: cover}
	}
	return c, nil
}
