package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"aigsh/engine"
	"aigsh/internal/files"
	"aigsh/shell/internal/desktop"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

type showOptions struct {
	file, node        string
	depth, limit      int
	diff, path, rates bool
}

const defaultPicture = "show.svg"

var showCmd = command[showOptions]{
	name:    "show",
	summary: "draw the circuit, as SVG or for Graphviz",
	details: `Inputs stand at the bottom and outputs at the top. An oval is an AND, and a dashed
edge with a bubble inverts. A node is redder the more it toggles, and the critical
path is blue. In a browser, the pointer on a node shows its figures.

Of a circuit too large to draw whole, it draws the end of the critical path, or with
-diff the gates that changed. A .dot file gets the whole circuit, however large.
With no FILE it writes ` + defaultPicture + `, and at the prompt opens it on your desktop.`,
	example:  "gen adder 3; show adder.svg; show -node s[1] -toggles sum.svg; rewrite; show -diff change.svg",
	needs:    aNetwork,
	defaults: showOptions{limit: 150},
	flags: func(o *showOptions) []flag {
		return []flag{
			text(&o.node, "node", "draw only this node or output, and what it depends on").offering((*Shell).nodeNames),
			integer(&o.depth, "depth", "with -node, how many gates to go back"),
			boolean(&o.path, "path", "draw only the critical path, and its side inputs"),
			boolean(&o.diff, "diff", "draw the circuit before and after its last change"),
			boolean(&o.rates, "toggles", "write each node's toggles a cycle in it"),
			integer(&o.limit, "limit", "the most nodes to draw").within(2, 2000),
			fileArgument(&o.file, "FILE", "where to write: .svg or .dot").optional(),
		}
	},
	run: func(ctx context.Context, sh *Shell, o showOptions) error {
		render := draw.SVG
		switch file := cmp.Or(o.file, defaultPicture); {
		case o.path && o.node != "":
			return errors.New("show: -path and -node each choose what to draw; give one of them")
		case o.depth > 0 && o.node == "":
			return errors.New("show: -depth counts from a node; give -node NAME too")
		case o.isDot():
			render = draw.DOT
		case !strings.EqualFold(filepath.Ext(file), ".svg"):
			return fmt.Errorf("show: %s is no name for a picture; end it in .svg or .dot, or use -node to draw a node", file)
		}
		scenes, err := sh.scenes(ctx, o)
		if err != nil {
			return fmt.Errorf("show: %w", err)
		}
		if err := files.SaveText(cmp.Or(o.file, defaultPicture), render(scenes...)); err != nil || o.file != "" {
			return err
		}
		if sh.interactive && desktop.Open(defaultPicture) {
			sh.printf("drew %s\n", defaultPicture)
		} else {
			sh.printf("drew %s; open it in a browser\n", defaultPicture)
		}
		return nil
	},
}

func (o showOptions) isDot() bool {
	extension := strings.ToLower(filepath.Ext(o.file))
	return extension == ".dot" || extension == ".gv"
}

// scenes returns the one picture that the options ask for, or the two of -diff.
func (sh *Shell) scenes(ctx context.Context, o showOptions) ([]draw.Scene, error) {
	now, err := view.Measured(ctx, sh.design)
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
		scene := sh.frame(now, o, root.From, nil)
		scene.Caption = caption(now.Name, sh.design)
		return []draw.Scene{scene}, nil
	}

	last, err := sh.lastChange(ctx, now)
	if err != nil {
		return nil, err
	}
	oldRoot, found := last.Older(root.From)
	if o.node != "" && !found {
		return nil, fmt.Errorf("no node had the function of %s before %s; give an output, or a node that reads it", o.node, last.command)
	}
	before, after := sh.frame(last.old, o, oldRoot, last.Removed), sh.frame(now, o, root.From, last.Added)
	before.Caption, after.Caption = caption("before", last.earlier), caption("after "+phrase.Shorten(last.command, 40), sh.design)
	if measure.FormOf(last.earlier.Circuit()) == measure.FormOf(sh.design.Circuit()) {
		before.Marked, before.Mark, after.Marked, after.Mark = last.Removed, draw.Removed, last.Added, draw.Added
	}
	return []draw.Scene{before, after}, nil
}

// frame chooses the part of g to draw, and says so if the user did not choose it.
func (sh *Shell) frame(g *view.Graph, o showOptions, root int, changed []int) draw.Scene {
	scene := draw.Whole(g)
	switch size := scene.Size(); {
	case o.node != "":
		scene = draw.Cone(g, root, cmp.Or(o.depth, math.MaxInt), o.limit)
	case o.path:
		scene = draw.Path(g, o.limit)
	case size <= o.limit || o.isDot():
	case len(changed) > 0:
		scene = draw.Around(g, changed, o.limit)
		sh.notef("drew %d of %d nodes, around the gates that changed; -node or -limit chooses others", scene.Size(), size)
	default:
		scene = draw.Path(g, o.limit)
		sh.notef("drew %d of %d nodes, along the critical path; -node or -limit chooses others", scene.Size(), size)
	}
	scene.Rates = o.rates
	return scene
}

// caption gives a title, and on a second line the design's figures.
func caption(title string, d *engine.Design) string {
	return title + "\n" + measure.Describe(measure.Of(d, true))
}

// nodeNames is what Tab offers for a node.
func (sh *Shell) nodeNames() []string {
	const mostOffered = 20_000
	if sh.design.Circuit() == nil || measure.Size(sh.design.Circuit()) > mostOffered {
		return nil
	}
	return view.Of(sh.design).Names()
}
