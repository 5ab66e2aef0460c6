package verify

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// hiddenProducts returns a circuit that shows one product while its controls are 3, and another while they are below 2.
func hiddenProducts(bits int, masked bool) *aig.Network {
	multiplier := generate.Multiplier(bits)
	boundary := ports.Anonymous(2+4*bits, 2*bits)
	b := aig.NewBuilder(boundary.NumSources(), 0)
	sinks := make([]aig.Lit, 2*bits)
	for k, shown := range []aig.Lit{b.And(b.Source(0), b.Source(1)), b.Source(1).Not()} {
		operands := b.Sources()[2+2*bits*k:][:2*bits]
		if masked {
			operands = lists.Map(operands, func(l aig.Lit) aig.Lit { return b.And(l, shown) })
		}
		for i, bit := range aig.MapAll(multiplier.Sinks(), b.Import(multiplier, operands)) {
			sinks[i] = b.Mux(shown, bit, sinks[i])
		}
	}
	return b.Finish(boundary, sinks)
}

func TestMaskedOperandsAreProvedCaseByCase(t *testing.T) {
	const bits = 9
	plain, masked := hiddenProducts(bits, false), restructured(t, hiddenProducts(bits, true))
	expect(t, Proved, plain, masked, Options{Conflicts: 300_000})

	// A fault that needs a product of one value shows only once the multipliers are merged.
	for _, controls := range [][2]bool{{true, true}, {true, false}} {
		faulty := edited(masked, func(b *aig.Builder, _ *ports.Boundary, sinks []aig.Lit) []aig.Lit {
			rare := slices.Concat(b.Sources()[2:], []aig.Lit{b.Source(0).NotIf(!controls[0]), b.Source(1).NotIf(!controls[1])})
			rare = lists.Map(rare, func(l aig.Lit) aig.Lit { return l.NotIf(l.Node() > 2 && l.Node()%3 == 0) })
			sinks[bits+3] = b.Xor(sinks[bits+3], b.AndAll(rare))
			return sinks
		})
		expect(t, Refuted, plain, faulty, Options{Conflicts: 300_000})
	}
}
