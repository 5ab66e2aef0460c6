// Twins is aigsh with one more command. Simulation proposes nodes that may be equal, and SAT decides.
package main

import (
	"context"
	"flag"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/verify"
	"aigsh/shell"
)

func main() {
	shell.Main(shell.Command{Name: "twins", Summary: "merge nodes of the same function", Prepare: twins})
}

func twins(flags *flag.FlagSet) shell.Action {
	conflicts := flags.Int("C", 1000, "give up a proof after `N` conflicts")
	return func(ctx context.Context, step *shell.Step) error {
		g := step.Edit(ctx)
		first := map[string]aig.Lit{} // by their samples
		for node := range g.Ands() {
			flip := g.Samples(node.Lit())[0]&1 == 1 // so that a node meets its complement too
			lit := node.Lit().NotIf(flip)
			key := fmt.Sprintf("%x", g.Samples(lit))
			twin, seen := first[key]
			if !seen {
				first[key] = lit
			} else if verdict, _ := g.Equal(lit, twin, *conflicts); verdict == verify.Proved {
				g.Replace(node, twin.NotIf(flip))
			}
		}
		step.Advance(g.Network())
		return ctx.Err()
	}
}
