package shell

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/estimate"
	"aigsh/engine/opt/twolevel"
	"aigsh/shell/internal/phrase"
)

var collapseCmd = command[twolevel.CollapseOptions]{
	name:    "collapse",
	aliases: []string{"clp"},
	summary: "flatten the circuit to one sum of products for each output",
	details: `Many functions, such as wide sums and parities, have no small two-level form. Past the
limit the command fails, and the circuit stays as it was.`,
	example:  "gen adder 2; collapse; print",
	needs:    aNetwork,
	defaults: twolevel.CollapseOptions{MaxCubes: twolevel.DefaultMaxCubes},
	flags:    func(o *twolevel.CollapseOptions) []flag { return []flag{cubeLimitFlag(&o.MaxCubes)} },
	run: func(ctx context.Context, sh *Shell, o twolevel.CollapseOptions) error {
		net, _, err := twolevel.Collapse(ctx, sh.logic(), o)
		if refusal := twoLevelRefusal("collapse", err); refusal != nil {
			return refusal
		}
		sh.advance(net)
		return err
	},
}

var espressoCmd = command[twolevel.Options]{
	name:    "espresso",
	summary: "collapse the circuit, and find the fewest cubes for all outputs together",
	details: `It expands cubes to primes, drops the redundant ones and reduces the rest, again and
again. It makes use of the don't-cares of a PLA or of .exdc, so outputs may change there.
With -cost power a cube costs the toggles of its output and of its literals, and the
cheapest cover may hold cubes that are not prime.`,
	example:  "gen rom 4 3; espresso -exact; set_activity * 0.2; espresso -cost power",
	needs:    aNetwork,
	defaults: twolevel.Options{MaxCubes: twolevel.DefaultMaxCubes},
	flags: func(o *twolevel.Options) []flag {
		return []flag{areaOrPowerFlag(&o.Cost), boolean(&o.Exact, "exact", "prove the minimum, for a small function"), cubeLimitFlag(&o.MaxCubes)}
	},
	run: func(ctx context.Context, sh *Shell, o twolevel.Options) error {
		o.Stimulus = sh.stimulusFor(o.Cost)
		net, report, err := twolevel.Minimize(ctx, sh.logic(), o)
		if refusal := twoLevelRefusal("espresso", err); refusal != nil {
			return refusal
		}
		sh.advance(net)
		summary := phrase.Counted(report.Cubes, "distinct cube")
		if o.Cost == estimate.Power {
			summary += fmt.Sprintf(", of power %s; the fewest cubes have %s", phrase.Figure(report.Power), phrase.Figure(report.PowerOfSmallest))
		}
		sh.remarkf("espresso: %s", summary)
		return err
	},
}

func cubeLimitFlag(p *int) flag {
	return integer(p, "limit", "the most cubes that all outputs may collapse to").within(1, 1<<22)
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
