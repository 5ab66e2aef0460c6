package functions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/function"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/picture"
	"aigsh/shell/internal/signals"
)

// A diagram is that of some outputs or nodes, with their names and those of the variables.
type diagram struct {
	*function.Diagram
	net *aig.Network
}

func (d diagram) order() []string { return lists.Pick(d.net.SourceNames(), d.Order()) }

// newDiagram builds a diagram in the order that the shell remembers.
func newDiagram(ctx context.Context, sh *core.Shell, net *aig.Network) (diagram, error) {
	d, err := function.NewDiagram(ctx, net, sh.VariableOrder(net))
	if errors.Is(err, function.ErrTooLarge) {
		err = fmt.Errorf("%w in this order; reorder looks for a better one", err)
	}
	return diagram{d, net}, err
}

func diagramOf(ctx context.Context, sh *core.Shell, nodes []string) (diagram, error) {
	net, err := logicOf(sh, nodes)
	if err != nil {
		return diagram{}, err
	}
	return newDiagram(ctx, sh, net)
}

func spell(order []string) string { return strings.Join(phrase.Runs(order), " ") }

type bddOptions struct {
	selection
	order string
}

var bddCmd = core.Command[bddOptions]{
	Name:    "bdd",
	Summary: "build the binary decision diagram of the outputs, and print its order and size",
	Details: `Each node of the diagram tests one input, and every path tests them in one order. Given that
order, a function has just one reduced diagram. The outputs share their nodes. The size
leaves out the two constants, and is given with complemented edges too, as programs keep it.

The order is that of the inputs, until -order or reorder gives another; show_bdd and muxes
use it too. The circuit stays as it is, so a diagram that explodes only draws a warning.`,
	Example: "gen adder 3; bdd; bdd -order a[0],b[0],a[1],b[1] s[3]",
	Needs:   core.Circuit,
	Flags: func(o *bddOptions) []flag.Flag {
		return append([]flag.Flag{flag.Text(&o.order, "order", "the inputs to test first, with commas between").Called("NAMES")}, o.flags()...)
	},
	Run: func(ctx context.Context, sh *core.Shell, o bddOptions) error {
		net, err := logicOf(sh, o.nodes)
		if err == nil && o.order != "" {
			err = setOrder(sh, strings.FieldsFunc(o.order, func(r rune) bool { return r == ',' || r == ' ' }))
		}
		if err != nil {
			return fmt.Errorf("bdd: %w", err)
		}
		d, err := newDiagram(ctx, sh, net)
		if errors.Is(err, function.ErrTooLarge) && !o.json {
			sh.Warnf("bdd: %v", err)
			return nil
		}
		if err != nil {
			return fmt.Errorf("bdd: %w", err)
		}
		return printDiagram(sh, d, o.json)
	},
}

func setOrder(sh *core.Shell, patterns []string) error {
	var order []string
	for _, pattern := range patterns {
		names, err := signals.MatchSources(sh.Design().Circuit().Ports(), pattern, nil)
		if err != nil {
			return err
		}
		order = append(order, lists.Filter(names, func(name string) bool { return !slices.Contains(order, name) })...)
	}
	sh.SetVariableOrder(order)
	return nil
}

func printDiagram(sh *core.Shell, d diagram, json bool) error {
	graph, order := d.Graph(false), d.order()
	tests := make([]int, len(order))
	for _, node := range graph.Nodes[function.One+1:] {
		tests[node.Variable]++
	}
	widths, complemented := lists.Pick(tests, d.Order()), d.Graph(true).Size()
	if json {
		return sh.PrintJSON(struct {
			Nodes        int      `json:"nodes"`
			Complemented int      `json:"complemented"`
			Order        []string `json:"order"`
			Widths       []int    `json:"widths"`
		}{graph.Size(), complemented, order, widths})
	}
	sh.Printf("bdd: %s, or %d with complemented edges\n", phrase.Counted(graph.Size(), "node"), complemented)
	var rows [][]string
	for level, name := range order {
		const longestBar = 40
		widest := max(slices.Max(widths), longestBar)
		rows = append(rows, []string{name, strconv.Itoa(widths[level]), strings.Repeat("#", (widths[level]*longestBar+widest-1)/widest)})
	}
	if len(rows) > 0 && len(rows) <= mostListed {
		sh.PrintTable([]string{"order", "nodes", ""}, rows)
	} else if len(rows) > 0 {
		sh.PrintWrapped("order:", spell(order))
	}
	return nil
}

// mostListed is the number of variables up to which each gets a row.
const mostListed = 32

type stepObject struct {
	Variable string `json:"variable"`
	From     int    `json:"from"`
	To       int    `json:"to"`
	Nodes    int    `json:"nodes"`
}

