package abc

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/latches"
	"aigsh/engine/opt/scorr"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

var scleanupCmd = core.Command[core.NoOptions]{
	Name: "scleanup", Summary: "remove the latches that are constant, equal to another or unread", Hidden: true, Needs: core.Circuit,
	Details: "A network of tables stays one, and a netlist of cells stays as it is.",
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		circuit := sh.Design().Circuit()
		if _, err := sh.Netlist(); err == nil || len(circuit.Ports().Latches) == 0 {
			return nil
		}
		net, report, err := scorr.Run(ctx, convert.ToAIG(circuit), scorr.Options{LatchesOnly: true, Constraints: sh.Design().Conditions().Constraints})
		if err != nil || report.Removed == 0 {
			return err
		}
		sh.AdvanceSequentially(net, core.SequentialTerms{})
		if nodes, isLogic := circuit.(*logic.Network); isLogic {
			return sh.RunBuiltIn(ctx, fmt.Sprint("if -K ", min(max(widestNode(nodes), lut.MinInputs), lut.MaxInputs)))
		}
		return nil
	},
}

var zeroCmd = core.Command[core.NoOptions]{
	Name: "zero", Summary: "make every latch start at 0, inverting those that start at 1", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		if all := sh.Design().Circuit().Ports().Latches; countStarting(all, ports.Zero) < len(all) {
			sh.AdvanceSequentially(latches.Zero(sh.AIG()), core.SequentialTerms{ZeroInit: true})
		}
		return nil
	},
}

var undcCmd = core.Command[core.NoOptions]{
	Name: "undc", Summary: "give each latch with no reset value an input to start from", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		net := convert.ToAIG(sh.Design().Circuit())
		freed, err := latches.Free(net)
		if err != nil {
			return fmt.Errorf(`undc: %w; "init -z" starts them at 0`, err)
		}
		if freed != net {
			sh.Load(freed)
		}
		return nil
	},
}

type initOptions struct{ zero, one, any bool }

var initCmd = core.Command[initOptions]{
	Name: "init", Summary: "give all latches one reset value, which makes a new circuit", Hidden: true, Needs: core.Circuit,
	Flags: func(o *initOptions) []flag.Flag {
		return []flag.Flag{flag.Boolean(&o.zero, "z", "0"), flag.Boolean(&o.one, "o", "1"), flag.Boolean(&o.any, "d", "don't care")}
	},
	Run: func(_ context.Context, sh *core.Shell, o initOptions) error {
		value, isOne := map[initOptions]ports.Init{{zero: true}: ports.Zero, {one: true}: ports.One, {any: true}: ports.DontCare}[o]
		if !isOne {
			return errors.New("init: give one of -z, -o and -d")
		}
		return withLatches(sh, func(net *aig.Network) *aig.Network {
			boundary := net.Clone()
			for i := range boundary.Latches {
				boundary.Latches[i].Init = value
			}
			return net.WithBoundary(boundary)
		})
	},
}

var combCmd = core.Command[core.NoOptions]{
	Name: "comb", Summary: "make an input and an output of each latch", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error { return withLatches(sh, latches.Cut) },
}

// withLatches starts afresh from what restate makes of a circuit, unless that has no latches.
func withLatches(sh *core.Shell, restate func(*aig.Network) *aig.Network) error {
	if len(sh.Design().Circuit().Ports().Latches) > 0 {
		sh.Load(restate(sh.AIG()))
	}
	return nil
}

var printLatchCmd = core.Command[core.NoOptions]{
	Name: "print_latch", Summary: "count the latches by their reset values", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		all := sh.Design().Circuit().Ports().Latches
		if len(all) == 0 {
			sh.Printf("The network is combinational.\n")
			return nil
		}
		zeros, ones := countStarting(all, ports.Zero), countStarting(all, ports.One)
		sh.Printf("Total latches = %5d. Init0 = %d. Init1 = %d. InitDC = %d.\n", len(all), zeros, ones, len(all)-zeros-ones)
		return nil
	},
}

func countStarting(all []ports.Latch, value ports.Init) int {
	return lists.Count(all, func(latch ports.Latch) bool { return latch.Init == value })
}
