package shell

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/ports"
	"aigsh/shell/internal/histogram"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

// textWidth is where the shell wraps prose and lists.
const textWidth = 80

type latchObject struct {
	Name   string `json:"name"`
	Init   string `json:"init"`
	Clock  string `json:"clock,omitempty"`
	Enable string `json:"enable,omitempty"`
}

var initNames = map[ports.Init]string{ports.Zero: "0", ports.One: "1", ports.DontCare: "any", ports.Unknown: "unknown"}

var printIOCmd = command[jsonOnly]{
	name:    "print_io",
	aliases: []string{"pio"},
	summary: "list the inputs, outputs and latches",
	details: "A run such as a[0] a[1] a[2] is written a[0..2]. With -json, each latch has its reset value and clock.",
	example: "gen accumulator 4; print_io",
	needs:   aNetwork,
	flags:   (*jsonOnly).flags,
	run: func(_ context.Context, sh *Shell, o jsonOnly) error {
		b := sh.design.Circuit().Ports()
		latches, boxes := []latchObject{}, []string{}
		for _, l := range b.Latches {
			latches = append(latches, latchObject{l.Name, initNames[l.Init], l.Clock, l.Enable})
		}
		for _, box := range b.Boxes {
			boxes = append(boxes, cmp.Or(box.Name, box.Type))
		}
		if o.json {
			return sh.printJSON(struct {
				Inputs  []string      `json:"inputs"`
				Outputs []string      `json:"outputs"`
				Latches []latchObject `json:"latches"`
				Boxes   []string      `json:"boxes"`
			}{append([]string{}, b.Inputs...), append([]string{}, b.Outputs...), latches, boxes})
		}
		list := func(kind string, names []string) {
			line := phrase.Counted(len(names), kind) + ": " + strings.Join(phrase.Runs(names), " ")
			sh.printf("%s\n", strings.Join(phrase.Wrap(strings.TrimSuffix(line, ": "), textWidth), "\n  "))
		}
		list("input", b.Inputs)
		list("output", b.Outputs)
		if len(latches) > 0 {
			list("latch", b.LatchNames())
		}
		if len(boxes) > 0 {
			list("black box", boxes)
		}
		return nil
	},
}

var printLevelCmd = command[jsonOnly]{
	name:    "print_level",
	aliases: []string{"pl"},
	summary: "count the gates and outputs on each level",
	details: "A gate's level is the most gates on a path to it, itself included. The inputs of latches count as outputs.",
	example: "gen multiplier 4; print_level",
	needs:   aNetwork,
	flags:   (*jsonOnly).flags,
	run: func(_ context.Context, sh *Shell, o jsonOnly) error {
		g := view.Of(sh.design)
		var gates, outputs histogram.Counts
		for _, i := range g.Gates() {
			gates.Add(g.Nodes[i].Level)
		}
		for _, sink := range g.Sinks {
			outputs.Add(g.Nodes[sink.From].Level)
		}
		if o.json {
			return sh.printJSON(map[string]histogram.Counts{"gates": gates, "outputs": outputs})
		}
		sh.printTable([]string{"level", "outputs", "gates", ""}, histogram.Rows(histogram.Even, outputs, gates))
		return nil
	},
}

var printFanioCmd = command[jsonOnly]{
	name:    "print_fanio",
	aliases: []string{"pfan"},
	summary: "count the nodes by their fanins and fanouts",
	details: "Fanins are counted for gates, and fanouts for inputs and latches too. In JSON, entry i of a list counts the nodes with i.",
	example: "gen multiplier 4; print_fanio",
	needs:   aNetwork,
	flags:   (*jsonOnly).flags,
	run: func(_ context.Context, sh *Shell, o jsonOnly) error {
		g := view.Of(sh.design)
		var fanins, fanouts histogram.Counts
		for _, i := range g.Order {
			fanouts.Add(g.Nodes[i].Fanouts)
			if g.Nodes[i].Kind.IsGate() {
				fanins.Add(len(g.Nodes[i].Fanins))
			}
		}
		if o.json {
			return sh.printJSON(map[string]histogram.Counts{"fanins": fanins, "fanouts": fanouts})
		}
		sh.printTable([]string{"number", "gates with so many fanins", "nodes with so many fanouts", ""}, histogram.Rows(histogram.Widening, fanins, fanouts))
		if len(g.Order) > 0 {
			widest := g.Nodes[slices.MaxFunc(g.Order, func(a, b int) int { return g.Nodes[a].Fanouts - g.Nodes[b].Fanouts })]
			sh.printf("mean fanin %.2f, mean fanout %.2f, most fanouts %d (%s)\n", fanins.Mean(), fanouts.Mean(), widest.Fanouts, widest.Name)
		}
		return nil
	},
}

