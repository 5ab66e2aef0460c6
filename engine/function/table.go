package function

import (
	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/boolean/truth"
)

// Formula writes a truth table as textbooks do, in factored form, and counts the literals of that.
// It is the complement of such a form, as in "(a b + c)'", where that takes fewer marks.
func Formula(table cells.Truth, names []string) (text string, literals int) {
	complement := make(truth.Table, len(table))
	complement.Not(truth.Table(table))
	plain, inverted := factored(truth.Table(table)), factored(complement)
	name := func(v sop.Var) string { return names[v] }
	if marks(inverted)+1 < marks(plain) {
		return "(" + inverted.Format(name) + ")'", inverted.Literals()
	}
	return plain.Format(name), plain.Literals()
}

func factored(table truth.Table) sop.Tree {
	var isop truth.ISOP
	found, _ := isop.Cover(table, table, 1<<cells.MaxInputs)
	cubes := make([]sop.Cube, len(found))
	for i, literals := range found {
		var lits []sop.Lit
		for v, inverted := range literals.All() {
			lits = append(lits, sop.Var(v).Lit().NotIf(inverted))
		}
		cubes[i], _ = sop.NewCube(lits...)
	}
	return new(sop.Factorer).Good(sop.NewSum(cubes...))
}

// marks counts the names and the primes of a form.
func marks(t sop.Tree) (count int) {
	switch {
	case t.Op == sop.Leaf && t.Lit.Inverted():
		return 2
	case t.Op == sop.Leaf:
		return 1
	}
	for _, arg := range t.Args {
		count += marks(arg)
	}
	return count
}
