package multilevel

import (
	"context"
	"errors"
	"fmt"
	"math"

	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/internal/sopedit/dontcare"
	"aigsh/engine/logic"
)

var errUnused = errors.New("no output depends on it")

// Freedom sorts the values of a node's fanins. Fanin i is variable i of each table, and no row is in two.
type Freedom struct {
	Fanins     []logic.Signal
	On         cells.Truth // the node must be 1
	Impossible cells.Truth // satisfiability don't-cares: these never occur
	Unseen     cells.Truth // observability don't-cares: no sink shows what the node is
}

// DontCares returns the freedom that FullSimplify finds at a node. It looks
// through a window, so in a large network there may be more.
func DontCares(net *logic.Network, node logic.Signal) (Freedom, error) {
	n, v := boolnet.Open(net), sop.Var(node)
	if !n.IsNode(v) {
		return Freedom{}, errUnused
	}
	window, fanins := dontcare.New(n), n.Fanins(v)
	if !window.Open(v) {
		return Freedom{}, fmt.Errorf("it has %d fanins, and the limit is %d", len(fanins), dontcare.MaxFanins)
	}
	window.Base(fanins)
	cared := window.Freedom(dontcare.None)
	f := Freedom{On: cells.Truth(cared.On)}
	for _, fanin := range fanins {
		f.Fanins = append(f.Fanins, logic.Signal(fanin))
	}
	for i, occurs := range window.Occurring(fanins) {
		f.Impossible = append(f.Impossible, ^occurs)
		f.Unseen = append(f.Unseen, occurs&^(cared.On[i]|cared.Off[i]))
	}
	return f, nil
}

// Substitute writes a node's function into one node that reads it. The node stays if others read it too.
func Substitute(ctx context.Context, net *logic.Network, node, reader logic.Signal, maxCubes int) (*logic.Network, error) {
	n := boolnet.Open(net)
	if !n.IsNode(sop.Var(reader)) || !n.IsNode(sop.Var(node)) {
		return nil, errUnused
	}
	e := eliminator{ctx: ctx, net: n, maxCubes: maxCubes, costs: map[sop.Var]float64{}}
	sums, value := e.plan(sop.Var(node), []sop.Var{sop.Var(reader)})
	if math.IsInf(value, 1) {
		return nil, fmt.Errorf("the node would have more than %d cubes", maxCubes)
	}
	e.rewrite(sop.Var(reader), sums[0])
	return n.Network(), nil
}

// Cofactor returns the network that results if all that read a signal get a constant in its place.
// Unlike a pass it changes the function, and so leaves the external don't-cares out.
func Cofactor(ctx context.Context, net *logic.Network, signal logic.Signal, value bool) (*logic.Network, error) {
	n := boolnet.Open(net)
	n.Replace(sop.Var(signal), n.Add(boolnet.Function{Inverted: value}).Lit())
	sweep(ctx, n)
	n.DropUnused()
	fixed := n.Network()
	fixed.DontCare = nil
	return fixed, ctx.Err()
}