type nodesOptions struct {
	order string
	limit int
	path  bool
	json  bool
}

// nodeOrders gives, for each order of print_nodes, the key by which it rises.
var nodeOrders = map[string]func(view.Node) float64{
	"number":  func(view.Node) float64 { return 0 },
	"power":   func(n view.Node) float64 { return -n.Power },
	"toggles": func(n view.Node) float64 { return -n.Toggles },
	"fanouts": func(n view.Node) float64 { return -float64(n.Fanouts) },
	"slack":   func(n view.Node) float64 { return n.Slack },
}

var printNodesCmd = command[nodesOptions]{
	name:    "print_nodes",
	aliases: []string{"pn"},
	summary: "list the nodes with their functions, activity and timing",
	details: `This is show as text. In a function, & is AND, | is OR and ! is NOT. Slack is how
much later a node could settle without slowing the circuit.`,
	example:  "gen adder 2; print_nodes; print_nodes -sort power -n 3; print_nodes -path",
	needs:    aNetwork,
	defaults: nodesOptions{order: "number", limit: 50},
	flags: func(o *nodesOptions) []flag {
		return []flag{
			choice(&o.order, "sort", "the order", "number", "power", "toggles", "fanouts", "slack"),
			integer(&o.limit, "n", "the most nodes to list, or 0 for all"),
			boolean(&o.path, "path", "list only the critical path"),
			jsonFlag(&o.json),
		}
	},
	run: func(ctx context.Context, sh *Shell, o nodesOptions) error {
		g, err := view.Measured(ctx, sh.design)
		if err != nil {
			return err
		}
		all, key := slices.Clone(g.Order), nodeOrders[o.order]
		if o.path {
			all = slices.Clone(g.Path)
		}
		slices.SortStableFunc(all, func(a, b int) int { return cmp.Compare(key(g.Nodes[a]), key(g.Nodes[b])) })
		listed := g.Summaries(all[:min(cmp.Or(o.limit, len(all)), len(all))])
		if o.json {
			return sh.printJSON(map[string][]view.Summary{"nodes": listed})
		}
		sh.printNodes(g, listed)
		if len(listed) < len(all) {
			sh.printf("and %d more; -n 0 lists them all\n", len(all)-len(listed))
			return nil
		}
		var ends []string
		for i, sink := range g.Sinks {
			if name := g.EdgeName(sink.Edge); name != sink.Name && (!o.path || i == g.PathSink) {
				ends = append(ends, fmt.Sprintf("%s = %s", sink.Name, name))
			}
		}
		if len(ends) > 0 {
			sh.printf("outputs: %s\n", strings.Join(ends, ", "))
		}
		return nil
	},
}

func (sh *Shell) printNodes(g *view.Graph, nodes []view.Summary) {
	var rows [][]string
	for _, n := range nodes {
		rows = append(rows, []string{
			n.Name, phrase.Shorten(n.Label, 44), strconv.Itoa(n.Level), strconv.Itoa(n.Fanouts),
			phrase.Rate(n.Probability), phrase.Rate(n.Toggles), phrase.Figure(n.Power), phrase.Figure(n.Slack),
		})
	}
	sh.printTable([]string{"node", "function", "level", "fanouts", "probability", "toggles",
		phrase.Heading("power", g.PowerUnit), phrase.Heading("slack", g.DelayUnit)}, rows)
}
