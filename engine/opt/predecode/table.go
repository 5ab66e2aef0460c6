package predecode

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// A table is some functions of few inputs.
type table struct {
	inputs, outputs []aig.Lit
	functions       []truth.Table
	inner           []aig.ID
}

// newTable tabulates the outputs, less those that are too simple to be worth a column. inner ascends.
func newTable(b *aig.Builder, inputs, inner, outputs []aig.ID) *table {
	t := &table{inputs: lists.Map(inputs, aig.ID.Lit), inner: inner}
	functions := make(map[aig.ID]truth.Table, len(inputs)+len(inner))
	for v, id := range inputs {
		functions[id] = truth.NewTable(len(inputs))
		functions[id].SetVar(v)
	}
	for _, id := range inner {
		x, y := b.Fanins(id)
		functions[id] = truth.NewTable(len(inputs))
		functions[id].And(functions[x.Node()], functions[y.Node()], x.Inverted(), y.Inverted())
	}
	for _, id := range outputs {
		if coneSize(b, inner, id) > 2*len(inputs) {
			t.outputs, t.functions = append(t.outputs, id.Lit()), append(t.functions, functions[id])
		}
	}
	return t
}

// coneSize counts the nodes among inner that a root depends on.
func coneSize(b *aig.Builder, inner []aig.ID, root aig.ID) (size int) {
	needed := map[aig.ID]bool{root: true}
	for _, id := range slices.Backward(inner) {
		if needed[id] {
			x, y := b.Fanins(id)
			needed[x.Node()], needed[y.Node()] = true, true
			size++
		}
	}
	return size
}

func (t *table) rebuild(b *trial.Bench) {
	if len(t.outputs) == 0 || !b.IsWorthTrying(t.inner) {
		return
	}
	inputs, outputs := b.Now(t.inputs), b.Now(t.outputs)
	lines := decode(b.Builder, inputs)
	widths := slices.Compact([]int{min(4, len(outputs)), min(6, len(outputs))})
	best := b.Best(outputs, lists.Map(widths, func(width int) []aig.Lit { return t.encode(b.Builder, lines, width) }))
	b.Adopt(best, trial.Change{Kind: "table", Inputs: len(inputs), Outputs: len(outputs)})
}

// decode returns a line for each value of the inputs, from a decoder for each half of them.
func decode(b *aig.Builder, inputs []aig.Lit) (lines []aig.Lit) {
	if len(inputs) == 1 {
		return []aig.Lit{inputs[0].Not(), inputs[0]}
	}
	columns := decode(b, inputs[:len(inputs)/2])
	for _, row := range decode(b, inputs[len(inputs)/2:]) {
		for _, column := range columns {
			lines = append(lines, b.And(row, column))
		}
	}
	return lines
}

// encode makes the outputs from the lines, so many at a time. Lines are first gathered by the
// word that they stand for, so that each has one reader for every word, and not one for every 1.
func (t *table) encode(b *aig.Builder, lines []aig.Lit, width int) (outputs []aig.Lit) {
	words := (len(t.functions) + width - 1) / width
	for functions := range slices.Chunk(t.functions, (len(t.functions)+words-1)/words) {
		byWord := make([][]aig.Lit, 1<<len(functions))
		for address, line := range lines {
			word := 0
			for bit, function := range functions {
				if function.At(address) {
					word |= 1 << bit
				}
			}
			byWord[word] = append(byWord[word], line)
		}
		// The commonest word is what comes out when no line is on.
		rest := slices.MaxFunc(lists.UpTo(len(byWord)), func(v, w int) int { return cmp.Compare(len(byWord[v]), len(byWord[w])) })
		gathered := make([]aig.Lit, len(byWord))
		for word, lines := range byWord {
			gathered[word^rest] = b.OrAll(lines)
		}
		for bit, output := range binary(b, gathered) {
			outputs = append(outputs, output.NotIf(rest>>bit&1 != 0))
		}
	}
	return outputs
}

// binary returns the number of the line that is on. It does not read line 0.
func binary(b *aig.Builder, lines []aig.Lit) (bits []aig.Lit) {
	for len(lines) > 1 {
		odd, pairs := make([]aig.Lit, len(lines)/2), make([]aig.Lit, len(lines)/2)
		for i := range pairs {
			odd[i], pairs[i] = lines[2*i+1], b.Or(lines[2*i], lines[2*i+1])
		}
		bits, lines = append(bits, b.OrAll(odd)), pairs
	}
	return bits
}
