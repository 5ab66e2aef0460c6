package looking

import (
	"cmp"
	"context"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/opt/search"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type explainOptions struct {
	node string
	json bool
}

var explainCmd = core.Command[explainOptions]{
	Name:    "explain",
	Summary: "say what a node does and costs, or what the last command changed",
	Details: `For a node of an AIG it also lists the moves that a search could make there, with what
each would add to the whole circuit: a negative figure is a gain. apply makes a rule's move.`,
	Example: "gen and 4; set_activity x[3] 0.1; explain y; balance; explain",
	Needs:   core.Circuit,
	Flags: func(o *explainOptions) []flag.Flag {
		return []flag.Flag{flag.JSON(&o.json), flag.Argument(&o.node, "NODE", "a node or a port").Optional().Offering(signals.NodeNames)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o explainOptions) error {
		g, err := view.Measured(ctx, sh.Design())
		if err == nil && o.node == "" {
			err = explainChange(ctx, sh, g, o.json)
		} else if err == nil {
			err = explainNode(sh, g, o)
		}
		if err != nil {
			return fmt.Errorf("explain: %w", err)
		}
		return nil
	},
}

type moveObject struct {
	Kind    string `json:"kind"`
	Node    string `json:"node"`
	Formula string `json:"formula"`
	label   string
	Ands    int     `json:"ands"`
	Delay   float64 `json:"delay"`
	Power   float64 `json:"power"`
}

func explainNode(sh *core.Shell, g *view.Graph, o explainOptions) error {
	edge, err := g.Find(o.node)
	if err != nil {
		return err
	}
	node, moves := g.Summaries([]int{edge.From})[0], []moveObject{}
	net, isAIG := sh.Design().Circuit().(*aig.Network)
	if isAIG && net.IsAnd(aig.ID(edge.From)) {
		name := func(id aig.ID) string { return g.Nodes[id].Name }
		opt := search.Options{Stimulus: sh.Design().Stimulus(), Conditions: sh.Design().Conditions(), Seed: 1}
		for _, m := range search.MovesAt(net, aig.ID(edge.From), name, opt) {
			moves = append(moves, moveObject{m.Kind, name(m.Node), m.Formula, m.Equation, m.Ands, m.Delay, m.Power})
		}
	}
	readers := append([]string{}, g.Readers(edge.From)...)
	if o.json {
		return sh.PrintJSON(struct {
			view.Summary
			Readers []string     `json:"readers"`
			Moves   []moveObject `json:"moves"`
		}{node, readers, moves})
	}
	signals.Introduce(sh, g, o.node)
	if g.Nodes[edge.From].Kind.IsGate() {
		sh.Printf("%s = %s, on level %d\n", node.Name, node.Label, node.Level)
	} else {
		sh.Printf("%s comes from outside the logic\n", node.Name)
	}
	sh.Printf("  activity  1 with probability %s; %s toggles a cycle\n", phrase.Rate(node.Probability), phrase.Rate(node.Toggles))
	sh.Printf("  fanouts   %s\n", cmp.Or(phrase.Some(readers), "none"))
	sh.Printf("  power     %s, which is %s of the circuit's\n", phrase.Quantity(node.Power, g.PowerUnit), phrase.Share(node.Power, g.Power))
	slack := "a slack of " + phrase.Quantity(node.Slack, g.DelayUnit)
	if node.Slack <= 1e-9 {
		slack = "no slack: it is on a critical path"
	}
	sh.Printf("  timing    settles at %s, with %s\n", phrase.Quantity(node.Arrival, g.DelayUnit), slack)
	if isAIG && g.Nodes[edge.From].Kind.IsGate() {
		printMoves(sh, moves)
	}
	return nil
}

func printMoves(sh *core.Shell, moves []moveObject) {
	if len(moves) == 0 {
		sh.Printf("no move is open here\n")
		return
	}
	var rows [][]string
	for _, m := range moves {
		rows = append(rows, []string{m.Kind, m.Node + " = " + m.label, fmt.Sprintf("%+d", m.Ands), fmt.Sprintf("%+.1f", m.Delay), fmt.Sprintf("%+.3f", m.Power)})
	}
	sh.Printf("\n")
	sh.PrintTable([]string{"move", "new logic", "ands", "delay", "power"}, rows)
}
