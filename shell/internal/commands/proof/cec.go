package proof

import (
	"context"
	"errors"
	"strings"

	"aigsh/engine/verify"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var cecCmd = core.Command[Settings]{
	Name:    "cec",
	Summary: "prove two circuits equivalent, output by output and latch by latch",
	Details: `With no file, the current circuit is checked against the one last read. The two may be
in any form and have any clocking. Ports pair off by name, and the don't-cares of a PLA
or of .exdc are honoured. Latches pair off by name, instance or behaviour; if they do
not agree one by one, cec goes on as dsec. Any verdict but "Networks are equivalent"
stops a script.`,
	Example:  "gen multiplier 6; resyn2; cec",
	Proves:   true,
	Defaults: Defaults,
	Flags: func(o *Settings) []flag.Flag {
		return append(o.pairFlags(), ConflictsFlag(&o.Conflicts), flag.JSON(&o.JSON))
	},
	Run: func(ctx context.Context, sh *core.Shell, o Settings) error {
		p, err := loadPair(ctx, sh, "cec", o)
		if err != nil {
			return err
		}
		result, err := verify.Equivalent(ctx, p.circuits[0], p.circuits[1], o.Options)
		if err != nil {
			return p.explain("cec", err)
		}
		if o.JSON {
			err = sh.PrintJSON(equivalenceWording.combinational(result))
		} else {
			printEquivalence(sh, p, result)
		}
		if sh.Style == core.ABCStyle {
			return err
		}
		if result.Verdict == verify.Refuted && strings.HasPrefix(result.Sink.Kind, "next state") {
			return errors.New(`cec: the networks differ in a latch; "dsec" tells whether an output can ever show it`)
		}
		return errors.Join(err, unlessProved("cec", result.Verdict, result.Reason))
	},
}

func printEquivalence(sh *core.Shell, p pair, result verify.Result) {
	PrintNotes(sh, result.Notes)
	switch {
	case result.Verdict == verify.Proved:
		sh.Printf("Networks are equivalent.\n")
	case result.Counterexample != nil:
		printDifferingRun(sh, p, result.Counterexample, "")
	case result.Verdict == verify.Refuted:
		sh.Printf("%s: %s.\n", notEquivalent(sh), p.difference(result.Sink, result.First))
		sh.Printf("Input pattern: %s\n", formatVector(result.Vector))
	case result.Reason != "":
		sh.Printf("Networks are UNDECIDED: %s.\n", result.Reason)
	case result.Open == 0:
		sh.Printf("Networks are UNDECIDED: no run was found in which they differ.\n")
	default:
		sh.Printf("Networks are UNDECIDED: %s left, the first being %s.\n", phrase.Counted(result.Open, "comparison"), result.Sink)
	}
}

func notEquivalent(sh *core.Shell) string {
	if sh.Style == core.ABCStyle {
		return "Networks are NOT EQUIVALENT"
	}
	return "Networks are NOT equivalent"
}
