package fsm

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// Budgets of the search for a smaller closed cover.
const (
	mostLetters   = 1 << 12
	mostClauses   = 2_000_000
	mostConflicts = 50_000 // for each size
)

// A letter is a set of inputs, as the state that it takes each state to.
type letter []State

// letters returns all that there are, or false if they are too many.
func (c *chart) letters() (all []letter, ok bool) {
	seen := map[string]bool{}
	ok = split(lists.Filter(c.Rows, leadsOn), len(c.Inputs), mostLetters, func(_ string, rows []Row) {
		l := slices.Repeat(letter{Any}, len(c.States))
		for _, row := range rows {
			l[row.From] = row.To
		}
		if key := fmt.Sprint(l); !seen[key] {
			all, seen[key] = append(all, l), true
		}
	})
	return all, ok
}

// tighten returns the smallest closed cover that it can find from one at hand, and a lower bound on its size.
func (c *chart) tighten(ctx context.Context, classes [][]State, apart []State) ([][]State, int) {
	if len(classes) <= len(apart) {
		return classes, len(apart)
	}
	letters, ok := c.letters()
	for size := len(classes) - 1; ok && size >= len(apart); size = len(classes) - 1 {
		if states := len(c.States); (len(letters)*size+states)*size*states > mostClauses {
			break
		}
		smaller, verdict := c.cover(ctx, letters, apart, size)
		if verdict == sat.Unsatisfiable {
			return classes, len(classes)
		}
		if verdict == sat.Undecided {
			break
		}
		classes = smaller
	}
	return classes, len(apart)
}

// cover looks for so many classes, none with a clash, each of which every letter takes into some one class.
func (c *chart) cover(ctx context.Context, letters []letter, apart []State, size int) ([][]State, sat.Verdict) {
	solver := sat.New(ctx)
	oneOfClasses := func() []sat.Lit {
		lits := lists.Map(lists.UpTo(size), func(int) sat.Lit { return solver.NewVar().Lit() })
		solver.AddClause(lits...)
		return lits
	}
	isIn := lists.Map(c.States, func(string) []sat.Lit { return oneOfClasses() })
	for class, s := range apart { // or else the solver would try every order of the classes
		solver.AddClause(isIn[s][class])
	}
	for class := range size {
		for s, clashes := range c.clashes {
			for u := range s {
				if clashes[u] {
					solver.AddClause(isIn[s][class].Not(), isIn[u][class].Not())
				}
			}
		}
		for _, l := range letters {
			for target, goesTo := range oneOfClasses() {
				for s, next := range l {
					if next != Any {
						solver.AddClause(goesTo.Not(), isIn[s][class].Not(), isIn[next][target])
					}
				}
			}
		}
	}
	if verdict := solver.Solve(mostConflicts); verdict != sat.Satisfiable {
		return nil, verdict
	}
	var classes [][]State
	for class := range size {
		if members := lists.Filter(lists.UpTo(State(len(isIn))), func(s State) bool { return solver.Value(isIn[s][class]) }); len(members) > 0 {
			classes = append(classes, members)
		}
	}
	slices.SortFunc(classes, slices.Compare)
	return classes, sat.Satisfiable
}
