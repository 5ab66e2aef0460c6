package looking

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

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

var printNodesCmd = core.Command[nodesOptions]{
	Name:    "print_nodes",
	Aliases: []string{"pn"},
	Summary: "list the nodes with their functions, activity and timing",
	Details: `This is show as text. In a function, a blank is AND, + is OR and a' is NOT a. Slack is how
much later a node could settle without slowing the circuit.`,
	Example:  "gen adder 2; print_nodes; print_nodes -sort power -n 3; print_nodes -path",
	Needs:    core.Circuit,
	Defaults: nodesOptions{order: "number", limit: 50},
	Flags: func(o *nodesOptions) []flag.Flag {
		return []flag.Flag{
			flag.Choice(&o.order, "sort", "the order", "number", "power", "toggles", "fanouts", "slack"),
			flag.Integer(&o.limit, "n", "the most nodes to list, or 0 for all"),
			flag.Boolean(&o.path, "path", "list only the critical path"),
			flag.JSON(&o.json),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o nodesOptions) error {
		g, err := view.Measured(ctx, sh.Design())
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
			return sh.PrintJSON(map[string][]view.Summary{"nodes": listed})
		}
		printNodes(sh, g, listed)
		if len(listed) < len(all) {
			sh.Printf("and %d more; -n 0 lists them all\n", len(all)-len(listed))
			return nil
		}
		var ends []string
		for i, sink := range g.Sinks {
			if name := g.EdgeName(sink.Edge); name != sink.Name && (!o.path || i == g.PathSink) {
				ends = append(ends, fmt.Sprintf("%s = %s", sink.Name, name))
			}
		}
		if len(ends) > 0 {
			sh.Printf("outputs: %s\n", strings.Join(ends, ", "))
		}
		return nil
	},
}

// longestFunction is what a table shows of one, since all rows are as wide. print gives the whole.
const longestFunction = 120

func printNodes(sh *core.Shell, g *view.Graph, nodes []view.Summary) {
	var rows [][]string
	for _, n := range nodes {
		rows = append(rows, []string{
			n.Name, phrase.Shorten(n.Label, longestFunction), strconv.Itoa(n.Level), strconv.Itoa(n.Fanouts),
			phrase.Rate(n.Probability), phrase.Rate(n.Toggles), phrase.Figure(n.Power), phrase.Figure(n.Slack),
		})
	}
	sh.PrintTable([]string{"node", "function", "level", "fanouts", "probability", "toggles",
		phrase.Heading("power", g.PowerUnit), phrase.Heading("slack", g.DelayUnit)}, rows)
}
