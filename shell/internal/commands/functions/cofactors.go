package functions

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type cofactors struct {
	Name       string `json:"name"`
	Input      string `json:"input"`
	Low        string `json:"negative"`
	High       string `json:"positive"`
	Difference string `json:"difference"`
	Consensus  string `json:"consensus"`
	Smoothing  string `json:"smoothing"`
}

func (c cofactors) row() []string {
	return []string{
		c.Name + ", by " + c.Input,
		"  at 0        " + c.Low, "  at 1        " + c.High,
		"  difference  " + c.Difference, "  consensus   " + c.Consensus, "  smoothing   " + c.Smoothing,
	}
}

type cofactorOptions struct {
	selection
	input string
}

var printCofactorsCmd = core.Command[cofactorOptions]{
	Name:    "print_cof",
	Summary: "print the cofactors of each output by one input, and what follows from them",
	Details: `The cofactors are the function with the input at 0 and at 1. Their XOR is the Boolean
difference, which is 1 where the input matters. Their AND is the consensus, "for all",
and their OR is the smoothing, "there exists".`,
	Example: "gen adder 2; print_cof a[1] s[2]",
	Needs:   core.Circuit,
	Flags: func(o *cofactorOptions) []flag.Flag {
		return append([]flag.Flag{flag.Argument(&o.input, "INPUT", "an input or a latch").Offering(signals.InputNames)}, o.flags()...)
	},
	Run: func(ctx context.Context, sh *core.Shell, o cofactorOptions) error {
		if sources := sh.Design().Circuit().Ports().SourceNames(); !slices.Contains(sources, o.input) {
			return fmt.Errorf("print_cof: no input or latch is called %q; %s", o.input, phrase.DidYouMean(o.input, sources, "print_io lists them"))
		}
		return survey(ctx, sh, "print_cof", o.selection, nil, func(s subject) (cofactors, error) {
			c, err := s.Cofactors(logic.Signal(slices.Index(s.net.Inputs, o.input)))
			text := func(node logic.Node) string {
				equation, _ := multilevel.Equation(&node, s.input, true)
				return equation
			}
			return cofactors{s.name, o.input, text(c.Low), text(c.High), text(c.Difference), text(c.Consensus), text(c.Smoothing)}, err
		})
	},
}

type cofOptions struct {
	node  string
	value int
}

var cofCmd = core.Command[cofOptions]{
	Name:    "cof",
	Summary: "replace an input or a node by a constant",
	Details: `The result is a new circuit, with the same ports, and cec compares later versions with it.
undo brings the old one back.`,
	Example: "gen adder 2; collapse; cof a[0] 0; print",
	Needs:   core.Circuit,
	Flags: func(o *cofOptions) []flag.Flag {
		return []flag.Flag{
			flag.Argument(&o.node, "NODE", "an input, a latch or a node").Offering(signals.NodeNames),
			flag.Choice(&o.value, "VALUE", "the constant", 0, 1).Positional(),
		}
	},
	Essential: true,
	Run: func(ctx context.Context, sh *core.Shell, o cofOptions) error {
		net, fixed, err := view.Of(sh.Design()).Sums([]string{o.node})
		if err != nil {
			return fmt.Errorf("cof: %w", err)
		}
		net, err = multilevel.Cofactor(ctx, net, fixed[0], o.value == 1)
		if err != nil {
			return err
		}
		if _, isLogic := sh.Design().Circuit().(*logic.Network); isLogic {
			sh.Load(net)
		} else {
			sh.Load(convert.ToAIG(net))
		}
		sh.Remarkf("cof: %s is %d now", o.node, o.value)
		return nil
	},
}
