package sweep

import (
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// maskedMiter compares a multiplier with one whose operands are masked, both hidden unless the last three inputs are 1.
// With a fault, one bit of the product is wrong when all operands are 1.
func maskedMiter(bits int, hasFault bool) *aig.Network {
	multiplier := generate.Multiplier(bits)
	b := aig.NewBuilder(2*bits+3, 2*multiplier.NumAnds())
	operands, guard := b.Sources()[:2*bits], b.AndAll(b.Sources()[2*bits:])
	product := func(operands []aig.Lit) []aig.Lit {
		return aig.MapAll(multiplier.Sinks(), b.Import(multiplier, operands))
	}
	plain, masked := product(operands), product(lists.Map(operands, func(l aig.Lit) aig.Lit { return b.And(l, guard) }))
	if hasFault {
		masked[bits] = b.Xor(masked[bits], b.AndAll(operands))
	}
	var sinks []aig.Lit
	for i := range plain {
		sinks = append(sinks, b.Xor(b.And(plain[i], guard), b.And(masked[i], guard)))
	}
	return b.Finish(ports.Anonymous(2*bits+3, len(sinks)), sinks)
}

func isWitness(net *aig.Network, w *Witness) bool {
	sink := net.Sinks()[w.Sink]
	values := net.Eval(lists.Map(w.Sources, func(is bool) uint64 { return aig.False.NotIf(is).Mask() }))
	return values[sink.Node()] != sink.Mask()
}

func TestAMaskedMultiplierIsProvedOnASmallBudget(t *testing.T) {
	if answer := Satisfy(t.Context(), maskedMiter(20, false), 60_000); answer.Verdict != sat.Unsatisfiable {
		t.Errorf("the verdict is %v", answer.Verdict)
	}
}

func TestARareFaultBehindMasksIsFound(t *testing.T) {
	net := maskedMiter(20, true)
	if answer := Satisfy(t.Context(), net, 200_000); answer.Verdict != sat.Satisfiable || !isWitness(net, answer.Witness) {
		t.Errorf("the answer is %+v", answer)
	}
}

func TestAWitnessFromACubeHasItsSources(t *testing.T) {
	const bits = 20
	for _, hasFault := range []bool{false, true} {
		net := maskedMiter(bits, hasFault)
		x, y, z := net.Source(2*bits), net.Source(2*bits+1), net.Source(2*bits+2)
		q := &query{ctx: t.Context(), conflicts: 10_000}
		answer := q.byCubes(net, [][]aig.Lit{{x.Not()}, {x, y.Not()}, {x, y, z.Not()}, {x, y, z}})
		if answer.Verdict == sat.Undecided || hasFault != (answer.Verdict == sat.Satisfiable) || hasFault && !isWitness(net, answer.Witness) {
			t.Errorf("with a fault (%v) the answer is %+v", hasFault, answer)
		}
	}
}
