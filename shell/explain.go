package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/opt/search"
	"aigsh/shell/internal/measure"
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

// gateSet is the gates that a command removed, or those that it added.
type gateSet struct {
	Count   int            `json:"count"`
	Power   float64        `json:"power"`
	Hottest []view.Summary `json:"hottest"`
}

func gateSetOf(g *view.Graph, gates []int) gateSet {
	const listed = 6
	set := gateSet{Count: len(gates), Hottest: append([]view.Summary{}, g.Summaries(g.Hottest(gates, listed))...)}
	for _, gate := range gates {
		set.Power += g.Nodes[gate].Power
	}
	return set
}

func (sh *Shell) explainChange(ctx context.Context, now *view.Graph, json bool) error {
	last, ok := sh.timeline.lastPass()
	if !ok {
		return errors.New("no command has changed this circuit yet; run a pass such as rewrite, or name a node")
	}
	earlier := sh.design.WithCircuit(last.before.Circuit())
	old, err := view.Measured(ctx, earlier)
	if err != nil {
		return err
	}
	diff := view.Compare(old, now)
	removed, added := gateSetOf(old, diff.Removed), gateSetOf(now, diff.Added)
	before, after := measure.RowOf("before", earlier, true), measure.RowOf("after", sh.design, true)
	if json {
		return sh.printJSON(struct {
			Command string      `json:"command"`
			Before  statsObject `json:"before"`
			After   statsObject `json:"after"`
			Kept    int         `json:"kept"`
			Removed gateSet     `json:"removed"`
			Added   gateSet     `json:"added"`
		}{last.command, statsObject(before), statsObject(after), diff.Kept, removed, added})
	}
	if before.Form != after.Form {
		sh.printf("%s turned %s into %s, whose figures are in other units\n", last.command, before.Form.Noun(), after.Form.Noun())
		sh.printf("  before  %s\n  after   %s\n", measure.Describe(before.Figures), measure.Describe(after.Figures))
		return nil
	}
	sh.printf("%s kept %s, removed %d and added %d\n\n", last.command, phrase.Counted(diff.Kept, "gate"), removed.Count, added.Count)
	sh.printTable(measure.Group{before, after}.Table())
	sh.printGateSet("removed", removed, now.PowerUnit)
	sh.printGateSet("added", added, now.PowerUnit)
	if rest := now.Power - old.Power - (added.Power - removed.Power); math.Abs(rest) > 1e-6*old.Power {
		sh.printf("\nthe signals that stayed have other loads now, which changes the power by %s\n", phrase.Quantity(rest, now.PowerUnit))
	}
	return nil
}

func (sh *Shell) printGateSet(what string, set gateSet, unit string) {
	if set.Count == 0 {
		return
	}
	sh.printf("\n%s, with a power of %s in all; the hottest:\n", what, phrase.Quantity(set.Power, unit))
	var rows [][]string
	for _, gate := range set.Hottest {
		rows = append(rows, []string{gate.Name, phrase.Shorten(gate.Label, 50), phrase.Rate(gate.Toggles), phrase.Figure(gate.Power)})
	}
	sh.printTable([]string{"node", "function", "toggles", "power"}, rows)
}
