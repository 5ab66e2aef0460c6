package search_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/opt/search"
)

func TestMovesAtSaysWhatEachWouldChange(t *testing.T) {
	net := generate.And(4) // ((n1 & n2) & n3) & n4, whose ANDs are n5 to n7
	name := func(id aig.ID) string { return fmt.Sprint("n", id) }
	moves := search.MovesAt(net, 7, name, options(estimate.Power, 0))
	i := slices.IndexFunc(moves, func(m search.Move) bool { return m.Kind == "Rd1" })
	if i < 0 || !slices.ContainsFunc(moves, func(m search.Move) bool { return m.Kind == "regroup" }) {
		t.Fatalf("Rd1 or regroup is missing from %v", moves)
	}
	// An AND of three fair coins toggles 7/32 of the time, and one of two 3/8.
	if m := moves[i]; m.Formula != "(n3 & n4) & n5" || m.Equation != "(n3 n4) n5" || m.Ands != 0 || math.Abs(m.Delay+4.1) > 1e-6 || math.Abs(m.Power-5.0/32) > 0.01 {
		t.Errorf("Rd1 is %+v", m)
	}
	if moves := search.MovesAt(net, 1, name, options(estimate.Power, 0)); moves != nil {
		t.Errorf("an input has the moves %v", moves)
	}
}
