// Package boolnet is the Boolean network while a pass is changing it.
//
// Each node is a sop.Sum whose variables are the network's own signals, so
// that expressions of different nodes can be divided by one another. The
// network keeps fanouts up to date, drops nodes that nothing reads, and, when
// the cost is power, knows how often each signal toggles.
package boolnet

import (
	"slices"

	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/logic"
)

// Function is what a node computes: a sum, or its complement.
type Function struct {
	Sum      sop.Sum
	Inverted bool
}

type node struct {
	Function
	name    string
	fanins  []sop.Var
	fanouts []sop.Var
	places  []int32 // by fanin: where it lists this node among its fanouts
	sinks   []int32 // that it drives
	isHeld  bool    // against being dropped
	dropped bool
}

// Net is an editable network. Its variables are the sources and then the
// nodes, in no particular order.
type Net struct {
	original *logic.Network
	nodes    []node
	sinks    []sop.Lit
	factorer sop.Factorer
	activity *switching // nil when the cost is area
	targets  map[sop.Var]bool
}

// Open returns an editable copy of net, priced by area.
func Open(net *logic.Network) *Net {
	n := &Net{original: net, nodes: make([]node, net.NumSources(), net.Len())}
	for _, old := range net.Nodes {
		n.nodes[n.Add(Function{sop.FromColumns(old.Cover, old.Fanins), old.Inverted})].name = old.Name
	}
	for i, signal := range net.Sinks {
		n.sinks = append(n.sinks, sop.Var(signal).Lit())
		n.nodes[signal].sinks = append(n.nodes[signal].sinks, int32(i))
	}
	n.DropUnused()
	return n
}

// Sources returns the number of sources.
func (n *Net) Sources() int { return n.original.NumSources() }

// Len returns the number of variables, dropped ones included.
func (n *Net) Len() int { return len(n.nodes) }

// IsNode reports whether v is a node that is still in use.
func (n *Net) IsNode(v sop.Var) bool { return int(v) >= n.Sources() && !n.nodes[v].dropped }

// Function returns what node v computes.
func (n *Net) Function(v sop.Var) Function { return n.nodes[v].Function }

// Fanins returns the variables that v reads, in ascending order.
func (n *Net) Fanins(v sop.Var) []sop.Var { return n.nodes[v].fanins }

// Fanouts returns the nodes that read v. The next change may overwrite it.
func (n *Net) Fanouts(v sop.Var) []sop.Var { return n.nodes[v].fanouts }

// DrivesSink reports whether some sink reads v.
func (n *Net) DrivesSink(v sop.Var) bool { return len(n.nodes[v].sinks) > 0 }

// Add makes a node.
func (n *Net) Add(f Function) sop.Var {
	v := sop.Var(len(n.nodes))
	n.nodes = append(n.nodes, node{})
	n.Set(v, f)
	if n.activity != nil {
		n.activity.add(f)
	}
	return v
}

// Set gives node v a new expression, and drops the nodes that only the old one
// needed. If it changes v's function of the sources, call Resimulate.
func (n *Net) Set(v sop.Var, f Function) {
	old := n.nodes[v]
	after := f.Sum.Support()
	places := make([]int32, len(after))
	for i, fanin := range after {
		at, had := slices.BinarySearch(old.fanins, fanin)
		if had {
			places[i] = old.places[at]
			continue
		}
		places[i] = int32(len(n.nodes[fanin].fanouts))
		n.nodes[fanin].fanouts = append(n.nodes[fanin].fanouts, v)
	}
	n.nodes[v].Function, n.nodes[v].fanins, n.nodes[v].places = f, after, places
	// All edges go before any node does, since dropping one moves the places of others.
	var lost []sop.Var
	for i, fanin := range old.fanins {
		if _, has := slices.BinarySearch(after, fanin); !has {
			n.disconnect(fanin, old.places[i])
			lost = append(lost, fanin)
		}
	}
	for _, fanin := range lost {
		n.dropIfUnused(fanin)
	}
}

// Replace makes everything that reads v read l instead.
func (n *Net) Replace(v sop.Var, l sop.Lit) {
	for _, i := range n.nodes[v].sinks {
		n.sinks[i] = l.NotIf(n.sinks[i].Inverted())
	}
	n.nodes[l.Var()].sinks = append(n.nodes[l.Var()].sinks, n.nodes[v].sinks...)
	n.nodes[v].sinks = nil
	n.nodes[l.Var()].isHeld = true // while readers come and go
	for len(n.nodes[v].fanouts) > 0 {
		reader := n.nodes[v].fanouts[0]
		f := n.Function(reader)
		f.Sum = f.Sum.Rename(func(u sop.Var) sop.Lit {
			if u == v {
				return l
			}
			return u.Lit()
		})
		n.Set(reader, f)
	}
	n.nodes[l.Var()].isHeld = false
	n.dropIfUnused(v)
	n.dropIfUnused(l.Var())
}

// DropUnused drops every node that no sink depends on.
func (n *Net) DropUnused() {
	for v := range sop.Var(len(n.nodes)) {
		n.dropIfUnused(v)
	}
}

// disconnect takes the reader at that place out of a variable's fanouts, and moves the last one there.
func (n *Net) disconnect(from sop.Var, place int32) {
	fanouts := n.nodes[from].fanouts
	last := len(fanouts) - 1
	if int(place) < last {
		moved := &n.nodes[fanouts[last]]
		at, _ := slices.BinarySearch(moved.fanins, from)
		fanouts[place], moved.places[at] = fanouts[last], place
	}
	n.nodes[from].fanouts = fanouts[:last]
}

func (n *Net) dropIfUnused(v sop.Var) {
	for pending := []sop.Var{v}; len(pending) > 0; {
		v, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if !n.IsNode(v) || n.DrivesSink(v) || n.nodes[v].isHeld || len(n.nodes[v].fanouts) > 0 {
			continue
		}
		for i, fanin := range n.nodes[v].fanins {
			n.disconnect(fanin, n.nodes[v].places[i])
			pending = append(pending, fanin)
		}
		n.nodes[v] = node{dropped: true}
	}
}

// Nodes returns the nodes, each after its fanins and otherwise oldest first.
func (n *Net) Nodes() []sop.Var {
	var order, path []sop.Var
	next := make([]int32, len(n.nodes)) // the fanin to look at next, plus one
	for root := range sop.Var(len(n.nodes)) {
		if n.IsNode(root) && next[root] == 0 {
			next[root], path = 1, append(path, root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if int(next[v]) > len(n.nodes[v].fanins) {
				order, path = append(order, v), path[:len(path)-1]
				continue
			}
			fanin := n.nodes[v].fanins[next[v]-1]
			next[v]++
			if n.IsNode(fanin) && next[fanin] == 0 {
				next[fanin], path = 1, append(path, fanin)
			}
		}
	}
	return order
}
