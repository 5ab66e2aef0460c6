package fsm

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/logic"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Reduction says what Minimize did.
type Reduction struct {
	// Classes has, for each new state, the old ones that it stands for. In a table
	// with open entries an old state may be in several. One in none could not be reached.
	Classes [][]State
	// Least is a number of states below which no table can do. The result is a minimum if it has that many.
	Least int
}

// Minimize returns a table with few states that does all that t asks for.
//
// Two states clash if some inputs tell them apart (Paull and Unger, 1959). Merging those that do not
// gives the minimum of a complete table. With open entries that is only a start: a SAT solver
// then looks for ever smaller closed covers, as in MeMin (Abel and Reineke, ICCAD 2015).
func (t *Table) Minimize(ctx context.Context) (*Table, Reduction, error) {
	live, originals := t.reachable()
	c := newChart(ctx, live)
	classes, apart := c.partition(ctx), c.clique()
	classes, least := c.tighten(ctx, classes, apart)
	if ctx.Err() != nil {
		return nil, Reduction{}, ctx.Err()
	}
	merged, err := live.quotient(ctx, classes)
	if err != nil {
		return nil, Reduction{}, err
	}
	merged, used := merged.reachable()
	classes = lists.Map(lists.Pick(classes, used), func(class []State) []State { return lists.Pick(originals, class) })
	return merged, Reduction{classes, least}, ctx.Err()
}

// A chart is the implication chart of a table whose states can all be reached.
type chart struct {
	*Table
	rows    [][]Row  // by state
	clashes [][]bool // by two states
}

func newChart(ctx context.Context, t *Table) *chart {
	c := &chart{Table: t, rows: t.rowsBy(from)}
	for range t.States {
		c.clashes = append(c.clashes, make([]bool, len(t.States)))
	}
	var fresh [][2]State
	mark := func(s, u State) {
		if !c.clashes[s][u] {
			c.clashes[s][u], c.clashes[u][s], fresh = true, true, append(fresh, [2]State{s, u})
		}
	}
	into := t.rowsBy(to)
	for s := State(0); int(s) < len(t.States) && ctx.Err() == nil; s++ {
		for u := range s {
			together(c.rows[s], c.rows[u], func(a, b *Row) {
				if !overlap(a.Output, b.Output) {
					mark(s, u)
				}
			})
			for len(fresh) > 0 && ctx.Err() == nil {
				pair := fresh[len(fresh)-1]
				fresh = fresh[:len(fresh)-1]
				together(into[pair[0]], into[pair[1]], func(a, b *Row) { mark(a.From, b.From) })
			}
		}
	}
	return c
}

// together visits the pairs of rows that apply to the same inputs.
func together(first, second []Row, visit func(a, b *Row)) {
	for i := range first {
		for j := range second {
			if overlap(first[i].Input, second[j].Input) {
				visit(&first[i], &second[j])
			}
		}
	}
}

// partition merges each pair of states in turn, with all that this implies, unless that leads to a clash.
func (c *chart) partition(ctx context.Context) [][]State {
	const mostWaste = 100_000_000 // in pairs of rows
	leaders, waste := lists.UpTo(State(len(c.States))), 0
	for s := range State(len(c.States)) {
		for u := State(0); u < s && leaders[s] == s && waste < mostWaste && ctx.Err() == nil; u++ {
			if leaders[u] != u || c.clashes[s][u] {
				continue
			}
			trial := slices.Clone(leaders)
			if work, ok := c.merge(trial, s, u); ok {
				leaders = trial
			} else {
				waste += work
			}
		}
	}
	classes := make([][]State, len(leaders))
	for s, leader := range leaders {
		classes[leader] = append(classes[leader], State(s))
	}
	return lists.Filter(classes, func(class []State) bool { return class != nil })
}

// merge works on leaders, which gives each state the first of its class.
func (c *chart) merge(leaders []State, first, second State) (work int, ok bool) {
	all := lists.UpTo(State(len(leaders)))
	for implied := [][2]State{{first, second}}; len(implied) > 0; implied = implied[1:] {
		x, y := leaders[implied[0][0]], leaders[implied[0][1]]
		if x == y {
			continue
		}
		staying := lists.Filter(all, func(s State) bool { return leaders[s] == min(x, y) })
		joining := lists.Filter(all, func(s State) bool { return leaders[s] == max(x, y) })
		work += len(all)
		for _, s := range joining {
			leaders[s] = min(x, y)
			for _, u := range staying {
				if c.clashes[s][u] {
					return work, false
				}
				work += len(c.rows[s]) * len(c.rows[u])
				together(c.rows[s], c.rows[u], func(a, b *Row) {
					if a.To != Any && b.To != Any && leaders[a.To] != leaders[b.To] {
						implied = append(implied, [2]State{a.To, b.To})
					}
				})
			}
		}
	}
	return work, true
}

