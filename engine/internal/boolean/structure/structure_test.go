package structure_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/structure"
	"aigsh/engine/internal/testkit"
)

// sbox is a multiple of the inverse modulo x^8+x^4+x^3+x+1, between two affine maps.
func sbox(x int) int {
	times := func(a, b int) (product int) {
		for ; b > 0; b >>= 1 {
			product ^= a * (b & 1)
			a = a<<1 ^ 0x11b*(a>>7)
		}
		return product
	}
	x ^= x>>3 ^ 0x5a
	for y := range 256 {
		if times(x, y) == 1 {
			return times(y^y>>1, 7) ^ 0x63
		}
	}
	return 0x63
}

func ones(x int) int { return bits.OnesCount(uint(x)) }

func noise(x, key int) int { return int(random.Mix(uint64(x+key<<16)) >> 1) }

func TestFindsEachKindInATable(t *testing.T) {
	signed := func(x int) int { return x&15 - x&8<<1 }
	for _, c := range []struct {
		name            string
		kind            structure.Kind
		inputs, outputs int
		mostAnds        int
		value           func(x int) int
	}{
		{"Gray decoder", structure.Affine, 8, 8, 21, func(x int) int { x ^= x >> 4; x ^= x >> 2; return x ^ x>>1 }},
		{"sorter", structure.Symmetric, 10, 10, 58, func(x int) int { return 1<<ones(x) - 1 }},
		{"majority, some inputs inverted", structure.Symmetric, 11, 1, 48, func(x int) int { return ones(x^0x123) / 6 }},
		{"count modulo 3", structure.Symmetric, 9, 2, 60, func(x int) int { return ones(x) % 3 }},
		{"sum", structure.Arithmetic, 9, 6, 31, func(x int) int { return x&31 + x>>5 }},
		{"distance", structure.Arithmetic, 8, 4, 45, func(x int) int { return max(x&15-x>>4, x>>4-x&15) }},
		{"product, inverted and without its low bits", structure.Arithmetic, 9, 5, 112, func(x int) int { return ^(x & 31 * (x >> 5) >> 3) }},
		{"product, some inputs inverted", structure.Arithmetic, 8, 8, 92, func(x int) int { return (x&15 ^ 5) * (x>>4 ^ 3) }},
		{"signed product", structure.Arithmetic, 8, 8, 92, func(x int) int { return signed(x) * signed(x>>4) }},
		{"quotient", structure.Arithmetic, 10, 5, 110, func(x int) int { return x & 31 / max(1, x>>5) * min(1, x>>5) }},
		{"remainder", structure.Arithmetic, 10, 4, 170, func(x int) int { return x & 63 % ((x>>6+63)%64 + 1) }},
		{"square", structure.Arithmetic, 7, 14, 150, func(x int) int { return x * x }},
		{"root", structure.Arithmetic, 11, 6, 190, func(x int) int { return int(math.Sqrt(float64(x))) }},
		{"S-box", structure.FieldInverse, 8, 8, 310, sbox},
		{"weighted sum", structure.Threshold, 9, 7, 100, func(x int) int { return 3*(x&7) + 5*(x>>3&7) + x>>6 + 2 }},
		{"neuron", structure.Threshold, 9, 2, 90, func(x int) int { return min(3, max(0, 5*(x&7)-3*(x>>3&7)+2*(x>>6))/8) }},
		{"two halves that share an input", structure.Decomposed, 9, 1, 45, func(x int) int { return noise(x&31, 1)&1 ^ noise(x>>4, 2)&1 }},
		{"a shared code", structure.Decomposed, 8, 3, 85, func(x int) int { return noise(noise(x&31, 3)&3|x>>5<<2, 4) }},
	} {
		net := testkit.Table(c.inputs, c.outputs, 1, c.value)
		found := structure.Find(t.Context(), net, structure.Kinds)
		if !slices.Contains(found.Kinds(), c.kind) {
			t.Errorf("%s: found only %v", c.name, found.Kinds())
			continue
		}
		least := math.MaxInt
		for seed := range uint64(6) {
			if drawn := found.Draw(c.kind, seed); drawn != nil {
				testkit.AssertEquivalent(t, net, drawn)
				least = min(least, drawn.NumAnds())
			} else if c.kind != structure.Threshold { // only whole weights can be hard to come by
				t.Errorf("%s: seed %d draws nothing", c.name, seed)
			}
		}
		if least > c.mostAnds {
			t.Errorf("%s: %d ANDs became %d, not %d", c.name, net.NumAnds(), least, c.mostAnds)
		}
	}
}

func TestFindsNothingInNoise(t *testing.T) {
	for _, net := range []*aig.Network{generate.ROM(8, 8, 1), generate.ROM(9, 1, 2)} {
		if kinds := structure.Find(t.Context(), net, structure.Kinds).Kinds(); kinds != nil {
			t.Errorf("%s: found %v", net.Name, kinds)
		}
	}
}

func TestOneWrongRowSpoilsAnOutputAlone(t *testing.T) {
	net := testkit.Table(8, 8, 2, func(x int) int { return x&15*(x>>4) ^ 4*((x+77)%256/255) })
	found := structure.Find(t.Context(), net, structure.Threshold)
	for _, kind := range found.Kinds() {
		testkit.AssertEquivalent(t, net, found.Draw(kind, 0))
	}
	if found.Kinds() == nil {
		t.Error("the other outputs were not found")
	}
}

func TestDrawingsOfRandomCircuitsKeepTheFunction(t *testing.T) {
	drawings := 0
	for seed := range uint64(100) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: int(seed % 10), Outputs: int(seed % 4), Latches: int(seed % 3), Gates: 2 * int(seed)})
		found := structure.Find(t.Context(), net, structure.Kinds)
		for _, kind := range found.Kinds() {
			if drawn := found.Draw(kind, seed); drawn != nil {
				testkit.AssertEquivalent(t, net, drawn)
				drawings++
			} else if kind != structure.Threshold {
				t.Errorf("seed %d: kind %d draws nothing", seed, kind)
			}
		}
	}
	if drawings < 15 {
		t.Errorf("only %d drawings", drawings)
	}
}
