package looking

import (
	"context"
	"errors"
	"math"

	"aigsh/engine"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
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
	set.Power = lists.Sum(gates, func(gate int) float64 { return g.Nodes[gate].Power })
	return set
}

func explainChange(ctx context.Context, sh *core.Shell, now *view.Graph, json bool) error {
	last, err := lastChange(ctx, sh, now)
	if err != nil {
		return err
	}
	removed, added := gateSetOf(last.old, last.Removed), gateSetOf(now, last.Added)
	before, after := measure.RowOf("before", last.earlier, true), measure.RowOf("after", sh.Design(), true)
	if json {
		return sh.PrintJSON(struct {
			Command string      `json:"command"`
			Before  measure.Row `json:"before"`
			After   measure.Row `json:"after"`
			Kept    int         `json:"kept"`
			Removed gateSet     `json:"removed"`
			Added   gateSet     `json:"added"`
		}{last.command, before, after, last.Kept, removed, added})
	}
	if before.Form != after.Form {
		sh.Printf("%s turned %s into %s, whose figures are in other units\n", last.command, before.Form.Noun(), after.Form.Noun())
		sh.Printf("  before  %s\n  after   %s\n", measure.Describe(before.Figures), measure.Describe(after.Figures))
		return nil
	}
	sh.Printf("%s kept %s, removed %d and added %d\n\n", last.command, phrase.Counted(last.Kept, "gate"), removed.Count, added.Count)
	sh.PrintTable(measure.Group{before, after}.Table())
	printGateSet(sh, "removed", removed, now.PowerUnit)
	printGateSet(sh, "added", added, now.PowerUnit)
	if rest := now.Power - last.old.Power - (added.Power - removed.Power); math.Abs(rest) > 1e-6*last.old.Power {
		sh.Printf("\nnew loads on the signals that stayed change the power by %s\n", phrase.Quantity(rest, now.PowerUnit))
	}
	return nil
}

func printGateSet(sh *core.Shell, what string, set gateSet, unit string) {
	if set.Count == 0 {
		return
	}
	sh.Printf("\n%s, with a power of %s in all; the hottest:\n", what, phrase.Quantity(set.Power, unit))
	var rows [][]string
	for _, gate := range set.Hottest {
		rows = append(rows, []string{gate.Name, phrase.Shorten(gate.Label, longestFunction), phrase.Rate(gate.Toggles), phrase.Figure(gate.Power)})
	}
	sh.PrintTable([]string{"node", "function", "toggles", "power"}, rows)
}

// A comparison is the circuit before its last pass, beside the present one.
type comparison struct {
	*view.Diff
	command string
	earlier *engine.Design // in the present setting
	old     *view.Graph
}

// lastChange compares the circuit, whose view is now, with what the last pass made it from.
func lastChange(ctx context.Context, sh *core.Shell, now *view.Graph) (c comparison, err error) {
	passes := sh.Timeline.Passes()
	if len(passes) == 0 {
		return c, errors.New("no command has changed this circuit yet; run a pass such as rewrite first")
	}
	last := passes[len(passes)-1]
	c.command, c.earlier = last.Command, sh.Design().WithCircuit(last.Before.Circuit())
	c.old, err = view.Measured(ctx, c.earlier)
	if err != nil {
		return c, err
	}
	c.Diff = view.Compare(c.old, now)
	if measure.FormOf(c.earlier.Circuit()) == measure.FormOf(sh.Design().Circuit()) {
		c.Rename(c.old, now)
	}
	return c, nil
}
