// Package fsm has state machines as tables: it finds a circuit's, merges their states, gives
// those codes and makes circuits again. It also counts a circuit's states and unrolls its cycles.
//
// The tables are those of SIS (Sentovich et al., 1992): Mealy machines with symbolic states, whose
// rows may leave an output or the next state open. See docs/state.md.
package fsm

import (
	"context"
	"slices"
	"strings"

	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// Limits on a table.
const (
	MaxStates  = 1 << 12
	MaxRows    = 1 << 15
	MaxColumns = 1 << 9 // of inputs, and of outputs
)

// State numbers the states of a table.
type State int

// Any is the next state of a row that leaves it open. From there on, the machine may do anything.
const Any State = -1

// A Row says what a machine does in one state, for some inputs.
type Row struct {
	Input    string // 0, 1 or - for each input
	From, To State
	Output   string // likewise
}

// A Table is a state machine. Where no row applies, it may do anything. Rows that overlap
// must agree. No method changes a table.
type Table struct {
	Name            string
	Inputs, Outputs []string
	States          []string
	Start           State
	Codes           []string // by state, distinct and of one length; nil if there are none yet
	Rows            []Row

	socket *socket // nil unless it was extracted
}

// overlap reports whether two strings of 0, 1 and - have a value in common.
func overlap(a, b string) bool {
	for i := range len(a) {
		if a[i]^b[i] == '0'^'1' {
			return false
		}
	}
	return true
}

// rowsBy sorts the rows by one of their states, and leaves out those where it is Any.
func (t *Table) rowsBy(state func(Row) State) [][]Row {
	groups := make([][]Row, len(t.States))
	for _, row := range t.Rows {
		if s := state(row); s != Any {
			groups[s] = append(groups[s], row)
		}
	}
	return groups
}

func from(row Row) State { return row.From }
func to(row Row) State   { return row.To }

func leadsOn(row Row) bool { return row.To != Any }

// Conflict returns the places of two rows that overlap and do not agree, if there are any.
func (t *Table) Conflict() (first, second int, found bool) {
	places := make([][]int, len(t.States))
	for i, row := range t.Rows {
		places[row.From] = append(places[row.From], i)
	}
	for _, own := range places {
		if first, second, found = t.conflictAmong(own, 0); found {
			break
		}
	}
	return first, second, found
}

// conflictAmong parts the rows by each column in which none has a dash, so that a list of minterms is quick.
func (t *Table) conflictAmong(places []int, column int) (first, second int, found bool) {
	for ; column < len(t.Inputs) && len(places) > 2; column++ {
		with := func(symbol byte) []int {
			return lists.Filter(places, func(i int) bool { return t.Rows[i].Input[column] == symbol })
		}
		if len(with('-')) > 0 {
			continue
		}
		if first, second, found = t.conflictAmong(with('0'), column+1); found {
			return first, second, true
		}
		places = with('1')
	}
	for n, j := range places {
		for _, i := range places[:n] {
			a, b := &t.Rows[i], &t.Rows[j]
			if overlap(a.Input, b.Input) && (!overlap(a.Output, b.Output) || a.To != b.To && a.To != Any && b.To != Any) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

func inputsOf(rows []Row) []string { return lists.Map(rows, func(row Row) string { return row.Input }) }

// coversAll reports whether some row is sure to apply, whatever the inputs.
func (t *Table) coversAll(rows []Row) bool {
	const mostCubes = 1000
	if len(rows) == 0 || len(t.Inputs) == 0 {
		return len(rows) > 0
	}
	rest, known := espresso.Complement(context.Background(), mostCubes, logic.CoverOf(len(t.Inputs), inputsOf(rows)...))
	return known && rest.Len() == 0
}

// OpenStates returns the states in which some inputs may have no next state.
func (t *Table) OpenStates() []State {
	rows := t.rowsBy(from)
	return lists.Filter(lists.UpTo(State(len(rows))), func(s State) bool { return !t.coversAll(lists.Filter(rows[s], leadsOn)) })
}

// IsOpen reports whether the table may leave a next state or an output open.
func (t *Table) IsOpen() bool {
	return slices.ContainsFunc(t.Rows, func(row Row) bool { return strings.Contains(row.Output, "-") }) || len(t.OpenStates()) > 0
}

// reachable returns the table without the states that the start does not lead to, and the old numbers of the rest.
func (t *Table) reachable() (*Table, []State) {
	rows, kept, seen := t.rowsBy(from), []State{t.Start}, map[State]bool{Any: true, t.Start: true}
	for i := 0; i < len(kept); i++ {
		for _, row := range rows[kept[i]] {
			if !seen[row.To] {
				kept, seen[row.To] = append(kept, row.To), true
			}
		}
	}
	slices.Sort(kept)
	numbers := map[State]State{Any: Any}
	for n, s := range kept {
		numbers[s] = State(n)
	}
	part := *t
	part.States, part.Start, part.Codes, part.Rows = lists.Pick(t.States, kept), numbers[t.Start], nil, nil
	for _, row := range t.Rows {
		if seen[row.From] {
			part.Rows = append(part.Rows, Row{row.Input, numbers[row.From], numbers[row.To], row.Output})
		}
	}
	return &part, kept
}

// split cuts the space of the inputs into cubes, in each of which a row applies everywhere or nowhere, and
// shows visit those where some do. It reports false if there are more than most.
func split(rows []Row, inputs, most int, visit func(cube string, applying []Row)) bool {
	cube := slices.Repeat([]byte{'-'}, inputs)
	var descend func(rows []Row) bool
	descend = func(rows []Row) bool {
		if len(rows) == 0 {
			return true
		}
		column, tests := 0, 0
		for i := range cube {
			if cube[i] != '-' {
				continue
			}
			if count := lists.Count(rows, func(row Row) bool { return row.Input[i] != '-' }); count > tests {
				column, tests = i, count
			}
		}
		if tests == 0 {
			visit(string(cube), rows)
			most--
			return most >= 0
		}
		for _, value := range []byte("01") {
			cube[column] = value
			if !descend(lists.Filter(rows, func(row Row) bool { return row.Input[column] != value^1 })) {
				return false
			}
		}
		cube[column] = '-'
		return true
	}
	return descend(rows)
}
