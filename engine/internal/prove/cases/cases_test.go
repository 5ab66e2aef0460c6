package cases

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

func TestSamplesLieInTheirCase(t *testing.T) {
	sampled := 0
	for seed := range uint64(30) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 4, Gates: 40})
		on := []aig.Lit{aig.ID(1 + int(seed)*7%(net.Len()-1)).Lit()}
		if values := NewFinder(t.Context(), net).Sample(on, Fair); values != nil {
			sampled++
			if holds(values, on) != ^uint64(0) {
				t.Fatalf("seed %d: a sample is outside its case", seed)
			}
		}
	}
	if sampled < 20 {
		t.Errorf("only %d circuits were sampled", sampled)
	}
}

// maskedAndPlain has the outputs of a block twice, each hidden unless three more inputs are 1. The second copy's inputs are masked by those too.
func maskedAndPlain(block *aig.Network) (net *aig.Network, stuck [][2]aig.ID) {
	b := aig.NewBuilder(block.NumSources()+3, 2*block.NumAnds())
	operands, controls := b.Sources()[:block.NumSources()], b.Sources()[block.NumSources():]
	inner, guard := b.And(controls[0], controls[1]), b.AndAll(controls)
	shown := func(operands []aig.Lit) []aig.Lit {
		return lists.Map(aig.MapAll(block.Sinks(), b.Import(block, operands)), func(l aig.Lit) aig.Lit { return b.And(l, guard) })
	}
	plain := shown(operands)
	masked := shown(lists.Map(operands, func(l aig.Lit) aig.Lit { return b.And(b.And(l, controls[2]), inner) }))
	for i := range plain {
		stuck = append(stuck, [2]aig.ID{plain[i].Node(), masked[i].Node()})
	}
	return b.FinishWhole(ports.Anonymous(len(b.Sources()), 2*len(plain)), slices.Concat(plain, masked)), stuck
}

func TestBridgesKeepTheFunction(t *testing.T) {
	bridges := 0
	for seed := range uint64(20) {
		net, stuck := maskedAndPlain(testkit.RandomAIG(seed, testkit.Shape{Inputs: 8, Outputs: 12, Gates: 600}))
		if masks := FindMasks(t.Context(), net, stuck); masks != nil {
			bridges++
			testkit.AssertEquivalent(t, net, masks.Bridge().Network)
		}
	}
	if bridges < 10 {
		t.Errorf("only %d circuits got a bridge", bridges)
	}
}

// With its masks open the copy is the plain multiplier, gate for gate. So little is new but multiplexers at its rim.
func TestTheCopyOfAMaskedMultiplierIsThePlainOne(t *testing.T) {
	const bits = 16
	net, stuck := maskedAndPlain(generate.Multiplier(bits))
	masks := FindMasks(t.Context(), net, stuck)
	if masks == nil {
		t.Fatal("no masks")
	}
	bridged := masks.Bridge()
	used := func(net *aig.Network) int {
		return lists.Count(net.Cone(net.Sinks()...), func(is bool) bool { return is })
	}
	if more := used(bridged.Network) - used(net); more <= 0 || more > generate.Multiplier(bits).NumAnds()/2 {
		t.Errorf("the bridge takes %d ANDs", more)
	}
}

func TestEachVectorIsInOneCube(t *testing.T) {
	net, stuck := maskedAndPlain(generate.Multiplier(8))
	masks := FindMasks(t.Context(), net, stuck)
	if masks == nil {
		t.Fatal("no masks")
	}
	cubes := masks.Cubes()
	values, covered := masks.Sample(nil, Fair), uint64(0)
	for _, cube := range cubes {
		inside := holds(values, cube)
		if inside&covered != 0 {
			t.Errorf("the cube %v overlaps another", cube)
		}
		covered |= inside
		within := Within(net, cube)
		if half := within.NumSinks() / 2; !slices.Equal(within.Sinks()[:half], within.Sinks()[half:]) {
			t.Errorf("under %v the two copies still differ in structure", cube)
		}
	}
	if covered != ^uint64(0) {
		t.Error("some vectors are in no cube")
	}
}
