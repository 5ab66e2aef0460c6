package sis

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/function"
	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/engine/opt/twolevel"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

// nodesToChange declares the nodes that a pass is confined to.
func nodesToChange(names *[]string) flag.Flag {
	return signals.NodesArgument(names, "the nodes to work on; all by default, or for *")
}

func areAll(names []string) bool { return len(names) == 0 || slices.Contains(names, "*") }

// aimed adds the names of nodes to the options of a pass.
type aimed[O any] struct {
	options O
	names   []string
}

// onNodes is onLogic for a pass that can be confined to some nodes. If settle is
// not nil, it may move words between the options and the names before they are used.
func onNodes[O any](c core.Command[O], pass logicPass[O], shared func(*O) *multilevel.Options, mayRise func(O) bool, settle func(*aimed[O])) core.Declaration {
	whole := onLogic(c, pass, shared, mayRise)
	return core.Command[aimed[O]]{
		Name: c.Name, Aliases: c.Aliases, Summary: c.Summary, Details: c.Details, Example: c.Example, Needs: whole.Needs,
		Defaults: aimed[O]{options: c.Defaults},
		Flags:    func(o *aimed[O]) []flag.Flag { return append(whole.Flags(&o.options), nodesToChange(&o.names)) },
		Run: func(ctx context.Context, sh *core.Shell, o aimed[O]) error {
			if settle != nil {
				settle(&o)
			}
			if areAll(o.names) {
				return whole.Run(ctx, sh, o.options)
			}
			named, nodes, err := view.Of(sh.Design()).SumNodes(o.names)
			if err != nil {
				return fmt.Errorf("%s: %w", c.Name, err)
			}
			shared(&o.options).Nodes = nodes
			onNamed := func(ctx context.Context, _ *logic.Network, o O) (*logic.Network, multilevel.Report, error) {
				return pass(ctx, named, o)
			}
			return onLogic(c, onNamed, shared, mayRise).Run(ctx, sh, o.options)
		},
	}
}

func nodePass(c core.Command[multilevel.Options], pass logicPass[multilevel.Options]) core.Declaration {
	return onNodes(c, pass, func(o *multilevel.Options) *multilevel.Options { return o }, nil, nil)
}

// collapseNodes flattens the named nodes. As in SIS, of two of which one reads the other, it only puts that one in.
func collapseNodes(ctx context.Context, sh *core.Shell, o aimed[twolevel.CollapseOptions]) (*logic.Network, error) {
	net, nodes, err := view.Of(sh.Design()).SumNodes(o.names)
	if err != nil {
		return nil, err
	}
	sh.Logic() // which tells of a conversion
	early, late := slices.Min(nodes), slices.Max(nodes)
	if len(nodes) == 2 && slices.Contains(net.Driver(late).Fanins, early) {
		return multilevel.Substitute(ctx, net, early, late, o.options.MaxCubes)
	}
	return twolevel.CollapseNodes(ctx, net, nodes, o.options)
}

type dontCaresObject struct {
	Node       string   `json:"node"`
	Fanins     []string `json:"fanins"`
	Impossible string   `json:"satisfiability"`
	Unseen     string   `json:"observability"`
	Map        *kmap    `json:"map,omitempty"`
}

var printDontCaresCmd = core.Command[printLogicOptions]{
	Name:    "print_dc",
	Summary: "print the don't-cares of nodes",
	Details: `Satisfiability don't-cares are the values that a node's fanins never take together.
Observability don't-cares are the other values under which no output shows what the node
is. Up to six fanins also give a Karnaugh map, in which they are s and o.

These are what full_simplify works with. They come from a window of up to 14 signals, so
a large circuit may have more. They hold for one node at a time: to use them changes those of others.`,
	Example: "gen adder 2; eliminate 2; print; print_dc s[1]",
	Needs:   core.Circuit,
	Flags: func(o *printLogicOptions) []flag.Flag {
		return []flag.Flag{flag.JSON(&o.json), flag.Arguments(&o.nodes, "NODE", "a node, which print lists").Offering(signals.NodeNames)}
	},
	Run: func(_ context.Context, sh *core.Shell, o printLogicOptions) error {
		s, err := pickSums(sh, "print_dc", o.nodes)
		if err != nil {
			return err
		}
		var all []dontCaresObject
		for _, node := range s.picked {
			freedom, err := multilevel.DontCares(s.Network, node)
			if err != nil {
				return fmt.Errorf("print_dc: %s: %w; name another node", s.name(node), err)
			}
			all = append(all, describeFreedom(s.name(node), lists.Map(freedom.Fanins, s.name), freedom))
		}
		if o.json {
			return sh.PrintJSON(map[string][]dontCaresObject{"nodes": all})
		}
		for i, dc := range all {
			equation, _ := multilevel.Equation(s.Driver(s.picked[i]), s.name, false)
			sh.Printf("%s = %s\n  never occurs (s)  %s\n  never shows (o)   %s\n", dc.Node, equation, orNothing(dc.Impossible), orNothing(dc.Unseen))
			if dc.Map != nil {
				printKmapRows(sh, *dc.Map)
			}
		}
		return nil
	},
}

func orNothing(formula string) string {
	if formula == "0" {
		return "none"
	}
	return formula
}

func describeFreedom(node string, fanins []string, f multilevel.Freedom) dontCaresObject {
	formula := func(table cells.Truth) string {
		text, _ := function.Formula(table, fanins)
		return text
	}
	dc := dontCaresObject{Node: node, Fanins: fanins, Impossible: formula(f.Impossible), Unseen: formula(f.Unseen)}
	if len(fanins) <= mostKmapInputs {
		dc.Map = new(kmapOf(node, fanins, func(row int) string {
			switch {
			case f.Impossible.At(row):
				return "s"
			case f.Unseen.At(row):
				return "o"
			case f.On.At(row):
				return "1"
			}
			return "0"
		}))
	}
	return dc
}
