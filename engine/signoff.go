package engine

import (
	"cmp"
	"context"
	"errors"

	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/progress"
	"aigsh/engine/verify"
)

// SignOff is how a netlist stands against the circuit as it was read, and against its conditions.
type SignOff struct {
	Before, After Cost // Before is after a plain mapping, if that circuit had no cells

	Timed   bool // there are constraints, or a MaxDelayNS
	SlackNS float64
	Legal   bool // slews, loads and fanouts keep their limits
	Proof   verify.Verdict
	Lost    XLoss
	Generic int // registers and drivers that are no cell of the library

	Gates, Clocks int // clock gates, and the clocks of all registers
}

// Cost is the three figures of a netlist.
type Cost struct{ PowerUW, Area, DelayNS float64 }

// Passed reports whether the netlist can be handed on.
func (s SignOff) Passed() bool {
	return s.SlackNS >= 0 && s.Legal && s.Proof == verify.Proved && s.Lost.Values == 0 && s.Generic == 0
}

// SignOff checks the circuit, which must be a netlist.
func (d *Design) SignOff(ctx context.Context) (SignOff, error) {
	return d.SignOffWithin(ctx, verify.DefaultConflicts)
}

// SignOffWithin is SignOff with that budget for the proof.
func (d *Design) SignOffWithin(ctx context.Context, conflicts int) (s SignOff, err error) {
	n, isNetlist := d.circuit.(*netlist.Netlist)
	if !isNetlist {
		return s, errors.New("the circuit is not made of cells")
	}
	var proof verify.SequentialResult
	var errs [2]error
	parallel.For(len(errs), func(i int) {
		if i == 0 {
			proof, errs[i] = verify.SequentiallyEquivalent(ctx, d.original, n, verify.Options{Conflicts: conflicts})
		} else {
			s, errs[i] = d.allButProof(progress.With(ctx, nil), n)
		}
	})
	s.Proof = proof.Verdict
	return s, cmp.Or(errs[1], errs[0])
}

func (d *Design) allButProof(ctx context.Context, n *netlist.Netlist) (s SignOff, err error) {
	if s.After, err = d.MappedCost(ctx); err != nil {
		return s, err
	}
	if s.Before, err = d.WithCircuit(d.original).MappedCost(ctx); err != nil {
		return s, err
	}
	analysis := timing.Analyze(n, d.conditions.Timing(n.Library))
	s.Legal = analysis.Overload() == 0
	s.SlackNS, s.Timed = d.slack(analysis)
	for instance := range n.AllInstances() {
		if instance.Cell.Gating != nil {
			s.Gates++
		}
		if instance.Cell.IsGeneric() {
			s.Generic++
		}
	}
	s.Clocks = len(clocking.Domains(convert.ToAIG(n)).Roots)
	if !d.conditions.IgnoreX {
		s.Lost = d.LostToX()
	}
	return s, nil
}

// slack returns the worst, and whether constraints or MaxDelayNS set any limit.
func (d *Design) slack(analysis *timing.Analysis) (slackNS float64, isTimed bool) {
	switch {
	case analysis.Slacks != nil:
		return analysis.Slacks.WorstNS, true
	case d.conditions.MaxDelayNS > 0:
		return d.conditions.MaxDelayNS - analysis.DelayNS, true
	}
	return 0, false
}

// MappedCost returns the figures of the circuit if it is a netlist, and otherwise of a plain mapping of it.
func (d *Design) MappedCost(ctx context.Context) (Cost, error) {
	n, err := d.mapped(ctx)
	if err != nil {
		return Cost{}, err
	}
	power := estimate.NetlistPower(n, d.Stimulus(), d.conditions)
	return Cost{power.TotalUW, n.Area(), estimate.NetlistDelay(n, d.conditions)}, ctx.Err()
}

func (d *Design) mapped(ctx context.Context) (*netlist.Netlist, error) {
	if n, isNetlist := d.circuit.(*netlist.Netlist); isNetlist {
		return n, nil
	}
	opt := mapping.Options{Cost: estimate.Power, Library: d.library, Conditions: d.conditions, Stimulus: d.Stimulus()}
	n, _, err := mapping.Run(ctx, convert.ToAIG(d.circuit), opt)
	return n, err
}
