package fsm

import (
	"context"
	"slices"
	"strings"

	"aigsh/engine/convert"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// WithCodes returns the table with other codes.
func (t *Table) WithCodes(codes []string) *Table {
	coded := *t
	coded.Codes = codes
	return &coded
}

// Coded returns t if it has codes, and otherwise numbers its states in binary.
func (t *Table) Coded() *Table {
	if t.Codes != nil {
		return t
	}
	return t.WithCodes(embedding.Spell(lists.UpTo(len(t.States)), embedding.Width(len(t.States))))
}

// OneHot returns the table with a bit for each state, or false if that takes more than MaxColumns.
func (t *Table) OneHot() (*Table, bool) {
	if len(t.States) > MaxColumns {
		return nil, false
	}
	zeros := strings.Repeat("0", len(t.States))
	return t.WithCodes(lists.Map(lists.UpTo(len(zeros)), func(s int) string { return zeros[:s] + "1" + zeros[s+1:] })), true
}

// boundary has the table's ports, and a latch for each bit of its codes, named unlike those of the other circuits.
func (t *Table) boundary(others ...*ports.Boundary) ports.Boundary {
	b, start := ports.Boundary{Name: t.Name, Inputs: t.Inputs, Outputs: t.Outputs}, t.Codes[t.Start]
	taken := slices.Concat(t.Inputs, t.Outputs)
	for _, other := range others {
		taken = slices.Concat(taken, other.SourceNames(), other.Controls)
	}
	pool, names := ident.PoolOf(taken), []string(nil)
	for _, prefix := range []string{"y", "q", "r", "s"} {
		if names = ports.Numbered(prefix, len(start)); !slices.ContainsFunc(names, pool.Has) {
			break
		}
	}
	for bit, name := range names {
		b.Latches = append(b.Latches, ports.Latch{Name: pool.Fresh(name), Init: ports.Init(start[bit] - '0')})
	}
	return b
}

// Specification returns the table as a circuit with a product for each row, and with don't-cares
// that say just what it leaves open. So a prover can hold any other circuit to it.
// If it has OpenStates, the states are numbered from 1, and where no next state
// is given the circuit goes to 0 and stays there, with every output a don't-care.
func (t *Table) Specification() *logic.Network {
	if t = t.Coded(); len(t.OpenStates()) > 0 {
		t = t.WithCodes(embedding.Spell(lists.UpTo(len(t.States) + 1)[1:], embedding.Width(len(t.States)+1)))
	}
	net := t.sums(func(row Row, sink int) bool { return t.entry(row, sink) == '1' }, false)
	if t.IsOpen() {
		net.DontCare = t.sums(func(row Row, sink int) bool { return t.entry(row, sink) != '-' }, true)
		never := net.DontCare.Add(logic.Node{})
		for bit := range net.Latches {
			net.DontCare.Sinks[net.LatchSink(bit)] = never
		}
	}
	return net
}

// entry returns what a row says of an output or, after those, of a bit of the next state.
func (t *Table) entry(row Row, sink int) byte {
	switch {
	case sink < len(t.Outputs):
		return row.Output[sink]
	case row.To == Any:
		return '-'
	}
	return t.Codes[row.To][sink-len(t.Outputs)]
}

// sums returns the circuit in which each sink is the sum of the rows that count for it, or its complement.
func (t *Table) sums(counts func(row Row, sink int) bool, inverted bool) *logic.Network {
	net := &logic.Network{Boundary: t.boundary()}
	terms := make([][]logic.Signal, net.NumSinks())
	for _, row := range t.Rows {
		sinks := lists.Filter(lists.UpTo(len(terms)), func(sink int) bool { return counts(row, sink) })
		if len(sinks) == 0 {
			continue
		}
		cover, fanins := logic.CoverOf(net.NumSources(), row.Input+t.Codes[row.From]).Gather()
		product := net.Add(logic.Node{Fanins: fanins, Cover: cover})
		for _, sink := range sinks {
			terms[sink] = append(terms[sink], product)
		}
	}
	for sink, fanins := range terms {
		none := logic.CoverOf(len(fanins), strings.Repeat("0", len(fanins)))
		net.Sinks = append(net.Sinks, net.Add(logic.Node{Name: nodeName(net, sink), Fanins: fanins, Cover: none, Inverted: !inverted}))
	}
	return net
}

func nodeName(net *logic.Network, sink int) string {
	if sink < len(net.Outputs) {
		return net.Outputs[sink]
	}
	return net.SinkName(sink) + "_next"
}

// Network returns a circuit that does what the table asks. Its logic is minimized in two levels, with
// the open entries and the unused codes as don't-cares. A table that was extracted keeps its circuit's
// clock and reset. The latches are named unlike those of the others, which no prover should pair them with.
func (t *Table) Network(ctx context.Context, others ...*ports.Boundary) (ports.Circuit, error) {
	t = t.Coded()
	if t.socket == nil {
		net, _ := t.twoLevels(ctx, t.boundary(others...))
		return net, ctx.Err()
	}
	if t.socket.obstacle != nil {
		return nil, t.socket.obstacle
	}
	net, _ := t.twoLevels(ctx, t.boundary(append(slices.Clip(others), &t.socket.Boundary)...))
	if t.socket.isPlain() {
		kept := t.socket.Clone()
		kept.Latches = net.Latches
		net.Boundary = kept
		return net, ctx.Err()
	}
	return t.socket.holding(convert.ToAIG(net)), ctx.Err()
}

// twoLevels also returns the work that it took.
func (t *Table) twoLevels(ctx context.Context, boundary ports.Boundary) (*logic.Network, int) {
	const mostWork = 400_000_000
	net := &logic.Network{Boundary: boundary}
	// An interrupted run still gives covers.
	result, _ := espresso.Minimize(ctx, t.function(ctx), espresso.Options{MaxWork: mostWork})
	for sink, wide := range result.Covers {
		cover, fanins := wide.Gather()
		net.Sinks = append(net.Sinks, net.Add(logic.Node{Name: nodeName(net, sink), Fanins: fanins, Cover: cover}))
	}
	return net, result.Work
}

// function returns what the outputs and the next state must be, over the inputs and the bits of the state.
func (t *Table) function(ctx context.Context) (f espresso.Function) {
	const mostCubes = 2000
	width, tests := len(t.Codes[0]), t.Codes
	// One bit tells such a state. Its cube then holds codes with several, which must not be in any off-set.
	isOneHot := width > 2 && !slices.ContainsFunc(t.Codes, func(code string) bool { return strings.Count(code, "1") != 1 })
	if isOneHot {
		tests = lists.Map(t.Codes, func(code string) string { return strings.ReplaceAll(code, "0", "-") })
	}
	for sink := range len(t.Outputs) + width {
		where := func(value byte) logic.Cover {
			rows := lists.Filter(t.Rows, func(row Row) bool { return t.entry(row, sink) == value })
			return logic.CoverOf(len(t.Inputs)+width, lists.Map(rows, func(row Row) string { return row.Input + tests[row.From] })...)
		}
		on, off := where('1'), where('0')
		free, known := espresso.Complement(ctx, mostCubes, on, off)
		if !known {
			free = logic.NewCover(on.Vars())
		}
		f.On, f.Off, f.Free = append(f.On, on), append(f.Off, off), append(f.Free, free)
	}
	if isOneHot {
		f.Off = nil
	}
	return f
}
