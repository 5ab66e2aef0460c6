package shell

import (
	"context"

	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/shell/internal/phrase"
)

const defaultBMCFrames = 100

var bmcCmd = command[proofOptions]{
	name:    "bmc",
	aliases: []string{"bmc3"},
	summary: "look for the shortest run from reset that makes an output 1",
	details: `Bounded model checking unrolls the circuit one clock cycle, or frame, at a time. A run
that it finds is replayed by simulation before it is reported. Finding none proves
nothing about later frames; pdr does.`,
	example:  "gen counter 4; bmc -F 10",
	needs:    aNetwork,
	defaults: proofOptions{Options: verify.Options{Conflicts: verify.DefaultConflicts, Frames: defaultBMCFrames}},
	flags:    (*proofOptions).propertyFlags,
	run: func(ctx context.Context, sh *Shell, o proofOptions) error {
		return sh.checkProperty(ctx, "bmc", o, verify.BMC, "No output asserted in %s.\n")
	},
}

var pdrCmd = command[proofOptions]{
	name:    "pdr",
	summary: "prove that no output is ever 1, or find a run in which one is",
	details: `Property-directed reachability (IC3) learns an invariant that holds at reset, is kept by
every cycle and excludes every failure. A fresh solver checks those three facts before
the property is called proved, and a counter-example is replayed by simulation.`,
	example:  "gen counter 4; resyn2; miter; pdr",
	needs:    aNetwork,
	defaults: defaultProof,
	flags:    (*proofOptions).propertyFlags,
	run: func(ctx context.Context, sh *Shell, o proofOptions) error {
		return sh.checkProperty(ctx, "pdr", o, verify.PDR, "Property UNDECIDED: no output asserted in %s.\n")
	},
}

func (o *proofOptions) propertyFlags() []flag {
	return append([]flag{integer(&o.Frames, "F", "the most frames to look ahead; 0 for no limit")}, o.sequentialFlags()...)
}

type modelChecker func(context.Context, ports.Circuit, verify.Options) (verify.SequentialResult, error)

// checkProperty runs a model checker. The format undecided gets the frames that it cleared.
func (sh *Shell) checkProperty(ctx context.Context, command string, o proofOptions, check modelChecker, undecided string) (err error) {
	if o.Assume, err = sh.loadAssumption(ctx, o.assume); err != nil {
		return err
	}
	circuit := sh.design.Circuit()
	result, err := check(ctx, circuit, o.Options)
	if err != nil && ctx.Err() == nil {
		return explainProof(command, err)
	}
	if err := sh.saveCounterexample(o.vcdOut, result.Counterexample, circuit); err != nil {
		return err
	}
	if o.json {
		return sh.printJSON(propertyWording.sequential(result))
	}
	sh.printNotes(result.Notes)
	switch c := result.Counterexample; {
	case result.Verdict == verify.Refuted:
		sh.printf("Output %s of miter %q was asserted in frame %d.\n", c.Sink.Name, circuit.Ports().Name, lastFrame(c))
		sh.printCounterexample(c, o.vcdOut)
	case result.Verdict == verify.Undecided:
		sh.printf(undecided, phrase.Counted(result.Depth, "frame"))
	case result.Lemmas > 0:
		sh.printf("Property proved. The invariant of %s was checked again.\n", phrase.Counted(result.Lemmas, "clause"))
	default:
		sh.printf("Property proved.\n")
	}
	return err
}
