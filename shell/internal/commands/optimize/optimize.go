package optimize

import (
	"context"
	"errors"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/reorder"
	"aigsh/engine/opt/search"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

const limitsHelp = `It works on an AIG, whose area is its ANDs, and on a mapped netlist, and keeps
that form. A LIMIT is growth over the present figure (5%), a figure (212.5), keep
or none. On a netlist max_delay, if set, is the limit on delay by default and with keep.
Limits are hard; one that is broken at the start is met first, or else comes with a warning.

With -K it works on look-up tables: area is their number, delay their levels, and power the
toggles at their inputs. Any other circuit is first mapped as by "if", and the limits count from there.

Effort 0 is a quick greedy descent, and each step up triples the work. The same
input and seed give the same result, whatever -j is. Ctrl-C keeps the best so far.`

var (
	optPowerCmd = optimizer("opt-p", estimate.Power, "gen adder 4; opt-p -effort 0.5 -delay 0%")
	optDelayCmd = optimizer("opt-t", estimate.Delay, "gen adder 4; opt-t -effort 0.5 -area 25% -power none")
	optAreaCmd  = optimizer("opt-a", estimate.Area, "gen rom 4 4; opt-a -effort 0.5 -delay none")
)

// optimizer declares the command that minimises one figure and limits the others.
func optimizer(name string, goal estimate.Cost, example string) core.Command[optimizerOptions] {
	return core.Command[optimizerOptions]{
		Name:     name,
		Summary:  "search for the least " + goal.String() + " within limits on the other figures",
		Details:  limitsHelp + longRunsHelp,
		Example:  example,
		Needs:    core.Circuit,
		ForPower: true,
		Defaults: optimizerOptions{Options: search.Options{Goal: goal, Effort: search.DefaultEffort, Seed: 1, Walkers: 2}},
		Flags: func(o *optimizerOptions) []flag.Flag {
			effort := effortFlags(&o.Options)
			effort[0] = effort[0].Noting(&o.effortGiven)
			return slices.Concat(limitFlags(&o.Options), weightFlags(&o.Options), effort, longRunFlags(o), methodFlags(&o.Options), tableFlags(&o.Options))
		},
		Run: func(ctx context.Context, sh *core.Shell, o optimizerOptions) error {
			return runLong(ctx, sh, o, func(o search.Options) error {
				if o.TableInputs != 0 {
					return searchTables(ctx, sh, name, o)
				}
				return runOptimizer(ctx, sh, o)
			})
		},
	}
}

func limitFlags(o *search.Options) (flags []flag.Flag) {
	limits := map[estimate.Cost]*search.Limit{estimate.Delay: &o.Delay, estimate.Power: &o.Power, estimate.Area: &o.Area}
	for _, cost := range []estimate.Cost{estimate.Delay, estimate.Power, estimate.Area} {
		if cost != o.Goal {
			flags = append(flags, flag.Custom(limits[cost], cost.String(), "LIMIT", "the most "+cost.String()+" allowed"))
		}
	}
	return flags
}

func weightFlags(o *search.Options) []flag.Flag {
	if o.Goal != estimate.Power {
		return nil
	}
	return []flag.Flag{flag.Number(&o.AreaWeight, "weight", "the percentage of power that 1% of area is worth; 0 for a small one").Within(0, 30)}
}

func effortFlags(o *search.Options) []flag.Flag {
	return []flag.Flag{
		flag.Number(&o.Effort, "effort", "how hard to try").Within(0, 12),
		flag.Integer(&o.Seed, "seed", "picks the random choices"),
		flag.Integer(&o.Walkers, "walkers", "threads for a small circuit; each two make one search").Within(1, 256),
		flag.Boolean(&o.Remap, "remap", "on a netlist, also restructure and map anew; this loses the names of cells"),
	}
}

func methodFlags(o *search.Options) []flag.Flag {
	if o.Goal == estimate.Area {
		return []flag.Flag{flag.Choice(&o.Method, "method", "how to search", search.Anneal)}
	}
	return []flag.Flag{
		flag.Choice(&o.Method, "method", "how to search; all but anneal are Mehrotra's, for AIGs", search.Anneal, search.Thesis, search.Local, search.Tabu, search.Weighted, search.Partition),
		flag.Choice(&o.Order, "order", "in which -method thesis visits nodes", search.UniformCost, search.ByLevel, search.ByActivity),
		measureFlag(&o.Measure),
	}
}

func runOptimizer(ctx context.Context, sh *core.Shell, o search.Options) error {
	byThesis := o.Measure == reorder.Propagated
	if byThesis && o.Method == search.Anneal {
		return errors.New("-measure thesis is for the published methods; add -method thesis")
	}
	isPrinted := !byThesis || o.Goal != estimate.Power
	if isPrinted && !slices.ContainsFunc([]search.Limit{o.Delay, o.Power, o.Area}, mayDemandAFall) {
		sh.Aim(o.Goal)
	}
	o.Stimulus, o.Conditions, o.XPromise = sh.Design().Stimulus(), sh.Design().Conditions(), sh.Design().XPromise()
	circuit := sh.Searchable()
	result, report, err := search.Run(ctx, circuit, o)
	if net, isAIG := circuit.(*aig.Network); isAIG && byThesis {
		remarkSwitchingPower(sh, net, result.(*aig.Network))
	}
	sh.Advance(result)
	warnOfLimits(sh, report)
	return err
}

func warnOfLimits(sh *core.Shell, report search.Report) {
	constrained := sh.WarnIfLate("loosen the constraints, or raise -effort")
	for _, unmet := range report.Unmet {
		if constrained && unmet.Cost == estimate.Delay {
			continue
		}
		sh.Warnf("%s is %s, still over its limit of %s; loosen the limit, or raise -effort",
			unmet.Cost, phrase.Figure(unmet.Reached), phrase.Figure(unmet.Limit))
	}
}

// mayDemandAFall reports whether the circuit can break a limit from the start. Meeting it comes before the goal.
func mayDemandAFall(limit search.Limit) bool {
	text := limit.String()
	isGrowth := strings.HasSuffix(text, "%") && !strings.HasPrefix(text, "-")
	return !isGrowth && limit != search.Keep() && limit != search.Unlimited()
}
