package function

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

const (
	widestDecomposed = 512
	mostPrimeCubes   = 64 // a prime block with more is made of multiplexers
)

// Kind says how a block joins its parts.
type Kind int

// The kinds of block.
const (
	Source Kind = iota
	And         // of no parts, the constant 1
	Xor
	Prime // any function that cannot be taken apart
)

// A Block is a node of a disjoint-support decomposition (Ashenhurst, 1957): no source is read
// twice in the whole tree. The finest such tree is the same for all circuits of one function.
type Block struct {
	Kind     Kind
	Inverted bool
	Source   logic.Signal
	Parts    []*Block

	// In the function that joins the parts, the first variable of each stands for it.
	join      bdd.Ref
	variables []int
}

// Decompose returns the finest disjoint-support decomposition.
func (f *Function) Decompose(ctx context.Context) (*Block, error) {
	if len(f.support) > widestDecomposed {
		return nil, fmt.Errorf("it depends on %d inputs, and the limit is %d", len(f.support), widestDecomposed)
	}
	block, err := decomposer{f, f.colouring()}.block(ctx, f.m.Hold(f.ref), f.support)
	return block, exported(err)
}

type decomposer struct {
	*Function
	colours colouring
}

// block decomposes g, which depends on just the variables of a module, and takes over the hold on it.
func (d decomposer) block(ctx context.Context, g bdd.Ref, module []int) (*Block, error) {
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(module) == 0:
		return &Block{Kind: And, Inverted: g == bdd.False}, nil
	case len(module) == 1:
		return &Block{Kind: Source, Source: d.sources[module[0]], Inverted: g.IsComplemented()}, nil
	}
	modules, isPrime := d.colours.split(module)
	b := &Block{Kind: Prime, join: g}
	for _, inner := range modules {
		function, err := d.splitOff(&b.join, inner)
		if err != nil {
			return nil, err
		}
		part, err := d.block(ctx, function, inner)
		if err != nil {
			return nil, err
		}
		b.Parts, b.variables = append(b.Parts, part), append(b.variables, inner[0])
	}
	if !isPrime {
		d.nameJoin(b)
	}
	return b, nil
}

// splitOff returns the function of a module within *g, in which the module's first variable then stands for it.
func (d decomposer) splitOff(g *bdd.Ref, module []int) (bdd.Ref, error) {
	first := module[0]
	if len(module) == 1 {
		return d.m.Variable(first), nil
	}
	// At a point where the first variable decides g, it also decides the module, and that decides g.
	low, high := d.cofactors(*g, first)
	point, inverts := d.m.Distinguish(low, high)
	d.release(low, high)
	inside, outside := bdd.Assignment{}, bdd.Assignment{}
	for _, v := range d.support {
		outside[v] = point[v]
	}
	for _, v := range module {
		inside[v] = point[v]
		delete(outside, v)
	}
	delete(inside, first)
	inner, outer := d.m.Cofactor(*g, outside).NotIf(inverts), d.m.Cofactor(*g, inside)

	low, high = d.cofactors(outer, first)
	joined, err := d.m.Mux(inner, high, low)
	if err != nil {
		return inner, err
	}
	if joined != *g {
		return inner, errors.New("a decomposition that a random point proposed is wrong; please report this")
	}
	d.release(low, high, joined, *g)
	*g = outer
	return inner, nil
}

// nameJoin tells an AND, in any phases, from an XOR.
func (d decomposer) nameJoin(b *Block) {
	for _, inverted := range []bool{false, true} {
		if cover, isCube := d.m.Cover(b.join.NotIf(inverted), 1); isCube {
			b.Kind, b.Inverted = And, inverted
			for i, part := range b.Parts {
				part.Inverted = part.Inverted != (cover.Cube(0).Get(b.variables[i]) == logic.Negative)
			}
			return
		}
	}
	zeros := bdd.Assignment{}
	for _, v := range b.variables {
		zeros[v] = false
	}
	b.Kind, b.Inverted = Xor, d.m.Cofactor(b.join, zeros) == bdd.True
	for _, part := range b.Parts {
		b.Inverted, part.Inverted = b.Inverted != part.Inverted, false
	}
}

// Decompose returns the circuit as the blocks of its sinks' decompositions. Each is one node,
// but for an XOR, which is a tree of pairs, and a prime block of many cubes.
func Decompose(ctx context.Context, net *aig.Network) (*logic.Network, error) {
	b := newBuilder(net)
	err := Each(ctx, net, func(_ int, f *Function) error {
		block, err := f.Decompose(ctx)
		if err == nil {
			b.Sinks = append(b.Sinks, b.plain(b.block(f.m, block)))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return b.finish(), nil
}

func (b *builder) block(m *bdd.Manager, block *Block) literal {
	parts := lists.Map(block.Parts, func(part *Block) literal { return b.block(m, part) })
	result := literal{signal: block.Source}
	switch block.Kind {
	case And:
		result = b.product(parts...)
	case Xor:
		result = b.xor(parts)
	case Prime:
		result = b.prime(m, block.join, func(v int) literal { return parts[slices.Index(block.variables, v)] })
	}
	return result.notIf(block.Inverted)
}

func (b *builder) xor(parts []literal) literal {
	if len(parts) == 1 {
		return parts[0]
	}
	x, y := b.xor(parts[:len(parts)/2]), b.xor(parts[len(parts)/2:])
	return b.sum([][]literal{{x, y.notIf(true)}, {x.notIf(true), y}})
}

func (b *builder) prime(m *bdd.Manager, join bdd.Ref, variable func(int) literal) literal {
	cover, fits := m.Cover(join, mostPrimeCubes)
	if !fits {
		return b.multiplexers(graphOf(m, true, join), variable)[0]
	}
	products := make([][]literal, cover.Len())
	for i := range products {
		for v, value := range cover.Cube(i).Literals() {
			products[i] = append(products[i], variable(v).notIf(value == logic.Negative))
		}
	}
	return b.sum(products)
}
