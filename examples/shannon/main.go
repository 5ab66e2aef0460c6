// Shannon is aigsh with one more command. It builds logic anew from multiplexers, by
// Shannon's expansion of a cut or along a BDD, wherever the price says that this saves power.
package main

import (
	"context"
	"flag"

	"aigsh/engine/aig"
	"aigsh/engine/kit"
	"aigsh/shell"
)

func main() {
	shell.Main(shell.Command{
		Name:    "shannon",
		Summary: "rebuild nodes from multiplexers, where that saves power",
		Details: "Each node takes the quietest of its expansions, if that is no slower.",
		Prepare: shannon,
	})
}

func shannon(flags *flag.FlagSet) shell.Action {
	leaves := flags.Int("K", 4, "a cut has at most `N` leaves")
	global := flags.Bool("bdd", false, "also try each node's BDD, in a small circuit")
	return func(ctx context.Context, step *shell.Step) error {
		g := step.Edit(ctx)
		replaced := 0
		for node := range g.Ands() {
			var drafts []aig.Lit
			for _, cut := range g.Cuts(node, *leaves) {
				drafts = append(drafts, fromTable(g, cut.Function, cut.Leaves))
			}
			if *global {
				f, err := g.BDD(node.Lit())
				if err != nil {
					return err
				}
				drafts = append(drafts, fromBDD(g, f, map[kit.BDD]aig.Lit{}))
			}
			if best, saves := quietest(g, node, drafts); saves && g.Replace(node, best) {
				replaced++
			}
		}
		step.Printf("shannon: %d nodes rebuilt\n", replaced)
		step.Advance(g.Network())
		return ctx.Err()
	}
}

// fromTable drafts a truth table. Its lower half is the function with the last leaf at 0.
func fromTable(g *kit.Graph, table uint64, leaves []aig.ID) aig.Lit {
	if len(leaves) == 0 {
		return aig.False.NotIf(table&1 == 1)
	}
	last := len(leaves) - 1
	return g.Mux(leaves[last].Lit(), fromTable(g, table>>(1<<last), leaves[:last]), fromTable(g, table, leaves[:last]))
}

// fromBDD drafts a multiplexer for each node of a diagram.
func fromBDD(g *kit.Graph, f kit.BDD, built map[kit.BDD]aig.Lit) aig.Lit {
	if value, isConstant := f.Constant(); isConstant {
		return aig.False.NotIf(value)
	}
	if _, done := built[f]; !done {
		source, whenZero, whenOne := f.Branch()
		built[f] = g.Mux(source.Lit(), fromBDD(g, whenOne, built), fromBDD(g, whenZero, built))
	}
	return built[f]
}

// quietest returns the draft that saves most power in the place of a node, and adds no delay.
func quietest(g *kit.Graph, node aig.ID, drafts []aig.Lit) (best aig.Lit, saves bool) {
	least := 0.0
	for _, draft := range drafts {
		if price, ok := g.Price(node, draft); ok && price.Power < least && price.Delay <= 0 {
			best, least = draft, price.Power
		}
	}
	return best, least < 0
}
