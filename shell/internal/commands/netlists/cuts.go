package netlists

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/function"
	"aigsh/engine/mapping"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/picture"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

// andNamed returns the circuit, which must be an AIG since its nodes are named, and one of its ANDs.
func andNamed(sh *core.Shell, g *view.Graph, name string) (*aig.Network, aig.ID, error) {
	net, isAIG := sh.Design().Circuit().(*aig.Network)
	if !isAIG {
		return nil, 0, errors.New(`cuts are made in an AIG; run "strash" first, or "undo" the mapping`)
	}
	if name == "" {
		return net, 0, nil
	}
	edge, err := g.Find(name)
	if err == nil && !net.IsAnd(aig.ID(edge.From)) {
		err = fmt.Errorf("no AND drives %s; name one, which print_nodes lists", name)
	}
	return net, aig.ID(edge.From), err
}

type cutOptions struct {
	node, file string
	size, most int
	json       bool
}

func (o *cutOptions) flags(most float64) []flag.Flag {
	return []flag.Flag{
		flag.Argument(&o.node, "NODE", "an AND, or an output").Offering(signals.NodeNames),
		flag.Integer(&o.size, "K", "the most leaves of a cut").Within(2, 6),
		flag.Integer(&o.most, "n", "the most cuts, of which the smallest come first").Within(1, most),
	}
}

type cutObject struct {
	Leaves   []string `json:"leaves"`
	Function string   `json:"function"`
	Ands     []string `json:"ands"`

	leaves []int
	patch  draw.Patch
}

func (c cutObject) String() string { return "{" + strings.Join(c.Leaves, ", ") + "}" }

// cutsOf also returns the name of the node.
func cutsOf(ctx context.Context, sh *core.Shell, g *view.Graph, o cutOptions) (string, []cutObject, error) {
	const leastKept = 64 // at each node below, whose larger cuts may merge into small ones
	net, root, err := andNamed(sh, g, o.node)
	if err != nil {
		return "", nil, err
	}
	cuts, err := mapping.Cuts(ctx, net, root, o.size, max(o.most+1, leastKept))
	if len(cuts) > o.most {
		sh.Notef("there are more than %s; -n or -K chooses others", phrase.Counted(o.most, "cut"))
	}
	name := func(node int) string { return g.Nodes[node].Name }
	return name(int(root)), lists.Map(cuts[:min(len(cuts), o.most)], func(cut mapping.Cut) cutObject {
		c := cutObject{leaves: lists.Map(cut.Leaves, func(id aig.ID) int { return int(id) })}
		c.patch = draw.PatchOf(g, int(root), c.leaves)
		c.Leaves, c.Ands = lists.Map(c.leaves, name), lists.Map(c.patch.Gates, name)
		c.Function, _ = function.Formula(cut.Function, c.Leaves)
		return c
	}), err
}

var printCutsCmd = core.Command[cutOptions]{
	Name:    "print_cuts",
	Summary: "list the cuts of a node, each with its function",
	Details: `A cut is a set of nodes, its leaves, that every path from the inputs to the node passes. One
cell or table of that function can replace all the ANDs in between. A leaf that does not
matter is dropped, and so is a cut that includes another.`,
	Example:  "gen adder 2; print_cuts s[2]; print_cuts -K 3 s[1]",
	Needs:    core.Circuit,
	Defaults: cutOptions{size: 4, most: 50},
	Flags:    func(o *cutOptions) []flag.Flag { return append(o.flags(250), flag.JSON(&o.json)) },
	Run: func(ctx context.Context, sh *core.Shell, o cutOptions) error {
		g := view.Of(sh.Design())
		root, cuts, err := cutsOf(ctx, sh, g, o)
		if err != nil {
			return fmt.Errorf("print_cuts: %w", err)
		}
		if o.json {
			return sh.PrintJSON(struct {
				Node string      `json:"node"`
				Cuts []cutObject `json:"cuts"`
			}{root, cuts})
		}
		signals.Introduce(sh, g, o.node)
		sh.PrintTable([]string{"cut", "ands", "function"}, lists.Map(cuts, func(c cutObject) []string {
			return []string{c.String(), strconv.Itoa(len(c.Ands)), root + " = " + c.Function}
		}))
		return nil
	},
}

var showCutCmd = core.Command[cutOptions]{
	Name:     "show_cut",
	Summary:  "draw the cuts of a node, side by side",
	Details:  "The ANDs inside a cut are shaded, and its leaves outlined. " + picture.Details,
	Example:  "gen adder 2; show_cut s[2]; show_cut -K 3 s[1] cuts.svg",
	Needs:    core.Circuit,
	Defaults: cutOptions{size: 4, most: 8},
	Flags:    func(o *cutOptions) []flag.Flag { return append(o.flags(32), picture.SVGArgument(&o.file)) },
	Run: func(ctx context.Context, sh *core.Shell, o cutOptions) error {
		const mostNodes = 24
		g := view.Of(sh.Design())
		root, cuts, err := cutsOf(ctx, sh, g, o)
		if err != nil {
			return fmt.Errorf("show_cut: %w", err)
		}
		// All pictures show the same nodes, and so have them in the same places.
		var inside []int
		for _, c := range cuts {
			inside = append(inside, c.patch.Gates...)
		}
		ground := draw.Cone(g, inside[0], math.MaxInt, mostNodes)
		if ground.Cut() {
			ground = draw.Around(g, inside, 4*mostNodes)
		}
		ground.Plain, ground.Mark = true, draw.Leaves
		return picture.Save(ctx, sh, o.file, draw.SVG(lists.Map(cuts, func(c cutObject) draw.Scene {
			scene := ground
			scene.Caption, scene.Marked, scene.Patches = c.String()+"\n"+root+" = "+c.Function, c.leaves, []draw.Patch{c.patch}
			return scene
		})...))
	},
}
