package shell

import (
	"context"
	"errors"
	"strings"

	"aigsh/engine/verify"
	"aigsh/shell/internal/phrase"
)

var cecCmd = command[proofOptions]{
	name:    "cec",
	summary: "prove two circuits equivalent, output by output and latch by latch",
	details: `With no file, the current circuit is checked against the one last read. The two may be
in any form. Ports and latches pair off by name, and the don't-cares of a PLA or of
.exdc are honoured. Any verdict but "Networks are equivalent" stops a script.

After scorr or clock_gate, which may change what latches hold, use dsec.`,
	example:  "gen multiplier 6; resyn2; cec",
	defaults: defaultProof,
	flags: func(o *proofOptions) []flag {
		return append(o.pairFlags(), conflictsFlag(&o.Conflicts), jsonFlag(&o.json))
	},
	run: func(ctx context.Context, sh *Shell, o proofOptions) error {
		p, err := sh.loadPair(ctx, "cec", o)
		if err != nil {
			return err
		}
		result, err := verify.Equivalent(ctx, p.circuits[0], p.circuits[1], o.Options)
		if err != nil {
			return p.explain("cec", err)
		}
		if o.json {
			err = sh.printJSON(equivalenceWording.combinational(result))
		} else {
			sh.printEquivalence(p, result)
		}
		if result.Verdict == verify.Refuted && strings.HasPrefix(result.Sink.Kind, "next state") {
			return errors.New(`cec: the networks differ in a latch; "dsec" tells whether an output can ever show it`)
		}
		return errors.Join(err, unlessProved("cec", result.Verdict))
	},
}

func (sh *Shell) printEquivalence(p pair, result verify.Result) {
	sh.printNotes(result.Notes)
	switch result.Verdict {
	case verify.Proved:
		sh.printf("Networks are equivalent.\n")
	case verify.Refuted:
		sh.printf("Networks are NOT equivalent: %s.\n", p.difference(result.Sink, result.First))
		sh.printf("Input pattern: %s\n", formatVector(result.Vector))
	default:
		sh.printf("Networks are UNDECIDED: %s left, the first being %s.\n", phrase.Counted(result.Open, "comparison"), result.Sink)
	}
}
