package shell

import (
	"context"
	"io"

	"aigsh/engine/convert"
	"aigsh/engine/format/cnf"
	"aigsh/engine/verify"
	"aigsh/internal/files"
	"aigsh/shell/internal/phrase"
)

type miterOptions struct {
	proofOptions
	combinational, eachOutput bool
}

var miterCmd = command[miterOptions]{
	name:    "miter",
	summary: "make the circuit whose output is 1 where two circuits differ",
	details: `The circuits are chosen as for cec, and the miter becomes the current circuit. Ask about
it with sat or, if it has latches, with bmc or pdr.`,
	example: "gen adder 8; resyn2; miter; sat",
	flags: func(o *miterOptions) []flag {
		return append(o.pairFlags(),
			boolean(&o.combinational, "c", "pair the latches off, and make inputs of them"),
			boolean(&o.eachOutput, "m", "an output for each comparison, in place of one for all"))
	},
	run: func(ctx context.Context, sh *Shell, o miterOptions) error {
		p, err := sh.loadPair(ctx, "miter", o.proofOptions)
		if err != nil {
			return err
		}
		net, err := verify.Miter(p.circuits[0], p.circuits[1],
			verify.MiterOptions{ByOrder: o.ByOrder, Combinational: o.combinational, EachOutput: o.eachOutput})
		if err != nil {
			return p.explain("miter", err)
		}
		sh.load(net)
		return nil
	},
}

var satCmd = command[proofOptions]{
	name:    "sat",
	aliases: []string{"dsat", "iprove"},
	summary: "find an input vector that makes an output 1",
	details: `Latches count as inputs, so they may hold a state that no run reaches; bmc and pdr
start from reset.`,
	example:  "gen and 5; sat",
	needs:    aNetwork,
	defaults: defaultProof,
	flags:    func(o *proofOptions) []flag { return []flag{conflictsFlag(&o.Conflicts), jsonFlag(&o.json)} },
	run: func(ctx context.Context, sh *Shell, o proofOptions) error {
		result, err := verify.Satisfy(ctx, sh.design.Circuit(), o.Options)
		switch {
		case err != nil:
			return err
		case o.json:
			return sh.printJSON(satWording.combinational(result))
		case result.Verdict == verify.Proved:
			sh.printf("UNSATISFIABLE: no output can be 1.\n")
		case result.Verdict == verify.Refuted:
			sh.printf("SATISFIABLE: %s can be 1.\nInput pattern: %s\n", result.Sink, formatVector(result.Vector))
		default:
			sh.printf("UNDECIDED: %s left; raise the budget with -C.\n", phrase.Counted(result.Open, "output"))
		}
		return nil
	},
}

var writeCNFCmd = command[string]{
	name:    "write_cnf",
	summary: "write the question that sat answers, for another solver",
	details: `The DIMACS formula is satisfiable just if some output can be 1. The inputs and latches
are its first variables, and comments name them.`,
	example: "gen adder 4; resyn2; miter; write_cnf miter.cnf",
	needs:   aNetwork,
	flags:   func(path *string) []flag { return []flag{fileArgument(path, "FILE", "where to write")} },
	run: func(_ context.Context, sh *Shell, path string) error {
		return files.Save(path, func(w io.Writer) error { return cnf.Write(w, convert.ToAIG(sh.design.Circuit())) })
	},
}
