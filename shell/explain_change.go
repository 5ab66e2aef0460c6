package shell

import (
	"context"
	"math"

	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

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
	last, err := sh.lastChange(ctx, now)
	if err != nil {
		return err
	}
	removed, added := gateSetOf(last.old, last.Removed), gateSetOf(now, last.Added)
	before, after := measure.RowOf("before", last.earlier, true), measure.RowOf("after", sh.design, true)
	if json {
		return sh.printJSON(struct {
			Command string      `json:"command"`
			Before  statsObject `json:"before"`
			After   statsObject `json:"after"`
			Kept    int         `json:"kept"`
			Removed gateSet     `json:"removed"`
			Added   gateSet     `json:"added"`
		}{last.command, statsObject(before), statsObject(after), last.Kept, removed, added})
	}
	if before.Form != after.Form {
		sh.printf("%s turned %s into %s, whose figures are in other units\n", last.command, before.Form.Noun(), after.Form.Noun())
		sh.printf("  before  %s\n  after   %s\n", measure.Describe(before.Figures), measure.Describe(after.Figures))
		return nil
	}
	sh.printf("%s kept %s, removed %d and added %d\n\n", last.command, phrase.Counted(last.Kept, "gate"), removed.Count, added.Count)
	sh.printTable(measure.Group{before, after}.Table())
	sh.printGateSet("removed", removed, now.PowerUnit)
	sh.printGateSet("added", added, now.PowerUnit)
	if rest := now.Power - last.old.Power - (added.Power - removed.Power); math.Abs(rest) > 1e-6*last.old.Power {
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
