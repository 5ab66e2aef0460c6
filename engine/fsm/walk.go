package fsm

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/internal/lists"
)

// A Walk is a run of a table under some activity.
type Walk struct {
	// States has that of each cycle. Where the table gives no next state, the machine stays where it is.
	States []State

	inputs [2][][]uint64 // as pack gives them
	steps  embedding.Graph
}

// Walk runs the table on the inputs that the profile, which may be nil, gives a circuit with its ports.
func (t *Table) Walk(ctx context.Context, net *aig.Network, profile *activity.Profile) (*Walk, error) {
	trace, err := recode.Record(ctx, net, profile)
	if err != nil {
		return nil, err
	}
	columns := lists.Map(t.Inputs, func(name string) int { return slices.Index(net.Inputs, name) })
	w, rows, state := &Walk{steps: make(embedding.Graph, len(t.States))}, t.rowsBy(from), t.Start
	for cycle := range trace.Cycles() {
		input := recode.Holding(trace, cycle, columns)
		w.States = append(w.States, state)
		if i := slices.IndexFunc(rows[state], func(row Row) bool { return row.To != Any && overlap(row.Input, input) }); i >= 0 {
			w.steps.Join(int(state), int(rows[state][i].To), 1/float64(trace.Cycles()))
			state = rows[state][i].To
		}
	}
	for _, column := range columns {
		before, after := w.pack(func(cycle int) bool { return trace.Value(cycle, column) })
		w.inputs[0], w.inputs[1] = append(w.inputs[0], before), append(w.inputs[1], after)
	}
	return w, nil
}

// Toggles returns how many bits of the state change in a cycle, under these codes.
func (w *Walk) Toggles(codes []string) float64 { return w.steps.Length(codes) }

// power prices a circuit for the table as estimate.AIGPower does, but on the walk, so that no
// filling of the open entries can gain by getting stuck. Its registers' toggles count too.
func (w *Walk) power(net *aig.Network, codes []string) float64 {
	const registerToggle = 6 // in toggles at a pin of an AND
	before, after := slices.Clone(w.inputs[0]), slices.Clone(w.inputs[1])
	for bit := range len(codes[0]) {
		was, is := w.pack(func(cycle int) bool { return codes[w.States[cycle]][bit] == '1' })
		before, after = append(before, was), append(after, is)
	}
	toggles, total := sim.NewCounter(net).Toggles(before, after, 0, w.words()), 0
	for id, fanouts := range net.FanoutCounts() {
		total += int(toggles[id]) * int(fanouts)
	}
	return float64(total)/float64(len(w.States)) + float64(registerToggle*w.Toggles(codes))
}

func (w *Walk) words() int { return (len(w.States) + 63) / 64 }

// pack returns a signal's value in each cycle but the last, and in the cycle after.
func (w *Walk) pack(value func(cycle int) bool) (before, after []uint64) {
	before, after = make([]uint64, w.words()), make([]uint64, w.words())
	for cycle := range len(w.States) {
		if !value(cycle) {
			continue
		}
		if cycle+1 < len(w.States) {
			before[cycle/64] |= 1 << (cycle % 64)
		}
		if cycle > 0 {
			after[(cycle-1)/64] |= 1 << ((cycle - 1) % 64)
		}
	}
	return before, after
}
