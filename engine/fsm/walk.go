package fsm

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/internal/lists"
)

// A Walk is a run of a table under some activity.
type Walk struct {
	// States has that of each cycle. Where the table gives no next state, the machine stays where it is.
	States []State

	inputs []string // by cycle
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
		w.States, w.inputs = append(w.States, state), append(w.inputs, input)
		if i := slices.IndexFunc(rows[state], func(row Row) bool { return row.To != Any && overlap(row.Input, input) }); i >= 0 {
			w.steps.Join(int(state), int(rows[state][i].To), 1/float64(trace.Cycles()))
			state = rows[state][i].To
		}
	}
	return w, nil
}

// Toggles returns how many bits of the state change in a cycle, under these codes.
func (w *Walk) Toggles(codes []string) float64 { return w.steps.Length(codes) }

// stimulus makes the sources of a circuit for the table go through the walk.
func (w *Walk) stimulus(net *aig.Network, codes []string) *activity.Stimulus {
	recorder := activity.NewRecorder(net.SourceNames())
	for cycle, state := range w.States {
		for i := range len(w.inputs[cycle]) {
			recorder.Set(i, w.inputs[cycle][i] == '1')
		}
		for bit := range len(codes[state]) {
			recorder.Set(net.LatchSource(bit), codes[state][bit] == '1')
		}
		recorder.EndCycle()
	}
	return (*activity.Profile)(nil).WithTrace(recorder.Finish()).Bind(net)
}
