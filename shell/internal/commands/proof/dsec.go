package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/verify"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var dsecCmd = core.Command[Settings]{
	Name:    "dsec",
	Summary: "prove that two circuits give the same outputs in every run from reset",
	Details: `The circuits are chosen as for cec, but their latches need not pair off. Simulation,
induction over equal signals, BMC and PDR are tried in turn. A latch with no reset value
may start with any, the same as its partner in the other circuit. With a reset sequence,
as in "dsec -reset rst_n=0 -cycles 3", the circuits need agree only after it. Any verdict
but "Networks are equivalent" stops a script.`,
	Example:  "gen accumulator 6; resyn2; scorr; dsec",
	Proves:   true,
	Defaults: Defaults,
	Flags: func(o *Settings) []flag.Flag {
		return slices.Concat(o.pairFlags(), o.reset.flags(), o.sequentialFlags())
	},
	Run: func(ctx context.Context, sh *core.Shell, o Settings) error {
		p, err := loadPair(ctx, sh, "dsec", o)
		if err != nil {
			return err
		}
		if o.Assume, err = LoadAssumption(ctx, sh, o.AssumePath); err != nil {
			return err
		}
		if o.Reset, err = o.reset.load(ctx); err != nil {
			return fmt.Errorf("dsec: %w", err)
		}
		result, err := verify.SequentiallyEquivalent(ctx, p.circuits[0], p.circuits[1], o.Options)
		if err != nil {
			return p.explain("dsec", err)
		}
		if err := SaveCounterexample(sh, o.VCDOut, result.Counterexample, p.circuits[0]); err != nil {
			return err
		}
		if o.JSON {
			err = sh.PrintJSON(equivalenceWording.Sequential(result))
		} else {
			printSequentialEquivalence(sh, p, result, o.VCDOut)
		}
		if sh.Style == core.ABCStyle {
			return err
		}
		return errors.Join(err, unlessProved("dsec", result.Verdict, result.Reason))
	},
}

func printSequentialEquivalence(sh *core.Shell, p pair, result verify.SequentialResult, vcdPath string) {
	PrintNotes(sh, result.Notes)
	switch {
	case result.Verdict == verify.Proved:
		sh.Printf("Networks are equivalent.\n")
	case result.Verdict == verify.Refuted:
		printDifferingRun(sh, p, result.Counterexample, vcdPath)
	case result.Reason != "":
		sh.Printf("Networks are UNDECIDED: %s.\n", result.Reason)
	default:
		sh.Printf("Networks are UNDECIDED: they agree for %s.\n", phrase.Counted(result.Depth, "frame"))
	}
}

func printDifferingRun(sh *core.Shell, p pair, c *verify.Counterexample, vcdPath string) {
	sh.Printf("%s: in frame %d, %s.\n", notEquivalent(sh), LastFrame(c), p.difference(c.Sink, c.First))
	PrintCounterexample(sh, c, vcdPath)
}
