package sis

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"aigsh/engine/aig"
	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type printLogicOptions struct {
	nodes []string
	most  int
	json  bool
}

func (o *printLogicOptions) flags() []flag.Flag {
	return []flag.Flag{flag.JSON(&o.json), signals.NodesArgument(&o.nodes, "the nodes or outputs to show; all by default")}
}

// sums is the circuit as a logic network, and the nodes that the user picked of it.
type sums struct {
	*logic.Network
	graph  *view.Graph
	picked []logic.Signal
}

func (s sums) name(signal logic.Signal) string { return s.graph.Nodes[signal].Name }

func pickSums(sh *core.Shell, command string, names []string) (sums, error) {
	if areAll(names) {
		names = nil
	}
	net, picked, err := view.Of(sh.Design()).SumNodes(names)
	if err != nil {
		return sums{}, fmt.Errorf("%s: %w", command, err)
	}
	for i := 0; len(names) == 0 && i < len(net.Nodes); i++ {
		picked = append(picked, net.NodeSignal(i))
	}
	g := view.Of(sh.Design().WithCircuit(net))
	if _, isAIG := sh.Design().Circuit().(*aig.Network); isAIG {
		for i, node := range view.Of(sh.Design()).Nodes[1:] {
			g.Nodes[i].Name = node.Name
		}
	}
	for _, sink := range slices.Backward(g.Sinks) { // an AIG has no number for the inverter in front of a sink
		if node := net.Driver(logic.Signal(sink.From)); node != nil && node.Name == "" && len(node.Fanins) < 2 {
			g.Nodes[sink.From].Name = sink.Name
		}
	}
	return sums{net, g, picked}, nil
}

func isMapped(sh *core.Shell) bool { return measure.FormOf(sh.Design().Circuit()) == measure.Mapped }

type equation struct {
	Name     string `json:"name"`
	Function string `json:"function"`
	Literals int    `json:"literals"`
}

// pickEquations writes the named nodes, or all, and returns the view whose names it uses.
func pickEquations(sh *core.Shell, command string, names []string, factored bool) (*view.Graph, []equation, error) {
	if isMapped(sh) {
		return cellEquations(sh, command, names)
	}
	s, err := pickSums(sh, command, names)
	return s.graph, lists.Map(s.picked, func(node logic.Signal) equation {
		text, literals := multilevel.Equation(s.Driver(node), s.name, factored)
		return equation{s.name(node), text, literals}
	}), err
}

func cellEquations(sh *core.Shell, command string, names []string) (*view.Graph, []equation, error) {
	g := view.Of(sh.Design())
	nodes := g.Gates()
	if !areAll(names) {
		nodes = nil
		for _, name := range names {
			edge, err := g.Find(name)
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %w", command, err)
			}
			if !g.Nodes[edge.From].Kind.IsGate() {
				return nil, nil, fmt.Errorf("%s: no logic drives %s; name a node, which print lists", command, name)
			}
			nodes = append(nodes, edge.From)
		}
	}
	return g, lists.Map(nodes, func(node int) equation {
		text, literals := g.CellEquation(node)
		return equation{g.Nodes[node].Name, text, literals}
	}), nil
}

var (
	printCmd       = equations("print", "p", "print each node as a sum of products", false)
	printFactorCmd = equations("print_factor", "pf", "print each node in factored form, and count the literals", true)
)

func equations(name, alias, summary string, factored bool) core.Declaration {
	return core.Command[printLogicOptions]{
		Name: name, Aliases: []string{alias}, Summary: summary, Needs: core.Circuit, Flags: (*printLogicOptions).flags,
		Details: "A blank is AND, + is OR, and a' is the complement of a. A cell shows in factored form.",
		Example: "gen adder 1; collapse; " + name,
		Run: func(_ context.Context, sh *core.Shell, o printLogicOptions) error {
			g, picked, err := pickEquations(sh, name, o.nodes, factored)
			if err != nil {
				return err
			}
			all := struct {
				Nodes    []equation        `json:"nodes"`
				Literals int               `json:"literals"`
				Sinks    map[string]string `json:"sinks"` // those that read a node of another name
			}{picked, lists.Sum(picked, func(e equation) int { return e.Literals }), map[string]string{}}
			renamed := lists.Filter(g.Sinks, func(sink view.Sink) bool {
				return sink.Name != g.EdgeName(sink.Edge) && (areAll(o.nodes) || slices.Contains(o.nodes, sink.Name))
			})
			for _, sink := range renamed {
				all.Sinks[sink.Name] = g.EdgeName(sink.Edge)
			}
			if o.json {
				return sh.PrintJSON(all)
			}
			for _, e := range all.Nodes {
				sh.Printf("%s = %s\n", e.Name, e.Function)
			}
			for _, sink := range renamed {
				sh.Printf("%s = %s\n", sink.Name, all.Sinks[sink.Name])
			}
			sh.Printf("%s\n", phrase.Counted(all.Literals, "literal"))
			return nil
		},
	}
}

var printKernelCmd = core.Command[printLogicOptions]{
	Name:    "print_kernel",
	Aliases: []string{"pk"},
	Summary: "list the kernels of nodes, with their co-kernels and what they would save",
	Details: `A kernel is what is left of a sum when it is divided by a cube, its co-kernel, if no
literal is then common to all terms. The values are the literals and the power that the
whole network would save if the kernel became a node. Power counts the toggles at the
inputs and at the output of each cube.`,
	Example:  "gen adder 1; collapse; print_kernel",
	Needs:    core.Circuit,
	Defaults: printLogicOptions{most: 50},
	Flags: func(o *printLogicOptions) []flag.Flag {
		return append([]flag.Flag{flag.Integer(&o.most, "n", "the most kernels of one node").Within(1, 1<<20)}, o.flags()...)
	},
	Run: func(ctx context.Context, sh *core.Shell, o printLogicOptions) error {
		type kernel struct {
			Node     string  `json:"node"`
			Kernel   string  `json:"kernel"`
			CoKernel string  `json:"cokernel"`
			Area     int     `json:"area"`
			Power    float64 `json:"power"`
		}
		var s sums
		var found []multilevel.Kernel
		var err error
		if !isMapped(sh) { // cells convert to single cubes
			s, err = pickSums(sh, "print_kernel", o.nodes)
		}
		if s.Network != nil {
			found, err = multilevel.Kernels(ctx, s.Network, s.picked, o.most, s.name, sh.Design().Stimulus())
		}
		if err != nil {
			return err
		}
		kernels, rows := []kernel{}, [][]string{}
		for _, k := range found {
			kernels = append(kernels, kernel{s.name(k.Node), k.Kernel, k.CoKernel, k.Literals, k.Power})
			rows = append(rows, []string{s.name(k.Node), k.CoKernel, k.Kernel, strconv.Itoa(k.Literals), fmt.Sprintf("%.2f", k.Power)})
		}
		switch {
		case o.json:
			return sh.PrintJSON(map[string][]kernel{"kernels": kernels})
		case len(rows) == 0:
			sh.Printf("no kernels: every node is a single cube; collapse or eliminate makes larger ones\n")
		default:
			sh.PrintTable([]string{"node", "co-kernel", "kernel", "area value", "power value"}, rows)
		}
		return nil
	},
}