var reorderCmd = core.Command[selection]{
	Name:    "reorder",
	Summary: "look for the order with the smallest decision diagram, by sifting",
	Details: `Each step takes one input, the one with the most nodes first, tries it higher and lower until
the diagram has grown by a fifth, and leaves it where that was smallest. The best order is
not certain to be found, and a second run may gain more. If the diagram explodes in the present
order, it starts from one that it finds while it builds. Levels count from 1 at the top.`,
	Example: "gen adder 4; reorder; bdd",
	Needs:   core.Circuit,
	Flags:   (*selection).flags,
	Run: func(ctx context.Context, sh *core.Shell, o selection) error {
		d, err := diagramOf(ctx, sh, o.nodes)
		if errors.Is(err, function.ErrTooLarge) {
			sh.Notef("the present order is too bad to start from")
			d.Diagram, err = function.NewDiagram(ctx, d.net, nil)
		}
		if errors.Is(err, function.ErrTooLarge) {
			return fmt.Errorf("reorder: %w in each order that was tried; name outputs that read fewer inputs", err)
		}
		if err != nil {
			return fmt.Errorf("reorder: %w", err)
		}
		start, before := d.order(), d.Graph(false).Size()
		sifted, done := d.Sift(ctx)
		sh.SetVariableOrder(d.order())
		steps := lists.Map(sifted, func(s function.Step) stepObject {
			return stepObject{d.net.SourceName(s.Variable), s.From + 1, s.To + 1, s.Size}
		})
		if !done && ctx.Err() == nil {
			sh.Notef("the budget of work ended after %s; run reorder again to go on", phrase.Counted(len(steps), "step"))
		}
		if o.json {
			return cmp.Or(ctx.Err(), sh.PrintJSON(struct {
				Before int          `json:"before"`
				Steps  []stepObject `json:"steps"`
				Nodes  int          `json:"nodes"`
				Order  []string     `json:"order"`
			}{before, steps, d.Graph(false).Size(), d.order()}))
		}
		printSteps(sh, start, before, steps)
		sh.Printf("reorder: nodes %d -> %d\n", before, d.Graph(false).Size())
		return ctx.Err()
	},
}

// printSteps plays the steps on the order. Of many it lists those that move a variable, and the last order.
func printSteps(sh *core.Shell, order []string, size int, steps []stepObject) {
	isShort := len(order) <= mostListed
	header, rows := []string{"sifted", "level", "nodes", "order"}, [][]string{{"", "", strconv.Itoa(size), spell(order)}}
	for _, s := range steps {
		order = slices.Insert(slices.Delete(order, s.From-1, s.From), s.To-1, s.Variable)
		row := []string{s.Variable, fmt.Sprintf("%d -> %d", s.From, s.To), strconv.Itoa(s.Nodes)}
		switch {
		case isShort && s.From == s.To:
			rows = append(rows, []string{s.Variable, "stays", row[2], spell(order)})
		case isShort:
			rows = append(rows, append(row, spell(order)))
		case s.From != s.To:
			rows = append(rows, row)
		}
	}
	if isShort {
		sh.PrintTable(header, rows)
		return
	}
	rows[0] = rows[0][:3]
	sh.PrintTable(header[:3], rows)
	sh.PrintWrapped("order:", spell(order))
}

type showOptions struct {
	words        []string
	complemented bool
	limit        int
}

var showBDDCmd = core.Command[showOptions]{
	Name:    "show_bdd",
	Summary: "draw the binary decision diagram of the outputs, or of some nodes",
	Details: `Start at a function's name. At each node follow the solid edge if its input is 1, and the
dashed one if it is 0. With -c a dot on an edge complements what lies below it. The order is
that of bdd. ` + picture.Details,
	Example:  "gen adder 2; reorder; show_bdd; show_bdd -c s[2] carry.svg",
	Needs:    core.Circuit,
	Defaults: showOptions{limit: 150},
	Flags: func(o *showOptions) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.complemented, "c", "draw it with complemented edges"),
			flag.Integer(&o.limit, "limit", "the most nodes to draw").Within(2, 2000),
			signals.NodesArgument(&o.words, "the outputs or nodes, all outputs by default; and last a file, .svg or .dot, if any"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o showOptions) error {
		nodes, file := picture.SplitFile(o.words)
		d, err := diagramOf(ctx, sh, nodes)
		if err != nil {
			return fmt.Errorf("show_bdd: %w", err)
		}
		graph := d.Graph(o.complemented)
		if size := max(graph.Size(), len(graph.Roots)); size > o.limit {
			return fmt.Errorf("show_bdd: there are %d nodes or outputs to draw; run reorder, name an output, or raise -limit", size)
		}
		drawn := draw.Diagram{
			Graph: graph, Order: d.Order(), Variables: d.net.Inputs, Functions: d.net.Outputs,
			Caption: d.net.Name + "\n" + phrase.Counted(graph.Size(), "node"),
		}
		if picture.IsDot(file) {
			return picture.Save(ctx, sh, file, drawn.DOT())
		}
		return picture.Save(ctx, sh, file, drawn.SVG())
	},
}

var muxesCmd = core.Command[core.NoOptions]{
	Name:    "muxes",
	Summary: "turn the decision diagram into a circuit, with a multiplexer for each node",
	Details: "The diagram is that of all outputs and next states, with complemented edges, in the order of bdd.",
	Example: "gen adder 2; reorder; muxes; print",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		d, err := newDiagram(ctx, sh, wholeLogic(sh))
		if err != nil {
			return fmt.Errorf("muxes: %w", err)
		}
		sh.Advance(d.Multiplexers())
		return nil
	},
}
