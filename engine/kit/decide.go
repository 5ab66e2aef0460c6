package kit

import (
	"errors"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/verify"
)

// Equal asks a SAT solver whether two literals are the same function of the sources, and gives
// up after so many conflicts. If they are not, it returns a value for each source that shows it.
// To ask whether l can be 1, compare it with aig.False. A node that is gone leaves it Undecided.
func (g *Graph) Equal(a, b aig.Lit, conflicts int) (verify.Verdict, []bool) {
	if !g.exists(a.Node()) || !g.exists(b.Node()) {
		return verify.Undecided, nil
	}
	switch g.solver.Differ(conflicts, a, b) {
	case sat.Unsatisfiable:
		return verify.Proved, nil
	case sat.Undecided:
		return verify.Undecided, nil
	}
	vector := make([]bool, g.live.FirstAnd()-1)
	for source := range vector {
		vector[source] = g.solver.Value(aig.ID(source + 1).Lit())
	}
	return verify.Refuted, vector
}

// A BDD is a function of the sources as a reduced, ordered decision diagram. Two of one Graph are
// the same function if they are ==, so a BDD can be the key of a map. It lasts as long as its Graph.
type BDD struct {
	manager *bdd.Manager
	ref     bdd.Ref
}

// mostBDDNodes is some tens of megabytes.
const mostBDDNodes = 1 << 20

// diagrams holds the BDDs of the nodes that have been asked for since the last change.
type diagrams struct {
	manager *bdd.Manager
	of      map[aig.ID]bdd.Ref
}

func (d *diagrams) forget(id aig.ID) {
	if ref, built := d.of[id]; built {
		d.manager.Release(ref)
		delete(d.of, id)
	}
}

// BDD returns the diagram of a literal. It fails if the Graph's diagrams would
// need more than a million nodes in the best order that sifting finds.
func (g *Graph) BDD(l aig.Lit) (BDD, error) {
	d := &g.diagrams
	if !g.exists(l.Node()) {
		return BDD{}, fmt.Errorf("node %d is gone, and has no BDD", l.Node())
	}
	if d.manager == nil {
		d.manager, d.of = bdd.ForAIG(g.Network(), mostBDDNodes), map[aig.ID]bdd.Ref{}
	}
	for _, id := range g.cone(l, func(id aig.ID) bool { _, built := d.of[id]; return !built }) {
		if err := g.ctx.Err(); err != nil {
			return BDD{}, err
		}
		a, b := g.Fanins(id)
		ref, err := d.manager.And(d.ref(a), d.ref(b))
		if err != nil {
			return BDD{}, errors.New("the BDDs need more than a million nodes; try a smaller cone")
		}
		d.of[id] = ref
	}
	return BDD{d.manager, d.manager.Hold(d.ref(l))}, nil
}

// ref returns the diagram of the constant, of a source, or of an AND that has one.
func (d *diagrams) ref(l aig.Lit) bdd.Ref {
	id := l.Node()
	if id == 0 {
		return bdd.False.NotIf(l.Inverted())
	}
	if _, built := d.of[id]; !built {
		d.of[id] = d.manager.Variable(int(id) - 1)
	}
	return d.of[id].NotIf(l.Inverted())
}

// Constant reports whether f is a constant, and which.
func (f BDD) Constant() (value, isConstant bool) {
	return f.ref == bdd.True, f.ref == bdd.True || f.ref == bdd.False
}

// Branch returns the source that f tests first, and f with that source at 0 and at 1.
// f must be no constant. The order of the tests may change with each call of Graph.BDD.
func (f BDD) Branch() (source aig.ID, whenZero, whenOne BDD) {
	variable, low, high := f.manager.Branch(f.ref)
	return aig.ID(variable + 1), BDD{f.manager, f.manager.Hold(low)}, BDD{f.manager, f.manager.Hold(high)}
}
