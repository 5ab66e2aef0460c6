// Package recode finds the values that some latches of a circuit can hold, and gives them other codes.
//
// All else in the circuit is taken to hold anything at any time. That may find too many
// states but never too few, so the result stays right whatever later passes do to the rest.
package recode

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// A Machine is flip-flops that are clocked and reset together, and the values that they take.
type Machine struct {
	Latches []int
	States  []string // each has a 0 or 1 for each latch; the first is the start
}

// Start returns the latches' values as a state. It reports false unless all are known, the latches
// share their clock and their clear or preset, and that gives them the same values.
func Start(net *aig.Network, pins []clocking.Pins, latches []int, values []ports.Init) (string, bool) {
	var state []byte
	var shared clocking.Class
	for n, i := range latches {
		latch, class := net.Latches[i], clocking.ClassOf(net.Latches[i], pins[i])
		class.Enable = aig.True
		if n == 0 {
			shared = class
		}
		against := [...]aig.Lit{ports.Zero: pins[i].Preset, ports.One: pins[i].Clear}
		if !values[i].Known() || against[values[i]] != aig.False || class != shared || latch.Trigger.Transparent() {
			return "", false
		}
		state = append(state, '0'+byte(values[i]))
	}
	return string(state), true
}

// Transition returns the latches of a circuit that image has placed in b, and what they hold after an edge.
func Transition(b *aig.Builder, net *aig.Network, pins []clocking.Pins, latches []int, image []aig.Lit) (now, next []aig.Lit) {
	for _, i := range latches {
		state := net.Source(net.LatchSource(i)).Map(image)
		now, next = append(now, state), append(next, b.Mux(pins[i].Enable.Map(image), pins[i].Data.Map(image), state))
	}
	return now, next
}

// A Register is the latches of a machine as literals: what they hold, and will after an edge.
type Register struct {
	Now, Next []aig.Lit
	Start     string
}

// Explore lists the states that each register can come to, while each of the others holds any of its
// own. It returns nil if one has more than most, or if the solver cannot tell.
func Explore(ctx context.Context, b *aig.Builder, registers []Register, most int) [][]string {
	const conflicts = 20_000
	solver, states := sat.NewCircuit(ctx, b), make([][]string, len(registers))
	isListed, willBeListed := make([]aig.Lit, len(registers)), make([]aig.Lit, len(registers))
	list := func(k int, state string) {
		states[k] = append(states[k], state)
		isListed[k] = b.Or(isListed[k], b.AndAll(holding(registers[k].Now, state)))
		willBeListed[k] = b.Or(willBeListed[k], b.AndAll(holding(registers[k].Next, state)))
	}
	for k, r := range registers {
		list(k, r.Start)
	}
	for k, closed := 0, 0; closed < len(registers); {
		switch verdict := solver.Solve(conflicts, append(slices.Clip(isListed), willBeListed[k].Not())...); {
		case verdict == sat.Unsatisfiable:
			k, closed = (k+1)%len(registers), closed+1
		case verdict == sat.Undecided || len(states[k]) == most:
			return nil
		default:
			list(k, valuesIn(solver, b, registers[k].Next))
			closed = 0
		}
	}
	return states
}

// valuesIn evaluates literals on the sources of the solver's solution.
func valuesIn(solver *sat.Circuit, b *aig.Builder, lits []aig.Lit) string {
	known := map[aig.ID]bool{0: false}
	var value func(l aig.Lit) bool
	value = func(l aig.Lit) bool {
		id := l.Node()
		if _, done := known[id]; !done && b.IsAnd(id) {
			x, y := b.Fanins(id)
			known[id] = value(x) && value(y)
		} else if !done {
			known[id] = solver.Value(id.Lit())
		}
		return known[id] != l.Inverted()
	}
	return string(lists.Map(lits, func(l aig.Lit) byte { return '0' + byte(aig.False.NotIf(value(l))) }))
}

// holding returns literals that are all 1 just where the bits have these values.
func holding(bits []aig.Lit, values string) []aig.Lit {
	lits := slices.Clone(bits)
	for i := range lits {
		lits[i] = lits[i].NotIf(values[i] == '0')
	}
	return lits
}

// Suffix ends the name of a register that a pass has coded anew, which tells a prover where to look for the old one.
const Suffix = "_code"

// Coding is the new form of a Machine.
type Coding struct {
	Codes []string // by state
	Names []string // of the new latches

	// Spare lists codes that are to act as the start does. What other unused codes do is left open.
	Spare []string
	// Ungated makes logic of the latches' enables.
	Ungated bool
}

