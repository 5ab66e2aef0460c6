package shell

import (
	"cmp"
	"context"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/opt/search"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

type explainOptions struct {
	node string
	json bool
}

var explainCmd = command[explainOptions]{
	name:    "explain",
	summary: "say what a node does and costs, or what the last command changed",
	details: `For a node of an AIG it also lists the moves that a search could make there, with what
each would add to the whole circuit: a negative figure is a gain. apply makes a rule's move.`,
	example: "gen and 4; set_activity x[3] 0.1; explain y; balance; explain",
	needs:   aNetwork,
	flags: func(o *explainOptions) []flag {
		return []flag{jsonFlag(&o.json), argument(&o.node, "NODE", "a node or a port").optional().offering((*Shell).nodeNames)}
	},
	run: func(ctx context.Context, sh *Shell, o explainOptions) error {
		g, err := view.Measured(ctx, sh.design)
		if err == nil && o.node == "" {
			err = sh.explainChange(ctx, g, o.json)
		} else if err == nil {
			err = sh.explainNode(g, o)
		}
		if err != nil {
			return fmt.Errorf("explain: %w", err)
		}
		return nil
	},
}

type moveObject struct {
	Kind    string  `json:"kind"`
	Node    string  `json:"node"`
	Formula string  `json:"formula"`
	Ands    int     `json:"ands"`
	Delay   float64 `json:"delay"`
	Power   float64 `json:"power"`
}

func (sh *Shell) explainNode(g *view.Graph, o explainOptions) error {
	edge, err := g.Find(o.node)
	if err != nil {
		return err
	}
	node, moves := g.Summaries([]int{edge.From})[0], []moveObject{}
	net, isAIG := sh.design.Circuit().(*aig.Network)
	if isAIG && net.IsAnd(aig.ID(edge.From)) {
		name := func(id aig.ID) string { return g.Nodes[id].Name }
		opt := search.Options{Stimulus: sh.design.Stimulus(), Conditions: sh.design.Conditions(), Seed: 1}
		for _, m := range search.MovesAt(net, aig.ID(edge.From), name, opt) {
			moves = append(moves, moveObject{m.Kind, name(m.Node), m.Formula, m.Ands, m.Delay, m.Power})
		}
	}
	readers := append([]string{}, g.Readers(edge.From)...)
	if o.json {
		return sh.printJSON(struct {
			view.Summary
			Readers []string     `json:"readers"`
			Moves   []moveObject `json:"moves"`
		}{node, readers, moves})
	}
	if o.node != g.EdgeName(edge) {
		sh.printf("%s is %s\n", o.node, g.EdgeName(edge))
	}
	if g.Nodes[edge.From].Kind.IsGate() {
		sh.printf("%s = %s, on level %d\n", node.Name, node.Label, node.Level)
	} else {
		sh.printf("%s comes from outside the logic\n", node.Name)
	}
	sh.printf("  activity  1 with probability %s; %s toggles a cycle\n", phrase.Rate(node.Probability), phrase.Rate(node.Toggles))
	sh.printf("  fanouts   %s\n", cmp.Or(phrase.Some(readers), "none"))
	sh.printf("  power     %s, which is %s of the circuit's\n", phrase.Quantity(node.Power, g.PowerUnit), phrase.Share(node.Power, g.Power))
	slack := "a slack of " + phrase.Quantity(node.Slack, g.DelayUnit)
	if node.Slack <= 1e-9 {
		slack = "no slack: it is on a critical path"
	}
	sh.printf("  timing    settles at %s, with %s\n", phrase.Quantity(node.Arrival, g.DelayUnit), slack)
	if isAIG && g.Nodes[edge.From].Kind.IsGate() {
		sh.printMoves(moves)
	}
	return nil
}

func (sh *Shell) printMoves(moves []moveObject) {
	if len(moves) == 0 {
		sh.printf("no move is open here\n")
		return
	}
	var rows [][]string
	for _, m := range moves {
		rows = append(rows, []string{m.Kind, m.Node + " = " + m.Formula, fmt.Sprintf("%+d", m.Ands), fmt.Sprintf("%+.1f", m.Delay), fmt.Sprintf("%+.3f", m.Power)})
	}
	sh.printf("\n")
	sh.printTable([]string{"move", "new logic", "ands", "delay", "power"}, rows)
}
