package aiger

import (
	"encoding/binary"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/internal/boolean/decompose"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// A unit is a table or a cell, or else a source or a constant. Units are in topological order.
type unit struct {
	fanins []int
	gates  *aig.Network // its function; nil for a source or a constant
	cell   *cells.Cell  // nil for a table
	lit    aig.Lit      // of a source or a constant
	reach  int          // the last source that it reads
	level  int
}

// A placed unit has ANDs of its own in the file, of which the root is the last.
type placed struct {
	cell   *cells.Cell
	root   aig.Lit
	fanins []aig.Lit
}

type placer struct {
	units  []unit
	b      *aig.Builder
	lits   map[[2]int]aig.Lit // by unit and reach
	placed []placed
}

// withMapping returns the circuit as an AIG, and the section that says which of its nodes make each table or cell.
func withMapping(circuit ports.Circuit, reach []int) (net *aig.Network, section []byte, err error) {
	p := &placer{b: aig.NewBuilder(circuit.Ports().NumSources(), 0), lits: map[[2]int]aig.Lit{}}
	var sinks []int
	describe := p.tableSection
	switch c := circuit.(type) {
	case *logic.Network:
		sinks = p.addTables(c)
	case *netlist.Netlist:
		sinks, err = p.addCells(c)
		describe = p.cellSection
	default:
		return convert.ToAIG(circuit), nil, nil
	}
	if err != nil {
		return nil, nil, err
	}
	lits := make([]aig.Lit, len(sinks))
	for i, sink := range sinks {
		lits[i] = p.place(sink, reach[i])
	}
	return p.b.FinishWhole(*circuit.Ports(), lits), describe(), nil
}

func (p *placer) add(u unit) int {
	for _, fanin := range u.fanins {
		u.reach, u.level = max(u.reach, p.units[fanin].reach), max(u.level, p.units[fanin].level+1)
	}
	p.units = append(p.units, u)
	return len(p.units) - 1
}

func (p *placer) addTables(net *logic.Network) (sinks []int) {
	for i := range net.NumSources() {
		p.add(unit{lit: p.b.Source(i), reach: i})
	}
	for _, node := range net.Nodes {
		fanins := lists.Map(node.Fanins, func(s logic.Signal) int { return int(s) })
		alone := &logic.Network{Boundary: ports.Anonymous(len(fanins), 1)}
		node.Fanins = lists.UpTo(logic.Signal(len(fanins)))
		alone.Sinks = []logic.Signal{alone.Add(node)}
		p.add(unit{fanins: fanins, gates: convert.ToAIG(alone)})
	}
	return lists.Map(net.Sinks, func(s logic.Signal) int { return int(s) })
}

func (p *placer) addCells(net *netlist.Netlist) (sinks []int, err error) {
	units := make([]int, net.NumNets())
	units[netlist.Zero], units[netlist.One] = p.add(unit{lit: aig.False}), p.add(unit{lit: aig.True})
	for i, input := range net.InputNets {
		units[input] = p.add(unit{lit: p.b.Source(i), reach: i})
	}
	for _, gate := range net.Gates {
		if len(gate.Out) != 1 {
			return nil, fmt.Errorf("the format has no place for %s, a cell of several outputs; put it in dont_use", gate.Cell.Name)
		}
		b := aig.NewBuilder(len(gate.In), 0)
		root := decompose.Function(b, gate.Cell.Outputs[0].Function, b.Sources())
		gates := b.Finish(ports.Anonymous(len(gate.In), 1), []aig.Lit{root})
		units[gate.Out[0]] = p.add(unit{fanins: lists.Pick(units, gate.In), gates: gates, cell: gate.Cell})
	}
	return lists.Pick(units, net.OutputNets), nil
}

// place returns the literal of a unit, for a sink whose function has no source past reach.
// Where the unit reads one, the sink gets a copy that reads the first source instead.
func (p *placer) place(index, reach int) aig.Lit {
	u := &p.units[index]
	switch {
	case u.gates == nil && u.reach > reach:
		return p.b.Source(0)
	case u.gates == nil:
		return u.lit
	}
	key := [2]int{index, min(reach, u.reach)}
	if lit, done := p.lits[key]; done {
		return lit
	}
	moved := make([]aig.Lit, u.gates.Len())
	for i, fanin := range u.fanins {
		moved[1+i] = p.place(fanin, reach)
	}
	for id := range u.gates.Ands() {
		x, y := u.gates.Fanins(id)
		moved[id] = p.b.Append(x.Map(moved), y.Map(moved))
	}
	root := u.gates.Sinks()[0].Map(moved)
	if u.cell != nil || root.Node() != 0 && u.gates.Sinks()[0] != u.gates.Source(0) {
		root = p.b.Append(root, root)
		p.placed = append(p.placed, placed{u.cell, root, p.pinOrder(u, moved[1:1+len(u.fanins)])})
	}
	p.lits[key] = root
	return root
}

// pinOrder returns the inputs of a unit. A table's first pin is its fastest, and gets the latest signal.
func (p *placer) pinOrder(u *unit, lits []aig.Lit) (ordered []aig.Lit) {
	if u.cell != nil {
		return lits
	}
	pins := lists.UpTo(len(lits))
	slices.SortStableFunc(pins, func(a, b int) int { return p.units[u.fanins[b]].level - p.units[u.fanins[a]].level })
	for _, lit := range lists.Pick(lits, pins) {
		if lit.Node() != 0 && !slices.Contains(ordered, lit) {
			ordered = append(ordered, lit)
		}
	}
	return ordered
}

func appendNumber[N ~int | ~uint32](data []byte, n N) []byte {
	return binary.BigEndian.AppendUint32(data, uint32(n))
}

func section(letter byte, body []byte) []byte {
	return append(appendNumber([]byte{letter}, len(body)), body...)
}

// tableSection lists the tables by their nodes.
func (p *placer) tableSection() []byte {
	var tables []byte
	widest := 0
	for _, table := range p.placed {
		widest = max(widest, len(table.fanins))
		tables = appendNumber(appendNumber(tables, table.root.Node()), len(table.fanins))
		for _, fanin := range table.fanins {
			tables = appendNumber(tables, fanin.Node())
		}
	}
	return section('m', append(appendNumber(appendNumber(nil, len(p.placed)), widest), tables...))
}

// cellSection lists the types of cell, and then the instances by their literals.
func (p *placer) cellSection() []byte {
	var types, instances []byte
	numbers := map[*cells.Cell]int{}
	for _, gate := range p.placed {
		if _, listed := numbers[gate.cell]; !listed {
			numbers[gate.cell] = len(numbers)
			types = fmt.Appendf(types, "%s\x00%s\x00", gate.cell.Name, gate.cell.Outputs[0].Name)
			types = appendNumber(types, len(gate.cell.Inputs))
			for _, pin := range gate.cell.Inputs {
				types = fmt.Appendf(types, "%s\x00", pin.Name)
			}
		}
		instances = appendNumber(appendNumber(instances, numbers[gate.cell]), gate.root)
		for _, fanin := range gate.fanins {
			instances = appendNumber(instances, fanin)
		}
	}
	return section('M', slices.Concat(appendNumber(appendNumber(nil, len(numbers)), len(p.placed)), types, instances))
}
