package sis

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/opt/twolevel"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var collapseCmd = core.Command[aimed[twolevel.CollapseOptions]]{
	Name:    "collapse",
	Aliases: []string{"clp"},
	Summary: "flatten the circuit to one sum of products for each output",
	Details: `Many functions, such as wide sums and parities, have no small two-level form. Past the
limit the command fails, and the circuit stays as it was.

Given nodes, it flattens only those. As in SIS, given two of which one reads the other,
it only writes that one's function into its reader.`,
	Example:  "gen adder 2; collapse s[1]; print s[1]; collapse; print",
	Needs:    core.Circuit,
	Defaults: aimed[twolevel.CollapseOptions]{options: twolevel.CollapseOptions{MaxCubes: twolevel.DefaultMaxCubes}},
	Flags: func(o *aimed[twolevel.CollapseOptions]) []flag.Flag {
		return []flag.Flag{cubeLimitFlag(&o.options.MaxCubes), nodesToChange(&o.names)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o aimed[twolevel.CollapseOptions]) (err error) {
		var net *logic.Network
		if areAll(o.names) {
			net, _, err = twolevel.Collapse(ctx, sh.Logic(), o.options)
		} else {
			net, err = collapseNodes(ctx, sh, o)
		}
		if refusal := twoLevelRefusal("collapse", err); refusal != nil {
			return refusal
		}
		if net == nil {
			return fmt.Errorf("collapse: %w", err)
		}
		sh.Advance(net)
		return err
	},
}

var espressoCmd = core.Command[twolevel.Options]{
	Name:    "espresso",
	Summary: "collapse the circuit, and find the fewest cubes for all outputs together",
	Details: `It expands cubes to primes, drops the redundant ones and reduces the rest, again and
again. It makes use of the don't-cares of a PLA or of .exdc, so outputs may change there.
With -cost power a cube costs the toggles of its output and of its literals, and the
cheapest cover may hold cubes that are not prime. If the circuit as it is has less power,
it stays; to get two levels in any case, run collapse first.`,
	Example:  "gen rom 4 3; espresso -exact; set_activity * 0.2; espresso -cost power",
	Needs:    core.Circuit,
	Defaults: twolevel.Options{MaxCubes: twolevel.DefaultMaxCubes},
	Flags: func(o *twolevel.Options) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.Cost), flag.Boolean(&o.Exact, "exact", "prove the minimum, for a small function"), cubeLimitFlag(&o.MaxCubes)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o twolevel.Options) error {
		sh.AimIfPower(o.Cost)
		o.Stimulus = sh.StimulusFor(o.Cost)
		net, report, err := twolevel.Minimize(ctx, sh.Logic(), o)
		if refusal := twoLevelRefusal("espresso", err); refusal != nil {
			return refusal
		}
		sh.Advance(net)
		summary := phrase.Counted(report.Cubes, "distinct cube")
		if o.Cost == estimate.Power {
			summary += fmt.Sprintf(", of power %s; the fewest cubes have %s", phrase.Figure(report.Power), phrase.Figure(report.PowerOfSmallest))
		}
		sh.Remarkf("espresso: %s", summary)
		return err
	},
}

func cubeLimitFlag(p *int) flag.Flag {
	return flag.Integer(p, "limit", "the most cubes that all outputs may collapse to").Within(1, 1<<22)
}

// twoLevelRefusal adds the remedy to an error that leaves the circuit alone, and returns nil for any other.
func twoLevelRefusal(command string, err error) error {
	if _, explodes := errors.AsType[*twolevel.LimitError](err); explodes {
		return fmt.Errorf("%s: %w; raise -limit, or stay with several levels, as rugged does", command, err)
	}
	if errors.Is(err, twolevel.ErrTooHard) {
		return fmt.Errorf("%s: %w; leave out -exact", command, err)
	}
	return nil
}
