package looking

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"aigsh/engine"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/picture"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type showOptions struct {
	file, node        string
	depth, limit      int
	diff, path, plain bool
	rates, arrivals   bool
	as                string
}

var showCmd = core.Command[showOptions]{
	Name:    "show",
	Summary: "draw the circuit, as SVG or for Graphviz",
	Details: `Cells and registers are drawn as a schematic, from left to right. Other logic is drawn as a
graph, from the bottom up, in which an oval is an AND and a dashed edge with a bubble inverts.
A gate is redder the more it toggles, and the critical path is blue. In a browser, the
pointer on a gate shows its figures.

With -diff a gate that stays has one name in both pictures: the one that it has now.
One that went ends in _old, if another has taken its name.

Of a circuit too large to draw whole, it draws the end of the critical path, or with
-diff the gates that changed. A .dot file gets the whole circuit, however large.
` + picture.Details,
	Example:  "gen adder 3; show adder.svg; show -node s[1] -toggles sum.svg; rewrite; show -diff change.svg; map; show -plain",
	Needs:    core.Circuit,
	Defaults: showOptions{limit: 150, as: "auto"},
	Flags: func(o *showOptions) []flag.Flag {
		return []flag.Flag{
			flag.Text(&o.node, "node", "draw only this node or output, and what it depends on").Offering(signals.NodeNames),
			flag.Integer(&o.depth, "depth", "with -node, how many gates to go back"),
			flag.Boolean(&o.path, "path", "draw only the critical path, and its side inputs"),
			flag.Boolean(&o.diff, "diff", "draw the circuit before and after its last change"),
			flag.Boolean(&o.rates, "toggles", "write each node's toggles a cycle by it"),
			flag.Boolean(&o.arrivals, "arrivals", "write the time at which each node settles by it"),
			flag.Boolean(&o.plain, "plain", "draw with no activity and no critical path"),
			flag.Choice(&o.as, "as", "the kind of picture, in SVG", "auto", "gates", "graph"),
			flag.Integer(&o.limit, "limit", "the most nodes to draw").Within(2, 2000),
			flag.FileArgument(&o.file, "FILE", "where to write: .svg or .dot").Optional(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o showOptions) error {
		render := draw.SVG
		switch {
		case o.path && o.node != "":
			return errors.New("show: -path and -node each choose what to draw; give one of them")
		case o.depth > 0 && o.node == "":
			return errors.New("show: -depth counts from a node; give -node NAME too")
		case picture.IsDot(o.file):
			render = draw.DOT
		case o.file != "" && !picture.IsName(o.file):
			return fmt.Errorf("show: %s is no name for a picture; end it in .svg or .dot, or use -node to draw a node", o.file)
		}
		scenes, err := scenes(ctx, sh, o)
		if err != nil {
			return fmt.Errorf("show: %w", err)
		}
		return picture.Save(ctx, sh, o.file, render(scenes...))
	},
}

// scenes returns the one picture that the options ask for, or the two of -diff.
func scenes(ctx context.Context, sh *core.Shell, o showOptions) ([]draw.Scene, error) {
	now, err := view.Measured(ctx, sh.Design())
	if err != nil {
		return nil, err
	}
	var root view.Edge
	if o.node != "" {
		if root, err = now.Find(o.node); err != nil {
			return nil, err
		}
	}
	if !o.diff {
		scene := frame(sh, now, o, root.From, nil)
		scene.Caption = o.caption(now.Name, sh.Design())
		return []draw.Scene{scene}, nil
	}

	last, err := lastChange(ctx, sh, now)
	if err != nil {
		return nil, err
	}
	oldRoot, found := last.Older(root.From)
	if o.node != "" && !found {
		return nil, fmt.Errorf("no node had the function of %s before %s; give an output, or a node that reads it", o.node, last.command)
	}
	before, after := frame(sh, last.old, o, oldRoot, last.Removed), frame(sh, now, o, root.From, last.Added)
	before.Caption, after.Caption = o.caption("before", last.earlier), o.caption("after "+phrase.Shorten(last.command, 40), sh.Design())
	if measure.FormOf(last.earlier.Circuit()) == measure.FormOf(sh.Design().Circuit()) {
		before.Marked, before.Mark = slices.Concat(last.Removed, last.RemovedLatches), draw.Removed
		after.Marked, after.Mark = slices.Concat(last.Added, last.AddedLatches), draw.Added
	}
	return []draw.Scene{before, after}, nil
}

// frame chooses the part of g to draw, and says so if the user did not choose it.
func frame(sh *core.Shell, g *view.Graph, o showOptions, root int, changed []int) draw.Scene {
	scene := draw.Whole(g)
	switch size := scene.Size(); {
	case o.node != "":
		scene = draw.Cone(g, root, cmp.Or(o.depth, math.MaxInt), o.limit)
	case o.path:
		scene = draw.Path(g, o.limit)
	case size <= o.limit || picture.IsDot(o.file):
	case len(changed) > 0:
		scene = draw.Around(g, changed, o.limit)
		sh.Notef("drew %d of %d nodes, around the gates that changed; -node or -limit chooses others", scene.Size(), size)
	default:
		scene = draw.Path(g, o.limit)
		sh.Notef("drew %d of %d nodes, along the critical path; -node or -limit chooses others", scene.Size(), size)
	}
	scene.Rates, scene.Arrivals, scene.Plain = o.rates, o.arrivals, o.plain
	scene.Gates = o.as == "gates" || o.as == "auto" && g.HasParts()
	return scene
}

// caption gives a title, and on a second line the design's figures.
func (o showOptions) caption(title string, d *engine.Design) string {
	return title + "\n" + measure.Describe(measure.Of(d, !o.plain))
}