// Apply returns net with new latches in place of the machine's. Each signal that depended on
// those alone is made straight from the new ones, and the next state is coded after the old logic.
func Apply(ctx context.Context, net *aig.Network, m Machine, to Coding) *aig.Network {
	stays, added := slices.Repeat([]bool{true}, len(net.Latches)), make([]ports.Latch, len(to.Names))
	for _, i := range m.Latches {
		stays[i] = false
	}
	model := net.Latches[m.Latches[0]]
	model.Enable = ""
	for bit, name := range to.Names {
		added[bit] = clocking.Like(model, name, to.Codes[0][bit] == '1', to.Codes[0][bit] == '1')
	}
	r := clocking.Relatch(net, stays, added)
	decode(ctx, r, net, m, to)

	pins := clocking.PinsOf(net)
	_, next := Transition(r.Builder, net, pins, m.Latches, r.Image)
	enables := lists.Map(m.Latches, func(i int) aig.Lit { return pins[i].Enable.Map(r.Image) })
	enables = slices.Compact(slices.Sorted(slices.Values(enables)))
	enable := r.OrAll(enables)
	isGated := !to.Ungated && enable != aig.True
	if isGated && len(enables) == 1 {
		next = lists.Map(m.Latches, func(i int) aig.Lit { return pins[i].Data.Map(r.Image) })
	}
	sinks := r.Sinks(lists.Map(lists.UpTo(len(added)), func(bit int) aig.Lit {
		return tell(ctx, r.Builder, next, m.States, string(lists.Map(to.Codes, func(code string) byte { return code[bit] })))
	}))
	boundary := r.Boundary.Clone()
	if isGated {
		gated := lists.UpTo(len(boundary.Latches))[len(boundary.Latches)-len(added):]
		sinks = clocking.Gate(&boundary, sinks, gated, clocking.Namer(&boundary)("clock_enable"), enable)
	}
	return clocking.DropIdleControls(r.Finish(boundary, sinks))
}

// decode fills in the image of the old logic.
func decode(ctx context.Context, r *clocking.Relatcher, net *aig.Network, m Machine, to Coding) {
	columns := make([]string, net.Len()) // of the nodes that the machine alone decides: the value in each state
	for n, i := range m.Latches {
		columns[net.Source(net.LatchSource(i)).Node()] = string(lists.Map(m.States, func(state string) byte { return state[n] }))
	}
	codes, built := slices.Concat(to.Codes, to.Spare), map[string]aig.Lit{}
	need := func(l aig.Lit) aig.Lit {
		column := columns[l.Node()]
		if _, done := built[column]; !done && column != "" {
			built[column] = tell(ctx, r.Builder, r.Added, codes, column+string(slices.Repeat([]byte{column[0]}, len(to.Spare))))
		}
		if column != "" {
			r.Image[l.Node()] = built[column]
		}
		return l.Map(r.Image)
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		left, right := columns[x.Node()], columns[y.Node()]
		if left == "" || right == "" {
			r.Image[id] = r.And(need(x), need(y))
			continue
		}
		columns[id] = string(lists.Map(lists.UpTo(len(left)), func(s int) byte { return (left[s] ^ byte(x&1)) & (right[s] ^ byte(y&1)) }))
	}
	for _, sink := range net.Sinks() {
		need(sink)
	}
	for _, i := range m.Latches {
		need(net.Source(net.LatchSource(i)))
	}
}

// tell builds a signal that has the column's value while the bits hold each of the rows, and any otherwise.
func tell(ctx context.Context, b *aig.Builder, bits []aig.Lit, rows []string, column string) aig.Lit {
	var sides [2][]string
	for i, row := range rows {
		sides[column[i]-'0'] = append(sides[column[i]-'0'], row)
	}
	var covers [2]logic.Cover
	for value := range covers {
		on, off := logic.CoverOf(len(bits), sides[value]...), logic.CoverOf(len(bits), sides[1-value]...)
		// An interrupted run still gives a cover.
		result, _ := espresso.Minimize(ctx, espresso.Function{On: []logic.Cover{on}, Off: []logic.Cover{off}}, espresso.Options{})
		covers[value] = result.Covers[0]
	}
	cover, inverted := covers[1], covers[0].NumLiterals() < covers[1].NumLiterals()
	if inverted {
		cover = covers[0]
	}
	products := make([]aig.Lit, cover.Len())
	for i := range products {
		var factors []aig.Lit
		for v, value := range cover.Cube(i).Literals() {
			factors = append(factors, bits[v].NotIf(value == logic.Negative))
		}
		products[i] = b.AndAll(factors)
	}
	return b.OrAll(products).NotIf(inverted)
}
