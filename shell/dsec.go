package shell

import (
	"context"
	"errors"

	"aigsh/engine/verify"
	"aigsh/shell/internal/phrase"
)

var dsecCmd = command[proofOptions]{
	name:    "dsec",
	summary: "prove that two circuits give the same outputs in every cycle from reset",
	details: `The circuits are chosen as for cec, but their latches need not pair off. Simulation,
induction over equal signals, BMC and PDR are tried in turn. A latch with no reset value
may start with any, the same as its namesake in the other circuit. Any verdict but
"Networks are equivalent" stops a script.`,
	example:  "gen accumulator 6; resyn2; scorr; dsec",
	defaults: defaultProof,
	flags:    func(o *proofOptions) []flag { return append(o.pairFlags(), o.sequentialFlags()...) },
	run: func(ctx context.Context, sh *Shell, o proofOptions) error {
		p, err := sh.loadPair(ctx, "dsec", o)
		if err != nil {
			return err
		}
		if o.Assume, err = sh.loadAssumption(ctx, o.assume); err != nil {
			return err
		}
		result, err := verify.SequentiallyEquivalent(ctx, p.circuits[0], p.circuits[1], o.Options)
		if err != nil {
			return p.explain("dsec", err)
		}
		if err := sh.saveCounterexample(o.vcdOut, result.Counterexample, p.circuits[0]); err != nil {
			return err
		}
		if o.json {
			err = sh.printJSON(equivalenceWording.sequential(result))
		} else {
			sh.printSequentialEquivalence(p, result, o.vcdOut)
		}
		return errors.Join(err, unlessProved("dsec", result.Verdict))
	},
}

func (sh *Shell) printSequentialEquivalence(p pair, result verify.SequentialResult, vcdPath string) {
	sh.printNotes(result.Notes)
	switch c := result.Counterexample; result.Verdict {
	case verify.Proved:
		sh.printf("Networks are equivalent.\n")
	case verify.Refuted:
		sh.printf("Networks are NOT equivalent: in frame %d, %s.\n", lastFrame(c), p.difference(c.Sink, c.First))
		sh.printCounterexample(c, vcdPath)
	default:
		sh.printf("Networks are UNDECIDED: they agree for %s.\n", phrase.Counted(result.Depth, "frame"))
	}
}
