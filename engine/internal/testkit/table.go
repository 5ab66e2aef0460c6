package testkit

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Table returns the low bits of a function as trees of multiplexers, which show nothing
// of its structure. The seed shuffles the inputs and the outputs.
func Table(inputs, outputs int, seed uint64, value func(x int) int) *aig.Network {
	rng, b := random.New(seed), aig.NewBuilder(inputs, 0)
	values, sources := lists.Map(lists.UpTo(1<<inputs), value), b.Sources()
	random.Shuffle(&rng, sources)
	sinks := lists.Map(lists.UpTo(outputs), func(bit int) aig.Lit {
		rows := lists.Map(values, func(v int) aig.Lit { return aig.False.NotIf(v>>bit&1 != 0) })
		for _, source := range sources {
			rows = lists.Map(lists.UpTo(len(rows)/2), func(i int) aig.Lit { return b.Mux(source, rows[2*i+1], rows[2*i]) })
		}
		return rows[0]
	})
	random.Shuffle(&rng, sinks)
	return b.Finish(ports.Boundary{Name: "table", Inputs: ports.Numbered("x", inputs), Outputs: ports.Numbered("y", outputs)}, sinks)
}
