package shell

import (
	"context"
	"errors"
	"fmt"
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

func (p pair) difference(sink verify.Sink, first bool) string {
	return fmt.Sprintf("%s is %d in %s and %d in %s", sink, bit(first), p.names[0], bit(!first), p.names[1])
}

// unlessProved makes an error of any other verdict on equivalence.
func unlessProved(command string, verdict verify.Verdict) error {
	switch verdict {
	case verify.Refuted:
		return fmt.Errorf("%s: the networks differ", command)
	case verify.Undecided:
		return fmt.Errorf("%s: the budget ran out; raise it with -C", command)
	}
	return nil
}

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
