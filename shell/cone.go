package shell

import (
	"context"
	"errors"
	"fmt"

	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

type coneOptions struct {
	nodes     []string
	output    string
	allInputs bool
}

var coneCmd = command[coneOptions]{
	name:    "cone",
	summary: "keep only the logic of some outputs or nodes",
	details: `The result is a new combinational AIG: latches that the logic reads become inputs,
and cec compares later versions with it. undo brings the whole circuit back.`,
	example: "gen adder 8; cone s[1] s[2]; print_io",
	needs:   aNetwork,
	flags: func(o *coneOptions) []flag {
		return []flag{
			boolean(&o.allInputs, "a", "keep the inputs that the logic does not read"),
			text(&o.output, "O", "keep the output of this number, from 0, as in ABC").called("N"),
			nodesArgument(&o.nodes, "the outputs or nodes to keep"),
		}
	},
	run: func(_ context.Context, sh *Shell, o coneOptions) error {
		if o.output != "" {
			outputs, n := sh.design.Circuit().Ports().Outputs, 0
			if integer(&n, "O", "").value.Set(o.output) != nil || n >= len(outputs) {
				return fmt.Errorf("cone: -O cannot be %q; the circuit has %s, numbered from 0", o.output, phrase.Counted(len(outputs), "output"))
			}
			o.nodes = append(o.nodes, outputs[n])
		}
		if len(o.nodes) == 0 {
			return errors.New("cone: NODE is missing; name an output, which print_io lists, or a node")
		}
		net, err := view.Of(sh.design).Extract(o.nodes, o.allInputs)
		if err != nil {
			return fmt.Errorf("cone: %w", err)
		}
		sh.load(net)
		sh.remarkf("cone: %s, %s, %s", phrase.Counted(len(net.Inputs), "input"),
			phrase.Counted(len(net.Outputs), "output"), phrase.Counted(net.NumAnds(), "AND"))
		return nil
	},
}

func nodesArgument(p *[]string, help string) flag {
	return arguments(p, "NODE", help).optional().offering((*Shell).nodeNames)
}
