// Package trigger finds, proves and applies activity triggers: pairs of events
// between which a whole group of registers is idle, and so needs no clock.
//
// It follows chapter 4 of Lanik's thesis, "Power reduction in digital circuits"
// (Grenoble, 2016). Find only guesses, from a trace; Apply proves first.
package trigger

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/condition"
	"aigsh/engine/verify"
	"aigsh/internal/lists"
)

// MaxOffset is the longest offset of a trigger.
const MaxOffset = 64

// Trigger claims that the registers do not change from Offset cycles after Stop
// until Start. Start wins, and cancels a Stop that is still counting.
// If Start reads only registers, the edge that brings it about may change them too (Definition 11).
type Trigger struct {
	Registers   []string
	Start, Stop Event
	Offset      int
}

// latches counts those of the trigger's monitor.
func (t Trigger) latches() int {
	return 1 + t.Offset + lists.Count(slices.Concat(t.Start, t.Stop), func(term Term) bool { return term.Change })
}

// Check proves or refutes a trigger, for all runs from reset.
func Check(ctx context.Context, net *aig.Network, t Trigger, opt verify.Options) (verify.SequentialResult, error) {
	_, result, err := Apply(ctx, net, t, opt)
	return result, err
}

// Apply checks a trigger. If that proves it, it returns net with the monitor
// gating the registers' clock, and otherwise net itself.
func Apply(ctx context.Context, net *aig.Network, t Trigger, opt verify.Options) (*aig.Network, verify.SequentialResult, error) {
	if opt.FromReset {
		t.Start = slices.Concat(t.Start, resetOf(net, t.Start))
	}
	m, err := newMonitor(net, t)
	if err != nil {
		return net, verify.SequentialResult{}, err
	}
	prover, claim := condition.New(ctx, m.Builder), condition.Claim{Circuit: m.boundary, Sinks: m.sinks, Name: m.name("changes_while_idle"), Core: m.core()}
	stopped := m.And(m.idle, m.waking.Not())
	result, err := prover.NeverFromReset(claim, opt, stopped, m.changes())
	if err != nil || result.Verdict != verify.Proved {
		return net, result, err
	}
	if stopped != m.idle { // a gate that need not look ahead is smaller
		const conflicts = 5000
		opt.Conflicts = conflicts
		if strict, _ := prover.NeverFromReset(claim, opt, m.idle, m.changes()); strict.Verdict == verify.Proved {
			stopped = m.idle
		}
	}
	sinks := clocking.Gate(&m.boundary, m.sinks, m.latches, m.name("trigger_awake"), stopped.Not())
	return m.Finish(m.boundary, sinks), result, nil
}

// resetOf returns the inputs of the circuit's own reset that a start lacks. The gate must be open while they act.
func resetOf(net *aig.Network, start Event) (reset Event) {
	for _, l := range clocking.FindReset(net) {
		term := Term{Signal: net.Inputs[l.Node()-1], To: ^l.Mask() & 1}
		if !slices.ContainsFunc(start.parts(), func(part Event) bool { return slices.Equal(part, Event{term}) }) {
			reset = append(reset, term)
		}
	}
	return reset
}