// clique returns many states of which every two clash, so that each needs a class of its own.
func (c *chart) clique() (largest []State) {
	const mostStarts = 16
	degrees := lists.Map(c.clashes, func(row []bool) int { return lists.Count(row, func(is bool) bool { return is }) })
	order := lists.UpTo(State(len(c.States)))
	slices.SortStableFunc(order, func(s, u State) int { return degrees[u] - degrees[s] })
	for _, first := range order[:min(len(order), mostStarts)] {
		clique := []State{first}
		for _, s := range order {
			if !slices.ContainsFunc(clique, func(u State) bool { return !c.clashes[s][u] }) {
				clique = append(clique, s)
			}
		}
		if len(clique) > len(largest) {
			largest = clique
		}
	}
	return largest
}

// quotient returns the table that has a state for each class of a closed cover. The classes are sorted.
func (t *Table) quotient(ctx context.Context, classes [][]State) (*Table, error) {
	homes, names := make([][]State, len(t.States)), ident.Pool{}
	merged := *t
	merged.States, merged.Rows = nil, nil
	for n, class := range classes {
		for _, s := range class {
			homes[s] = append(homes[s], State(n))
		}
		unused := slices.IndexFunc(class, func(s State) bool { return !names.Has(t.States[s]) })
		merged.States = append(merged.States, names.Fresh(t.States[class[max(unused, 0)]]))
	}
	merged.Start = homes[t.Start][0]
	joint := func(class int, cube string, rows []Row) Row {
		output, targets := slices.Repeat([]byte{'-'}, len(t.Outputs)), []State{Any}
		for _, row := range rows {
			for i := range output {
				output[i] = max(output[i], row.Output[i]) // a dash comes before the digits
			}
			if row.To != Any && targets[0] == Any {
				targets = homes[row.To]
			} else if row.To != Any {
				targets = lists.Filter(targets, func(n State) bool { return slices.Contains(homes[row.To], n) })
			}
		}
		return Row{cube, State(class), targets[0], string(output)}
	}
	own := t.rowsBy(from)
	for n, class := range classes {
		var rows []Row
		if len(class) == 1 {
			rows = lists.Map(own[class[0]], func(row Row) Row { return joint(n, row.Input, []Row{row}) })
		} else if split(slices.Concat(lists.Pick(own, class)...), len(t.Inputs), MaxRows, func(cube string, applying []Row) { rows = append(rows, joint(n, cube, applying)) }) {
			rows = compact(ctx, rows)
		} else {
			return nil, errTooManyRows
		}
		if merged.Rows = append(merged.Rows, rows...); len(merged.Rows) > MaxRows {
			return nil, errTooManyRows
		}
	}
	return &merged, nil
}

var errTooManyRows = fmt.Errorf("the table would have more than %d rows, which is the limit", MaxRows)

// compact joins the cubes of those rows of a state that say the same.
func compact(ctx context.Context, rows []Row) (fewer []Row) {
	order := func(a, b Row) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Output, b.Output)) }
	slices.SortStableFunc(rows, order)
	for len(rows) > 0 {
		count := 1
		for count < len(rows) && order(rows[0], rows[count]) == 0 {
			count++
		}
		cubes := inputsOf(rows[:count])
		if count > 1 {
			// An interrupted run still gives a cover.
			result, _ := espresso.Minimize(ctx, espresso.Function{On: []logic.Cover{logic.CoverOf(len(cubes[0]), cubes...)}}, espresso.Options{})
			cubes = rowsOfCover(result.Covers[0])
		}
		for _, cube := range cubes {
			fewer = append(fewer, Row{cube, rows[0].From, rows[0].To, rows[0].Output})
		}
		rows = rows[count:]
	}
	slices.SortFunc(fewer, byInput)
	return fewer
}

func byInput(a, b Row) int { return cmp.Compare(a.Input, b.Input) }

func rowsOfCover(cover logic.Cover) []string {
	return lists.Map(lists.UpTo(cover.Len()), func(i int) string { return string(cover.AppendRow(nil, i)) })
}
