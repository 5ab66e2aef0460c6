// Package collapse writes a signal of a network as a sum of products of the
// sources.
//
// It goes by way of a binary decision diagram, from which the number of cubes
// can be read before any is listed. So a cover that would explode costs little
// to refuse.
package collapse

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

// Function is a signal as a function of the sources in its cone.
type Function struct {
	Support []logic.Signal // ascending; the variables of its covers
	manager *bdd.Manager
	ref     bdd.Ref
}

// A Cone is the logic that one signal depends on.
type Cone struct {
	net     *aig.Network // has that signal as its one sink
	support []logic.Signal
}

// Ands returns the size of the cone.
func (c Cone) Ands() int { return c.net.NumAnds() }

// A Cutter cuts cones out of one network, each in time that grows with the cone alone.
type Cutter struct {
	net   *aig.Network
	seen  []bool
	moved []aig.Lit
}

// NewCutter returns a Cutter for net.
func NewCutter(net *aig.Network) *Cutter {
	return &Cutter{net: net, seen: make([]bool, net.Len()), moved: make([]aig.Lit, net.Len())}
}

// Cone returns the cone of root.
func (c *Cutter) Cone(root aig.Lit) Cone {
	ids := []aig.ID{root.Node()}
	for next := 0; next < len(ids); next++ {
		if !c.net.IsAnd(ids[next]) {
			continue
		}
		for _, fanin := range c.net.FaninTable()[ids[next]] {
			if id := fanin.Node(); !c.seen[id] {
				c.seen[id], ids = true, append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	var support []logic.Signal
	for _, id := range ids {
		c.seen[id] = false
		if id != 0 && !c.net.IsAnd(id) {
			support = append(support, logic.Signal(id-1))
			c.moved[id] = aig.ID(len(support)).Lit()
		}
	}
	b := aig.NewBuilder(len(support), len(ids))
	for _, id := range ids {
		if c.net.IsAnd(id) {
			x, y := c.net.Fanins(id)
			c.moved[id] = b.And(x.Map(c.moved), y.Map(c.moved))
		}
	}
	boundary := ports.Boundary{Inputs: make([]string, len(support)), Outputs: make([]string, 1)}
	return Cone{b.Finish(boundary, []aig.Lit{root.Map(c.moved)}), support}
}

// Function builds the cone's diagram. The error is ctx's, or bdd.ErrLimit past
// maxNodes nodes.
func (c Cone) Function(ctx context.Context, maxNodes int) (Function, error) {
	f, sink := Function{Support: c.support, manager: bdd.ForAIG(c.net, maxNodes)}, c.net.Sinks()[0]
	err := f.manager.Build(ctx, c.net, func(id aig.ID, ref bdd.Ref) error {
		if id == sink.Node() {
			f.ref = f.manager.Hold(ref).NotIf(sink.Inverted())
		}
		return nil
	})
	return f, err
}

// Diagram returns the function in its manager, whose variable i is Support[i].
func (f Function) Diagram() (*bdd.Manager, bdd.Ref) { return f.manager, f.ref }

// Nodes returns how many nodes the function's diagrams have taken so far.
func (f Function) Nodes() int { return f.manager.Nodes() }

// Cover returns an irredundant cover of the function, or of its complement. It
// reports false past maxCubes cubes, or past the limit on nodes.
func (f Function) Cover(inverted bool, maxCubes int) (logic.Cover, bool) {
	return f.manager.Cover(f.ref.NotIf(inverted), maxCubes)
}
