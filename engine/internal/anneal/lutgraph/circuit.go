// Package lutgraph is a network of look-up tables that a search changes in place.
//
// A change gives one table new inputs and a new function, perhaps with one new
// table before it. The graph prices it in tables, depth and switching without
// making it, so there is nothing to take back.
package lutgraph

import (
	"slices"

	"aigsh/engine/internal/base/walk"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// ID numbers the sources of a circuit, and then its tables.
type ID = logic.Signal

// Table is a function of distinct nodes.
type Table struct {
	Function truth.Word
	In       [truth.WordVars]ID
	Pins     uint8
}

// NewTable returns the table of a function of those nodes, without the ones that it ignores.
// A node may come more than once.
func NewTable(function truth.Word, inputs []ID) Table {
	for pin, in := range inputs {
		if first := slices.Index(inputs, in); first < pin {
			function = truth.Var(first)&function.Cofactor1(pin) | ^truth.Var(first)&function.Cofactor0(pin)
		}
	}
	support := function.Support()
	t := Table{Function: function.Gather(support)}
	for pin, in := range inputs {
		if support>>pin&1 != 0 {
			t.In[t.Pins] = in
			t.Pins++
		}
	}
	return t
}

// Inputs returns the nodes that the table reads.
func (t *Table) Inputs() []ID { return t.In[:t.Pins] }

// isWire reports whether the table only passes its input on.
func (t *Table) isWire() bool { return t.Pins == 1 && t.Function == truth.Var(0) }

// counts reports whether the table takes room, as a constant or a wire does not.
func (t *Table) counts() bool { return t.Pins > 0 && !t.isWire() }

// Circuit is a list of tables, each after its inputs.
type Circuit struct {
	Sources int
	Tables  []Table
	Sinks   []ID
}

// Len returns the number of nodes.
func (c *Circuit) Len() int { return c.Sources + len(c.Tables) }

// table returns the table of a node that is no source.
func (c *Circuit) table(id ID) *Table { return &c.Tables[int(id)-c.Sources] }

// add appends a table whose inputs are renamed by moved, and returns its node. A wire
// needs no table, and a table of one input or none goes into those that read it.
func (c *Circuit) add(t Table, moved []ID) ID {
	for pin, in := range t.Inputs() {
		t.In[pin] = moved[in]
		if int(t.In[pin]) < c.Sources {
			continue
		}
		if from := c.table(t.In[pin]); from.Pins == 1 {
			t.Function, t.In[pin] = t.Function.Flip(pin), from.In[0]
		} else if from.Pins == 0 {
			t.Function = from.Function&t.Function.Cofactor1(pin) | ^from.Function&t.Function.Cofactor0(pin)
		}
	}
	t = NewTable(t.Function, t.Inputs())
	if t.isWire() {
		return t.In[0]
	}
	c.Tables = append(c.Tables, t)
	return ID(c.Len() - 1)
}

// reordered returns the tables that the sinks need, depth first from that sink on.
func (c *Circuit) reordered(firstSink int) *Circuit {
	graph := walk.Graph[ID, ID]{Nodes: c.Len(), To: func(id ID) ID { return id }, Edges: func(id ID) []ID {
		if int(id) < c.Sources {
			return nil
		}
		return c.table(id).Inputs()
	}}
	sorted, moved := &Circuit{Sources: c.Sources}, lists.UpTo(ID(c.Len()))
	for _, id := range graph.Order(slices.Concat(c.Sinks[firstSink:], c.Sinks[:firstSink])) {
		if int(id) >= c.Sources {
			moved[id] = sorted.add(*c.table(id), moved)
		}
	}
	sorted.Sinks = lists.Pick(moved, c.Sinks)
	if sorted.hasUnread() { // their readers have absorbed them
		return sorted.reordered(firstSink)
	}
	return sorted
}

func (c *Circuit) hasUnread() bool {
	isRead := make([]bool, c.Len())
	for i := range c.Tables {
		for _, in := range c.Tables[i].Inputs() {
			isRead[in] = true
		}
	}
	for _, sink := range c.Sinks {
		isRead[sink] = true
	}
	return slices.Contains(isRead[c.Sources:], false)
}

// FromLogic takes a network whose nodes have at most six fanins.
func FromLogic(net *logic.Network) *Circuit {
	c, moved := &Circuit{Sources: net.NumSources()}, lists.UpTo(ID(net.Len()))
	for i, node := range net.Nodes {
		t := Table{Pins: uint8(len(node.Fanins))}
		copy(t.In[:], node.Fanins)
		for row := range node.Cover.Len() {
			product := truth.True
			for v, value := range node.Cover.Cube(row).Literals() {
				product &= truth.Var(v).NotIf(value == logic.Negative)
			}
			t.Function |= product
		}
		t.Function = t.Function.NotIf(node.Inverted)
		moved[net.NodeSignal(i)] = c.add(t, moved)
	}
	c.Sinks = lists.Pick(moved, net.Sinks)
	return c
}

// Logic returns the circuit with a node for each table that it needs.
func (c *Circuit) Logic(boundary ports.Boundary) *logic.Network {
	c = c.reordered(0)
	net := &logic.Network{Boundary: boundary, Sinks: c.Sinks}
	var isop truth.ISOP
	for i := range c.Tables {
		net.Add(sop.NodeOf(&isop, slices.Clone(c.Tables[i].Inputs()), c.Tables[i].Function))
	}
	return net
}
