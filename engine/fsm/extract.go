package fsm

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// DefaultNodes is how large the decision diagrams of Extract and Reach may grow.
const DefaultNodes = 250_000

// Extract returns the table of a circuit of flip-flops on one clock. Its states are those that the start
// leads to, numbered as they are found and coded by what the latches hold. An asynchronous reset that feeds no logic is no input.
func Extract(ctx context.Context, net *aig.Network) (*Table, error) {
	if max(len(net.Inputs), len(net.Outputs), len(net.Latches)) > MaxColumns {
		return nil, fmt.Errorf("the circuit has more than %d inputs, outputs or latches, which is the limit of a table", MaxColumns)
	}
	c, err := newClocked(net)
	if err != nil {
		return nil, err
	}
	starts, reset := c.starts()
	if i := slices.IndexFunc(starts, isUnknown); i >= 0 {
		return nil, fmt.Errorf(`%s has no reset value, so there is no state to start from; "init -z" starts all latches at 0`, net.Latches[i].Name)
	}
	step, err := c.wholeCycle(starts)
	if err != nil {
		return nil, err
	}
	_, isUniform := recode.Start(net, c.pins, lists.UpTo(len(starts)), starts)
	isResetRead := slices.ContainsFunc(lists.UpTo(c.FirstAnd())[1:], func(id aig.ID) bool { return c.isForce[id] && c.isData[id] })
	forcesCount := isResetRead || !isUniform
	if !forcesCount {
		step = c.cycle(starts, false)
	}
	t, err := tabulate(ctx, step)
	if err != nil {
		return nil, err
	}
	t.socket = &socket{Network: net, inputs: c.inputs(forcesCount)}
	if !isUniform {
		t.socket.obstacle = errors.New("the registers are not all reset alike, so no others can take their place")
	} else if len(reset) > 0 && !c.pins[0].Forced() {
		t.socket.resetBy(reset, t)
	}
	return t, nil
}

// sinkDiagrams returns a manager with the held diagram of each sink.
func sinkDiagrams(ctx context.Context, net *aig.Network, limit int) (*bdd.Manager, []bdd.Ref, error) {
	m, refs := bdd.ForAIG(net, limit), map[aig.ID]bdd.Ref{}
	for _, sink := range net.Sinks() {
		refs[sink.Node()] = bdd.False
	}
	err := m.Build(ctx, net, func(id aig.ID, f bdd.Ref) error {
		if _, isSink := refs[id]; isSink {
			refs[id] = m.Hold(f)
		}
		return nil
	})
	return m, lists.Map(net.Sinks(), func(l aig.Lit) bdd.Ref { return refs[l.Node()].NotIf(l.Inverted()) }), err
}

// A tabulator writes the table of a circuit with plain latches, one state at a time.
type tabulator struct {
	*Table
	m       *bdd.Manager
	numbers map[string]State // by code
}

func tabulate(ctx context.Context, net *aig.Network) (*Table, error) {
	m, sinks, err := sinkDiagrams(ctx, net, DefaultNodes)
	t := tabulator{&Table{Name: net.Name, Inputs: net.Inputs, Outputs: net.Outputs}, m, map[string]State{}}
	t.state(string(lists.Map(net.Latches, func(l ports.Latch) byte { return '0' + byte(l.Init) })))
	for s := State(0); int(s) < len(t.States) && err == nil; s++ {
		held, first := bdd.Assignment{}, len(t.Rows)
		for bit, value := range t.Codes[s] {
			held[net.LatchSource(bit)] = value == '1'
		}
		inState := lists.Map(sinks, func(f bdd.Ref) bdd.Ref { return m.Cofactor(f, held) })
		err = errors.Join(t.addRows(s, bdd.True, inState, nil), ctx.Err())
		for _, f := range inState {
			m.Release(f)
		}
		slices.SortFunc(t.Rows[first:], byInput)
	}
	if errors.Is(err, bdd.ErrLimit) {
		err = fmt.Errorf("the logic is too large for a table: its decision diagrams pass %d nodes", DefaultNodes)
	}
	return t.Table, err
}

