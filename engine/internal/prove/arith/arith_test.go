package arith

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// tangled reduces a heap by adders on bits drawn at random.
func tangled(b *aig.Builder, columns [][]aig.Lit, rng *random.Source) (word []aig.Lit) {
	var carries []aig.Lit
	for _, own := range columns {
		column := slices.Concat(own, carries)
		if len(column)%2 == 0 {
			column = append(column, aig.False)
		}
		for carries = nil; len(column) > 1; {
			random.Shuffle(rng, column)
			sum, carry := addition.Full(b, column[0], column[1], column[2])
			column, carries = append(column[3:], sum), append(carries, carry)
		}
		word = append(word, column[0])
	}
	return word
}

// signedProduct returns the heap of two words whose signs are extended.
func signedProduct(b *aig.Builder, x, y []aig.Lit) [][]aig.Lit {
	columns := make([][]aig.Lit, len(x)+len(y))
	for k := range columns {
		for i := range k + 1 {
			columns[k] = append(columns[k], b.And(x[min(i, len(x)-1)], y[min(k-i, len(y)-1)]))
		}
	}
	return columns
}

func checkOperators(t *testing.T, net *aig.Network, found *Operators) {
	t.Helper()
	rng := random.New(1)
	values := net.Eval(lists.Map(lists.UpTo(net.NumSources()), func(int) uint64 { return rng.Uint64() }))
	for lane := range 64 {
		value := func(l aig.Lit) int { return int((values[l.Node()] ^ l.Mask()) >> lane & 1) }
		for _, s := range found.Sums {
			for i, sum := 0, 0; i < len(s.Outputs); i, sum = i+1, sum/2 {
				if sum += lists.Sum(s.Columns[i], value); value(s.Outputs[i]) != sum%2 {
					t.Fatalf("bit %d of %v is not that of %v", i, s.Outputs, s.Columns)
				}
			}
		}
		for _, c := range found.Comparisons {
			carry := 0
			for _, column := range c.Columns {
				carry = (carry + lists.Sum(column, value)) / 2
			}
			if value(c.Output) != carry {
				t.Fatalf("%v is not the carry of %v", c.Output, c.Columns)
			}
		}
	}
}

func TestWhatIsRecoveredHolds(t *testing.T) {
	nets := []*aig.Network{generate.Multiplier(6), generate.ALU(8), generate.Comparator(8), generate.Accumulator(8)}
	for seed := range uint64(40) {
		nets = append(nets, testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 8, Gates: 200}))
	}
	sums := 0
	for _, net := range nets {
		found := Recover(t.Context(), net, 1)
		checkOperators(t, net, found)
		sums += len(found.Sums)
	}
	if sums < len(nets) {
		t.Errorf("only %d sums were found", sums)
	}
}

func TestTheExtensionOfSignsIsFoldedAway(t *testing.T) {
	const bits = 6
	b, rng := aig.NewBuilder(2*bits, 0), random.New(1)
	net := b.Finish(ports.Anonymous(2*bits, 2*bits), tangled(b, signedProduct(b, b.Sources()[:bits], b.Sources()[bits:]), &rng))
	found := Recover(t.Context(), net, leastToAlign)
	checkOperators(t, net, found)
	if len(found.Sums) != 1 || len(slices.Concat(found.Sums[0].Columns...)) > (bits+2)*bits {
		t.Errorf("%+v", found.Sums)
	}
}

func TestAligningKeepsEveryFunction(t *testing.T) {
	const inputs, width = 14, 10
	aligned := 0
	for seed := range uint64(10) {
		b, rng := aig.NewBuilder(inputs, 0), random.New(seed)
		columns := lists.Map(lists.UpTo(width), func(int) []aig.Lit {
			return lists.Map(lists.UpTo(2+rng.IntN(6)), func(int) aig.Lit { return b.And(aig.Lit(2+rng.IntN(inputs)), aig.Lit(2+inputs+rng.IntN(inputs))) })
		})
		net := b.Finish(ports.Anonymous(inputs, 2*width), slices.Concat(tangled(b, columns, &rng), tangled(b, columns, &rng)))
		if result := Align(t.Context(), net); result != nil {
			testkit.AssertEquivalent(t, net, result)
			aligned++
		}
	}
	if aligned < 5 {
		t.Errorf("only %d circuits were aligned", aligned)
	}
}

func TestASumIsAlignedThoughItSharesAddersWithAnother(t *testing.T) {
	const bits = 8
	b, rng := aig.NewBuilder(4*bits, 0), random.New(1)
	x, y, addend := b.Sources()[:bits], b.Sources()[bits:2*bits], b.Sources()[2*bits:]
	heap := make([][]aig.Lit, 2*bits)
	for i := range bits * bits {
		heap[i/bits+i%bits] = append(heap[i/bits+i%bits], b.And(x[i/bits], y[i%bits]))
	}
	plus := func(columns [][]aig.Lit) [][]aig.Lit {
		return lists.Map(lists.UpTo(len(columns)), func(i int) []aig.Lit { return append(slices.Clip(columns[i]), addend[i]) })
	}
	product := tangled(b, heap, &rng)
	shared := tangled(b, plus(lists.Map(product, func(l aig.Lit) []aig.Lit { return []aig.Lit{l} })), &rng)
	net := b.Finish(ports.Anonymous(4*bits, 6*bits), slices.Concat(product, shared, tangled(b, plus(heap), &rng)))
	aligned := Align(t.Context(), net)
	if aligned == nil {
		t.Fatal("nothing was aligned")
	}
	sources := lists.Map(lists.UpTo(net.NumSources()), func(int) uint64 { return rng.Uint64() })
	before, after := net.Eval(sources), aligned.Eval(sources)
	for i, sink := range net.Sinks() {
		if moved := aligned.Sinks()[i]; before[sink.Node()]^sink.Mask() != after[moved.Node()]^moved.Mask() {
			t.Errorf("output %d has changed", i)
		}
	}
}
