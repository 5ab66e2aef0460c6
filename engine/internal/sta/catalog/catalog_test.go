package catalog

import (
	"maps"
	"slices"
	"testing"

	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
)

func newTeaching(dontUse ...string) *Catalog {
	return New(teaching.Library(), dontUse, estimate.DefaultConditions().Timing(teaching.Library()))
}

// build wires a structure from random sizes and pin orders, and returns its function.
func (c *Catalog) build(rng *random.Source, s Structure, variables int) truth.Word {
	var signals []truth.Word
	for v := range variables {
		signals = append(signals, truth.Var(v))
	}
	for _, part := range s.Parts() {
		sizes := c.Shape(&part).Sizes
		size := sizes[rng.IntN(len(sizes))]
		order := size.Orders[rng.IntN(len(size.Orders))]
		var out truth.Word
		for sample := range 64 {
			row := 0
			for pin := range size.Pins {
				row |= int(signals[part.Operands[order[pin]]]>>sample&1) << pin
			}
			out |= size.Function >> row & 1 << sample
		}
		signals = append(signals, out)
	}
	return signals[len(signals)-1]
}

func TestStructuresComputeTheirFunctions(t *testing.T) {
	c, rng := newTeaching("XOR*"), random.New(1)
	for variables, index := range c.indexes {
		for function, i := range index.exact {
			for _, s := range index.entry(int(i)) {
				if got := c.build(&rng, s, variables); got != function {
					t.Fatalf("a structure for %x computes %x", function, got)
				}
			}
		}
	}
	xor := truth.Var(0) ^ truth.Var(1)
	found := c.Match(make([]Entry, 0, 1), 2, xor, ^xor)
	if len(found) != 1 || len(found[0][0].Parts()) < 2 {
		t.Errorf("with XOR cells forbidden, XOR is %+v", found)
	}
}

func TestMatchFindsAllThatAgree(t *testing.T) {
	c, rng := newTeaching(), random.New(2)
	for round := range 200 {
		variables := 1 + round%MaxPins
		entries := slices.Sorted(maps.Keys(c.indexes[variables].exact))
		function, care := entries[rng.IntN(len(entries))], truth.Repeat(rng.Uint64()|^rng.Uint64(), variables)
		want := 0
		for _, entry := range entries {
			if (entry^function)&care == 0 {
				want++
			}
		}
		if got := c.Match(make([]Entry, 0, len(entries)), variables, function&care, ^function&care); len(got) != want {
			t.Fatalf("%x where %x: %d matches, want %d", function, care, len(got), want)
		}
	}
}

func TestStructuresAreDistinctAndInOrderOfCost(t *testing.T) {
	c := newTeaching()
	cost := func(s *Structure) (sum float64) {
		for _, part := range s.Parts() {
			sum += c.Shape(&part).cost
		}
		return sum
	}
	for variables, index := range c.indexes {
		const rounding = 1e-12
		seen, cheapest := map[Structure]bool{}, 0.0
		for i := range index.len() {
			entry := index.entry(i)
			least := cheapest
			cheapest = cost(&entry[0])
			for _, s := range entry {
				if seen[s] || cost(&s) < least-rounding {
					t.Fatalf("over %d variables, %+v is listed twice or too late", variables, s)
				}
				seen[s], least = true, cost(&s)
			}
		}
	}
}

func TestWidestFunctionsHaveStructuresOfSeveralCells(t *testing.T) {
	c := newTeaching()
	if !slices.ContainsFunc(c.indexes[MaxPins].structures, func(s Structure) bool { return len(s.Parts()) == 2 }) {
		t.Errorf("no pair of cells has %d variables", MaxPins)
	}
}
