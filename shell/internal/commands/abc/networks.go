package abc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/dress"
	"aigsh/shell/internal/commands/circuits"
	"aigsh/shell/internal/commands/netlists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var fraigStoreCmd = core.Command[core.NoOptions]{
	Name: "fraig_store", Summary: "keep this version of the circuit for fraig_restore", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		circuit := sh.Design().Circuit()
		if len(sh.ABC.Stored) > 0 && !haveSamePorts(sh.ABC.Stored[0], circuit) {
			return errors.New("fraig_store: the versions kept so far have other ports or latches; fraig_clean forgets them")
		}
		sh.ABC.Stored = append(slices.Clip(sh.ABC.Stored), convert.ToAIG(circuit))
		return nil
	},
}

var fraigRestoreCmd = core.Command[core.NoOptions]{
	Name: "fraig_restore", Summary: "merge the versions kept into one AIG with choices, and forget them", Hidden: true, Needs: core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		versions := slices.Clone(sh.ABC.Stored)
		if len(versions) == 0 || !haveSamePorts(versions[0], sh.Design().Circuit()) {
			return errors.New("fraig_restore: no version of this circuit is kept; use fraig_store first")
		}
		slices.Reverse(versions) // the last is the most optimized
		netlists.AdvanceToChoices(sh, mapping.MergeChoices(ctx, versions...))
		sh.ABC.Stored = nil
		return ctx.Err()
	},
}

var fraigCleanCmd = core.Command[core.NoOptions]{
	Name: "fraig_clean", Summary: "forget the versions that fraig_store has kept", Hidden: true,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		sh.ABC.Stored = nil
		return nil
	},
}

var logicCmd = core.Command[core.NoOptions]{
	Name: "logic", Summary: "turn the circuit into a logic network", Hidden: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		if _, isLogic := sh.Design().Circuit().(*logic.Network); !isLogic {
			sh.Advance(convert.ToLogic(sh.Design().Circuit()))
		}
		return nil
	},
}

type renodeOptions struct {
	inputs int
	byArea bool
}

var renodeCmd = core.Command[renodeOptions]{
	Name: "renode", Summary: "gather the ANDs into larger nodes of few literals", Hidden: true, Needs: core.Circuit,
	Defaults: renodeOptions{inputs: lut.MaxInputs},
	Flags: func(o *renodeOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.inputs, "K", "the most fanins of a node; none gets more than 6").Within(lut.MinInputs, 16),
			flag.Boolean(&o.byArea, "a", "whatever the depth"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o renodeOptions) error {
		net := sh.AIG()
		how := lut.Options{Inputs: min(o.inputs, lut.MaxInputs), KeepDepth: !o.byArea, MaxDelay: float64(net.Depth())}
		nodes, _, err := lut.Renode(ctx, net, how)
		sh.Advance(nodes)
		return err
	},
}

var lutpackCmd = core.Command[int]{
	Name: "lutpack", Summary: "map a network of tables anew, and keep the result if it has fewer", Hidden: true, Needs: core.Circuit,
	Flags: func(levels *int) []flag.Flag {
		return []flag.Flag{flag.Integer(levels, "L", "the levels that it may add").Within(0, 1000)}
	},
	Run: func(ctx context.Context, sh *core.Shell, levels int) error {
		old, isLogic := sh.Design().Circuit().(*logic.Network)
		if !isLogic || widestNode(old) > lut.MaxInputs {
			return sh.RunBuiltIn(ctx, "if -K 6")
		}
		depth := old.Depth() + levels
		choices := mapping.FindChoices(ctx, convert.ToAIG(old))
		packed, report, err := lut.Run(ctx, choices.Network, lut.Options{
			Inputs: max(widestNode(old), lut.MinInputs), Cost: estimate.Delay, MaxDelay: float64(depth), Alternatives: choices.Alternatives,
		})
		if err == nil && report.Depth <= depth && report.Tables < len(old.Nodes) {
			sh.Advance(packed)
		}
		return err
	},
}

func widestNode(net *logic.Network) (fanins int) {
	for _, node := range net.Nodes {
		fanins = max(fanins, len(node.Fanins))
	}
	return fanins
}

var dressCmd = core.Command[string]{
	Name: "dress", Summary: "give nodes and nets the names of the equal ones in a file", Hidden: true, Needs: core.Circuit,
	Flags: func(path *string) []flag.Flag {
		return []flag.Flag{flag.FileArgument(path, "FILE", "the circuit with the names; by default the one last read").Optional()}
	},
	Run: func(ctx context.Context, sh *core.Shell, path string) (err error) {
		model := sh.Design().Original()
		if path != "" {
			if model, err = circuits.Read(ctx, sh, path, format.Auto); err != nil {
				return err
			}
		}
		dressed, report, err := dress.Run(ctx, sh.Design().Circuit(), model)
		if err != nil {
			return err
		}
		sh.AdvanceUnmended(dressed)
		sh.Summarize("dress: named " + phrase.Counted(report.Named, "signal"))
		return nil
	},
}

var moveNamesCmd = core.Command[string]{
	Name: "move_names", Summary: "check that the ports still have the names of a file, since no command loses them", Hidden: true, Needs: core.Circuit,
	Flags: func(path *string) []flag.Flag {
		return []flag.Flag{flag.FileArgument(path, "FILE", "the circuit with the names").Optional()}
	},
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		if path == "" {
			return nil
		}
		model, err := circuits.Read(ctx, sh, path, format.Auto)
		if err != nil {
			return err
		}
		if a, b := model.Ports(), sh.Design().Circuit().Ports(); !slices.Equal(a.Inputs, b.Inputs) || !slices.Equal(a.Outputs, b.Outputs) {
			return fmt.Errorf(`move_names: %s has other names, and ports are not renamed; "cec -n" compares by order`, path)
		}
		return nil
	},
}

var emptyCmd = core.Command[core.NoOptions]{
	Name: "empty", Summary: "forget the circuit, and keep the library and the conditions", Hidden: true, Essential: true,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		conditions := sh.Design().Conditions()
		conditions.Constraints, conditions.Wires, conditions.CycleNS = nil, nil, 0
		d := engine.New().WithConditions(conditions)
		if lib := sh.Design().Library(); lib != nil {
			d = d.WithLibrary(lib)
		}
		sh.Restart(d)
		sh.ABC = core.ABCState{Tables: sh.ABC.Tables}
		return nil
	},
}
