package generate

import (
	"math/bits"
	"testing"

	"aigsh/engine/aig"
)

// step returns the outputs and the next state for one vector of inputs, each packed with its first bit lowest.
func step(net *aig.Network, inputs, state uint64) (outputs, next uint64) {
	vector := inputs | state<<len(net.Inputs)
	sources := make([]uint64, net.NumSources())
	for i := range sources {
		sources[i] = vector >> i & 1
	}
	values := net.Eval(sources)
	var sinks uint64
	for i, l := range net.Sinks() {
		sinks |= (values[l.Node()] ^ l.Mask()) & 1 << i
	}
	return sinks & (1<<len(net.Outputs) - 1), sinks >> len(net.Outputs)
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func TestCombinationalCircuitsComputeWhatTheySay(t *testing.T) {
	for _, c := range []struct {
		net  *aig.Network
		want func(x, a, b uint64) uint64 // of all inputs, and of their first two groups of three
	}{
		{Adder(3), func(_, a, b uint64) uint64 { return a + b }},
		{Multiplier(3), func(_, a, b uint64) uint64 { return a * b }},
		{Comparator(3), func(_, a, b uint64) uint64 { return bit(a < b) | bit(a == b)<<1 | bit(a > b)<<2 }},
		{ALU(3), func(x, a, b uint64) uint64 {
			y := []uint64{a + b, a - b, a & b, a ^ b}[x>>6] & 7
			return y | bit(y == 0)<<3
		}},
		{And(5), func(x, _, _ uint64) uint64 { return bit(x == 31) }},
		{Parity(5), func(x, _, _ uint64) uint64 { return uint64(bits.OnesCount64(x) % 2) }},
		{Mux(2), func(x, _, _ uint64) uint64 { return x >> (x >> 4) & 1 }},
		{Decoder(3), func(x, _, _ uint64) uint64 { return 1 << x }},
	} {
		for x := range uint64(1) << len(c.net.Inputs) {
			if got, _ := step(c.net, x, 0); got != c.want(x, x&7, x>>3&7) {
				t.Fatalf("%s(%b) = %b, want %b", c.net.Name, x, got, c.want(x, x&7, x>>3&7))
			}
		}
	}
}

func TestSequentialCircuitsStoreWhatTheySay(t *testing.T) {
	for _, c := range []struct {
		net  *aig.Network
		want func(x, state uint64) (outputs, next uint64)
	}{
		{Counter(3), func(en, q uint64) (uint64, uint64) { return q, (q + en) & 7 }},
		{Accumulator(3), func(x, q uint64) (uint64, uint64) { return q, (q + x&1*(x>>1)) & 7 }},
		{RegisterFile(1, 2), func(x, words uint64) (uint64, uint64) {
			we, wa, ra, d := x&1, x>>1&1, x>>2&1, x>>3
			q := words >> (2 * ra) & 3
			if we == 1 {
				words = words&^(3<<(2*wa)) | d<<(2*wa)
			}
			return q, words
		}},
	} {
		for x := range uint64(1) << len(c.net.Inputs) {
			for state := range uint64(1) << len(c.net.Latches) {
				outputs, next := step(c.net, x, state)
				if wantOutputs, wantNext := c.want(x, state); outputs != wantOutputs || next != wantNext {
					t.Fatalf("%s(%b) in state %b gives %b and %b, want %b and %b", c.net.Name, x, state, outputs, next, wantOutputs, wantNext)
				}
			}
		}
	}
}

func TestTheSeedDecidesAROM(t *testing.T) {
	if !ROM(5, 4, 1).Equal(ROM(5, 4, 1)) || ROM(5, 4, 1).Equal(ROM(5, 4, 2)) {
		t.Error("equal seeds should give equal tables, and others not")
	}
}
