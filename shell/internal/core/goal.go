package core

import (
	"slices"

	"aigsh/engine"
	"aigsh/engine/estimate"
	"aigsh/engine/netlist"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// Aim says that the running command was asked to lower a figure. A pass goes by a model of its own,
// or by other samples, so its result is kept only if the figure that the shell prints has not risen.
// The steps of a built-in script may go uphill; there, only the script's own aim counts.
func (sh *Shell) Aim(cost estimate.Cost) {
	if sh.step.flows == 0 {
		sh.step.goal = &cost
		sh.step.forPower = sh.step.forPower || cost == estimate.Power
	}
}

// AimIfPower is Aim for a pass whose other costs are no figure that the shell prints, or cannot rise.
func (sh *Shell) AimIfPower(cost estimate.Cost) {
	if cost == estimate.Power {
		sh.Aim(cost)
	}
}

// takeBackIfWorse returns to the design that a command found, if that is nearer its goal.
func (sh *Shell) takeBackIfWorse(name string, found *engine.Design, goal estimate.Cost) {
	form := measure.FormOf(sh.design.Circuit())
	if measure.FormOf(found.Circuit()) != form && !sh.InsideFlow() {
		found = sh.step.start // as it was converted
	}
	if measure.FormOf(found.Circuit()) != form || found.Circuit() == sh.design.Circuit() {
		return
	}
	figureOf := func(d *engine.Design) measure.Figure {
		return measure.Row{Form: form, Figures: sh.Figures(d, goal == estimate.Power)}.Cost(goal)
	}
	was, is := figureOf(found), figureOf(sh.design)
	if is.Value <= was.Value || !isAsFit(found, sh.design) {
		return
	}
	sh.Remarkf("%s: its result has %s %s, where the circuit has %s, so the circuit stays", name, is.Name, is, phrase.Figure(was.Value))
	sh.design = sh.design.WithCircuit(found.Circuit())
	if !sh.InsideFlow() {
		sh.step.start = found
	}
}

// isAsFit reports whether a design keeps every rule that a result keeps.
// Meeting the clock, or doing without a forbidden cell, is worth a rise.
func isAsFit(found, result *engine.Design) bool {
	old, isMapped := found.Circuit().(*netlist.Netlist)
	if !isMapped {
		return true
	}
	conditions := result.Conditions().OrDefault()
	for instance := range old.Instances() {
		if cell := result.Library().Cell(instance.Cell.Name); cell == nil || cell.IsForbidden(conditions.DontUse) {
			return false
		}
	}
	remade := result.Circuit().(*netlist.Netlist)
	was, is := estimate.NetlistTiming(old, conditions, 0), estimate.NetlistTiming(remade, conditions, 0)
	isLater := conditions.MaxDelayNS > 0 && was.DelayNS > max(is.DelayNS, conditions.MaxDelayNS)
	if was.Constrained {
		isLater = was.SlackNS < min(0, is.SlackNS) || was.TotalSlackNS < is.TotalSlackNS
	}
	return old.Library == remade.Library && !isLater && len(was.Violations) <= len(is.Violations)
}

// WarnIfLate says what a pass has left unmet of the design's constraints, and reports whether there are any that time it.
func (sh *Shell) WarnIfLate(remedy string) (constrained bool) {
	net, isMapped := sh.design.Circuit().(*netlist.Netlist)
	if !isMapped || sh.design.Conditions().Constraints == nil {
		return false
	}
	t := estimate.NetlistTiming(net, sh.design.Conditions(), 0)
	if t.SlackNS < 0 {
		late := slices.DeleteFunc(t.Slacks, func(end estimate.EndSlack) bool { return end.SlackNS >= 0 })
		sh.Warnf("timing is not met: the worst slack is %s ns, at %s, and the sum is %s ns over %s; %s",
			phrase.Figure(t.SlackNS), late[0].Endpoint, phrase.Figure(t.TotalSlackNS), phrase.Counted(len(late), "endpoint"), remedy)
	}
	if !t.Legal {
		first := t.Violations[0]
		sh.Warnf("%s on slew, load or fanout still passed, such as %s on net %s; print_timing lists them", phrase.Counted(len(t.Violations), "limit"), first.Rule, first.Net)
	}
	return t.Constrained
}
