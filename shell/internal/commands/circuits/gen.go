package circuits

import (
	"context"
	"fmt"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type genOptions struct {
	kind        generator
	size, width int
	seed        uint64
}

// A generator is one kind of circuit that gen can make.
type generator struct {
	name, meaning string
	largest       int // keeps the circuit to a few million nodes
	build         func(o genOptions) *aig.Network
}

func (g generator) String() string { return g.name }

func bySize(build func(size int) *aig.Network) func(genOptions) *aig.Network {
	return func(o genOptions) *aig.Network { return build(o.size) }
}

var generators = []generator{
	{"adder", "s = a + b on N bits, with a rippling carry", 1 << 20, bySize(generate.Adder)},
	{"multiplier", "p = a * b on N bits, as an array of adders", 1024, bySize(generate.Multiplier)},
	{"comparator", "lt, eq and gt of N-bit a and b", 1 << 20, bySize(generate.Comparator)},
	{"alu", "y = a + b, a - b, a & b or a ^ b, as op says", 1 << 18, bySize(generate.ALU)},
	{"and", "y = the AND of N inputs x, as a chain", 1 << 22, bySize(generate.And)},
	{"parity", "y = the XOR of N inputs x, as a chain", 1 << 21, bySize(generate.Parity)},
	{"mux", "y = d[sel], with N bits of sel", 20, bySize(generate.Mux)},
	{"decoder", "y[a] = 1, with N bits of a", 20, bySize(generate.Decoder)},
	{"rom", "d = table[a]: random words, with N bits of a", 18,
		func(o genOptions) *aig.Network { return generate.ROM(o.size, o.width, o.seed) }},
	{"counter", "q counts on N bits while en is 1", 1 << 20, bySize(generate.Counter)},
	{"accumulator", "q grows by d, on N bits, while en is 1", 1 << 19, bySize(generate.Accumulator)},
	{"detector", "y = 1 when the last N values of x were 1, 0, 1 and so on", 1 << 20, bySize(generate.Detector)},
	{"pipeline", "p = a * b of two cycles ago, with all its registers at the end", 1024, bySize(generate.Pipeline)},
	{"regfile", "q = word[ra]; word[wa] takes d while we is 1; N address bits", 14,
		func(o genOptions) *aig.Network { return generate.RegisterFile(o.size, o.width) }},
}

func describeGenerators() string {
	lines := make([]string, len(generators))
	for i, g := range generators {
		lines[i] = fmt.Sprintf("  %-12s %s", g.name, g.meaning)
	}
	return "The kinds:\n\n" + strings.Join(lines, "\n")
}

var genCmd = core.Command[genOptions]{
	Name:      "gen",
	Summary:   "make a circuit to try things on",
	Details:   describeGenerators(),
	Example:   "gen multiplier 8; print_stats; gen rom 6 4 -seed 2; print_stats",
	Essential: true,
	Defaults:  genOptions{size: 4, width: 8, seed: 1},
	Flags: func(o *genOptions) []flag.Flag {
		return []flag.Flag{
			flag.Choice(&o.kind, "KIND", "the kind of circuit, such as adder, multiplier or rom", generators...).Positional(),
			flag.Integer(&o.size, "N", "its size").Positional().Optional(),
			flag.Integer(&o.width, "WIDTH", "the bits in a word of rom or regfile").Within(1, 64).Positional().Optional(),
			flag.Integer(&o.seed, "seed", "picks the contents of rom"),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o genOptions) error {
		if o.size < 1 || o.size > o.kind.largest {
			return fmt.Errorf("gen: N cannot be %d; for %s, give a number from 1 to %d", o.size, o.kind, o.kind.largest)
		}
		sh.Load(o.kind.build(o))
		return nil
	},
}
