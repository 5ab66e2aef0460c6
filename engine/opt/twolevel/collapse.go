// Package twolevel flattens a Boolean network to sums of products of its
// sources, and minimizes them for fewest cubes or least power.
package twolevel

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"aigsh/engine/convert"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/internal/sopedit/collapse"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// DefaultMaxCubes is the most cubes that all outputs together may collapse to,
// unless Options says otherwise.
const DefaultMaxCubes = 20_000

// The decision diagram of an output may have so many nodes for each cube allowed.
const (
	nodesPerCube = 25
	leastNodes   = 100_000
)

// A LimitError says that the covers would explode.
type LimitError struct {
	Output string // at which the limit was passed
	Cubes  int    // the limit
	Nodes  int    // if not 0, the limit on the decision diagram, which came first
}

func (e *LimitError) Error() string {
	if e.Nodes > 0 {
		return fmt.Sprintf("output %s needs a decision diagram of more than %d nodes, the limit for %d cubes", e.Output, e.Nodes, e.Cubes)
	}
	return fmt.Sprintf("the cover passes the limit of %d cubes at output %s", e.Cubes, e.Output)
}

// CollapseOptions tunes Collapse.
type CollapseOptions struct {
	MaxCubes int // 0 for DefaultMaxCubes
}

// Collapse returns net with one node for each sink, which reads only sources.
// With a *LimitError, or if ctx ends, it returns net itself.
func Collapse(ctx context.Context, net *logic.Network, opt CollapseOptions) (*logic.Network, Report, error) {
	nodes, err := flatNodes(ctx, net, opt.MaxCubes)
	if err != nil {
		return net, Report{}, err
	}
	var rep Report
	for _, node := range nodes {
		rep.Cubes += node.Cover.Len()
	}
	return withNodes(net, nodes), rep, nil
}

// CollapseNodes returns net with some nodes reading only sources, and without those that
// nothing needs then. With a *LimitError, or if ctx ends, it returns net itself.
func CollapseNodes(ctx context.Context, net *logic.Network, nodes []logic.Signal, opt CollapseOptions) (*logic.Network, error) {
	names := lists.Map(nodes, func(node logic.Signal) string { return net.Driver(node).Name })
	probed := &logic.Network{Boundary: ports.Boundary{Inputs: net.SourceNames(), Outputs: names}, Nodes: net.Nodes, Sinks: nodes}
	flat, err := flatNodes(ctx, probed, opt.MaxCubes)
	if err != nil {
		return net, err
	}
	out := *net
	out.Nodes = slices.Clone(net.Nodes)
	for i, node := range nodes {
		flat[i].Name = names[i]
		*out.Driver(node) = flat[i]
	}
	return boolnet.Open(&out).Network(), nil
}

// flatNodes returns each sink as a plain cover of sources. One that is so
// already stays as it is, and does not count against the limit.
func flatNodes(ctx context.Context, net *logic.Network, maxCubes int) ([]logic.Node, error) {
	maxCubes = cmp.Or(maxCubes, DefaultMaxCubes)
	nodes, left := make([]logic.Node, len(net.Sinks)), maxCubes
	var cone func(sink int) collapse.Cone
	for sink, signal := range net.Sinks {
		if node := net.Driver(signal); node != nil && isFlat(net, node) {
			nodes[sink] = *node
			continue
		}
		if cone == nil {
			graph := convert.ToAIG(net)
			cutter := collapse.NewCutter(graph)
			cone = func(sink int) collapse.Cone { return cutter.Cone(graph.Sinks()[sink]) }
		}
		maxNodes := max(leastNodes, nodesPerCube*maxCubes)
		f, err := cone(sink).Function(ctx, maxNodes)
		if err != nil {
			return nil, cmp.Or[error](ctx.Err(), &LimitError{net.SinkName(sink), maxCubes, maxNodes})
		}
		cover, ok := f.Cover(false, left)
		if !ok {
			return nil, &LimitError{Output: net.SinkName(sink), Cubes: maxCubes}
		}
		nodes[sink], left = logic.Node{Fanins: f.Support, Cover: cover}, left-cover.Len()
	}
	return nodes, nil
}

func isFlat(net *logic.Network, node *logic.Node) bool {
	return !node.Inverted && !slices.ContainsFunc(node.Fanins, func(s logic.Signal) bool { return net.Driver(s) != nil })
}

// withNodes returns a network like net whose sinks are these nodes, less the
// fanins that they do not use. A source that drove a sink still does.
func withNodes(net *logic.Network, nodes []logic.Node) *logic.Network {
	out := &logic.Network{Boundary: net.Boundary, DontCare: net.DontCare, Sinks: slices.Clone(net.Sinks)}
	for sink, node := range nodes {
		if net.Driver(net.Sinks[sink]) == nil {
			continue
		}
		cover, columns := node.Cover.Gather()
		for i, column := range columns {
			columns[i] = node.Fanins[column]
		}
		out.Sinks[sink] = out.Add(logic.Node{Fanins: columns, Cover: cover})
	}
	return out
}
