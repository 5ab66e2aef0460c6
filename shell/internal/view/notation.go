package view

import "strings"

// A notation is a way to write Boolean functions.
type notation struct{ and, or, notBefore, notAfter string }

var (
	textbook = notation{and: " ", or: " + ", notAfter: "'"}    // all that people read
	verilog  = notation{and: " & ", or: " | ", notBefore: "!"} // for programs, in JSON
)

func (n notation) not(text string) string { return n.notBefore + text + n.notAfter }

func (n notation) edge(g *Graph, e Edge) string {
	if e.Inverted {
		return n.not(g.Nodes[e.From].Name)
	}
	return g.Nodes[e.From].Name
}

// EdgeName returns the name of what e reads, with a prime if e inverts it.
func (g *Graph) EdgeName(e Edge) string { return textbook.edge(g, e) }

// Formula returns what a node computes from its fanins, such as "a n7'" or "nand2_1(a, b)".
func (g *Graph) Formula(node int) string {
	cell := g.CellName(node)
	return strings.Replace(g.formulaIn(textbook, node), cell, ShortCellName(cell), 1)
}

func (g *Graph) formulaIn(n notation, node int) string {
	switch kind := g.Nodes[node].Kind; {
	case kind.IsGate():
		return g.form.formula(g, node, n)
	case kind == Constant:
		return "constant"
	case kind == Latch:
		return "latch"
	}
	return "input"
}

// ShortCellName drops the prefix from a name such as sky130_fd_sc_hd__nand2_1.
func ShortCellName(cell string) string {
	if _, short, _ := strings.Cut(cell, "__"); short != "" {
		return short
	}
	return cell
}