func (t tabulator) state(code string) State {
	if _, seen := t.numbers[code]; !seen {
		t.numbers[code] = State(len(t.States))
		t.States, t.Codes = append(t.States, fmt.Sprint("s", len(t.States))), append(t.Codes, code)
	}
	return t.numbers[code]
}

// addRows parts some inputs by the value of each sink in turn. values has those of the sinks before.
func (t tabulator) addRows(s State, inputs bdd.Ref, sinks []bdd.Ref, values []byte) error {
	if len(sinks) > 0 {
		for _, value := range []byte("01") {
			part, err := t.m.And(inputs, sinks[0].NotIf(value == '0'))
			if err == nil && part != bdd.False {
				err = t.addRows(s, part, sinks[1:], append(values, value))
			}
			if err != nil {
				return err
			}
			t.m.Release(part)
		}
		return nil
	}
	next := t.state(string(values[len(t.Outputs):]))
	cover, fits := t.m.Cover(inputs, MaxRows-len(t.Rows))
	switch {
	case len(t.States) > MaxStates:
		return fmt.Errorf("the circuit has more than %d states, which is the limit of a table; reach counts them", MaxStates)
	case !fits:
		return errTooManyRows
	}
	for _, cube := range rowsOfCover(cover) {
		t.Rows = append(t.Rows, Row{cube[:len(t.Inputs)], s, next, string(values[:len(t.Outputs)])})
	}
	return nil
}

// A socket is the circuit that a table came from, as the place for another.
type socket struct {
	*aig.Network
	inputs   []int     // that of the circuit for each of the table's
	reset    []aig.Lit // of inputs: a synchronous reset, if only that gives the latches a value
	obstacle error     // why its latches cannot be replaced
}

// resetBy notes a synchronous reset, which must take every state of the table straight to the start.
func (s *socket) resetBy(reset []aig.Lit, t *Table) {
	cube := slices.Repeat([]byte{'-'}, len(t.Inputs))
	for _, l := range reset {
		if column := slices.Index(s.inputs, int(l.Node()-1)); column >= 0 {
			cube[column] = '1' - byte(l&1)
		}
	}
	s.reset = reset
	if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.To != t.Start && overlap(row.Input, string(cube)) }) {
		s.obstacle = errors.New("the reset takes more than one cycle, so no other registers can take the place of these")
	}
}

// isPlain reports whether the circuit has nothing that a table lacks.
func (s *socket) isPlain() bool {
	isSpecial := func(l ports.Latch) bool { return !l.Init.Known() || l.Trigger != ports.Implicit || l.Clock != "" }
	return len(s.Controls) == 0 && !slices.ContainsFunc(s.Latches, isSpecial)
}

// holding returns the circuit with the logic and the latches of machine in place of its own.
func (s *socket) holding(machine *aig.Network) *aig.Network {
	added := lists.Map(machine.Latches, func(l ports.Latch) ports.Latch {
		latch := clocking.Like(s.Latches[0], l.Name, l.Init == ports.One, l.Init == ports.One)
		latch.Enable = ""
		return latch
	})
	r := clocking.Relatch(s.Network, make([]bool, len(s.Latches)), added)
	r.Image = r.Import(s.Network, r.Image[1:s.FirstAnd()]) // for the controls, which read no latch
	sinks := aig.MapAll(machine.Sinks(), r.Import(machine, append(lists.Pick(r.Sources(), s.inputs), r.Added...)))
	outputs, data, resetting := sinks[:len(s.Outputs)], sinks[len(s.Outputs):], r.AndAll(s.reset)
	for i, latch := range machine.Latches {
		if isOne := latch.Init == ports.One; s.reset != nil { // last, so that it works from an unused code, and from X
			data[i] = r.And(data[i].NotIf(isOne), resetting.Not()).NotIf(isOne)
		}
	}
	all := r.Sinks(data)
	copy(all, outputs)
	return clocking.DropIdleControls(r.Finish(r.Boundary, all))
}

// Pinned returns the name of a latch that no other may replace, since its clock,
// a mark or the constraints keep it in its place. The constraints may be nil.
func Pinned(net *aig.Network, constraints *estimate.Constraints) (name string, found bool) {
	if i := slices.Index(clocking.Movable(net, constraints), false); i >= 0 {
		return net.Latches[i].Name, true
	}
	return "", false
}
