package clockgate

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/opt/trigger"
	"aigsh/shell/internal/commands/proof"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type findTriggersOptions struct {
	triggerOptions
	find   trigger.FindOptions
	shown  int
	checks bool
}

var defaultFind = findTriggersOptions{
	triggerOptions: defaultTrigger, shown: 3,
	find: trigger.FindOptions{Window: trigger.DefaultWindow, MinIdle: trigger.DefaultMinIdle},
}

func (o *findTriggersOptions) searchFlags() []flag.Flag {
	return []flag.Flag{
		flag.Custom(&o.find.Reset, "reset", "EVENT", "is made part of every start, such as rst=1"),
		flag.Integer(&o.find.Window, "window", "how many cycles before an idle period, or its end, an event may come").Within(1, trigger.MaxOffset),
		flag.Integer(&o.find.MinIdle, "idle", "the fewest cycles of an idle period").Within(1, 1<<30),
	}
}

// madeUpName matches what tools call the wires that the designer did not name.
var madeUpName = regexp.MustCompile(`^_|\$|^(new_)?[a-zA-Z]?\d+_?(\[\d+\])?$`)

// withNamedWires shows, as outputs, the wires that the designer has named.
func withNamedWires(sh *core.Shell, net *aig.Network) *aig.Network {
	const most = 2000
	shown := 0
	return trigger.WithWires(net, sh.Design().Original(), func(wire string) bool {
		if shown == most || madeUpName.MatchString(wire) {
			return false
		}
		shown++
		return true
	})
}

// search runs the circuit on the design's activity, and looks for triggers in that.
func (o *findTriggersOptions) search(ctx context.Context, sh *core.Shell, net *aig.Network) ([]trigger.Group, error) {
	const drawnCycles, mostCycles = 20_000, 1 << 20
	cycles := drawnCycles
	if recorded := sh.Design().Activity().Trace(); recorded != nil {
		cycles = min(recorded.Cycles(), mostCycles)
	} else {
		sh.Notef("no trace was read, so the inputs are drawn at random; read_activity reads a VCD")
	}
	trace, err := sh.Design().Activity().Bind(net).Record(ctx, net, cycles, 1)
	if err != nil {
		return nil, err
	}
	o.find.Registers = o.Registers
	return trigger.Find(ctx, net, trace, o.find)
}

type (
	groupObject struct {
		Name      string          `json:"name"`
		Registers []string        `json:"registers"`
		Periods   int             `json:"periods"`
		Idle      float64         `json:"idle"`
		Triggers  []triggerObject `json:"triggers"`
	}
	triggerObject struct {
		Start   eventObject `json:"start"`
		Stop    eventObject `json:"stop"`
		Offset  int         `json:"offset"`
		Saved   float64     `json:"saved"`
		Verdict string      `json:"verdict,omitempty"`
	}
	eventObject struct {
		Event    string  `json:"event"`
		Coverage float64 `json:"coverage"`
		Noise    float64 `json:"noise"`
	}
)

var findTriggersCmd = core.Command[findTriggersOptions]{
	Name:    "find_triggers",
	Summary: "find the events that start and stop groups of registers, in a trace",
	Details: `It plays the trace that read_activity has read. With no REGISTER it looks at each module,
and at groups of registers that are idle together. Coverage is the share of idle periods
that an event comes with, and noise the share of its occurrences that come with none.
Events whose signals are busy, or far from the group, are left out.
What it lists held throughout the trace, which proves nothing: -check or check_trigger does.
Those that also hold under inputs that keep to no protocol come first.`,
	Example:  "gen counter 4; sim -n 0 -activity en=1*9 en=0*40 en=1*5 en=0*60 en=1*2; find_triggers -check",
	Needs:    core.Circuit,
	Defaults: defaultFind,
	Flags: func(o *findTriggersOptions) []flag.Flag {
		return slices.Concat(o.searchFlags(), []flag.Flag{
			flag.Integer(&o.shown, "n", "how many triggers to list for each group"), flag.Boolean(&o.checks, "check", "prove or refute each of them"),
		}, o.proofFlags(), []flag.Flag{flag.JSON(&o.JSON), o.registersArgument()})
	},
	Run: func(ctx context.Context, sh *core.Shell, o findTriggersOptions) error {
		if err := o.resolve(ctx, sh, "find_triggers"); err != nil {
			return err
		}
		net := withNamedWires(sh, convert.ToAIG(sh.Design().Circuit()))
		groups, err := o.search(ctx, sh, net)
		if err != nil {
			return fmt.Errorf("find_triggers: %w", err)
		}
		objects := []groupObject{}
		for _, g := range groups {
			object := groupObject{g.Name, g.Registers, g.Periods, g.Idle, []triggerObject{}}
			for _, p := range g.Triggers[:min(o.shown, len(g.Triggers))] {
				t := triggerObject{
					Start:  eventObject{p.Start.String(), p.Starter.Coverage, p.Starter.Noise},
					Stop:   eventObject{p.Stop.String(), p.Stopper.Coverage, p.Stopper.Noise},
					Offset: p.Offset, Saved: p.Saved,
				}
				if o.checks {
					_, result, err := o.apply(ctx, net, p.Trigger)
					if err != nil {
						return proof.Explain("find_triggers", err)
					}
					t.Verdict = triggerVerdicts[result.Verdict]
				}
				object.Triggers = append(object.Triggers, t)
			}
			objects = append(objects, object)
		}
		if o.JSON {
			return sh.PrintJSON(map[string][]groupObject{"groups": objects})
		}
		printGroups(sh, objects, o.checks)
		return nil
	},
}

func printGroups(sh *core.Shell, groups []groupObject, checked bool) {
	if len(groups) == 0 {
		sh.Printf("no registers are idle for long; lower -idle, or read a longer trace\n")
	}
	header := []string{"stop", "coverage", "noise", "offset", "start", "coverage", "noise", "clock saved", "proof"}
	if !checked {
		header = header[:len(header)-1]
	}
	percent := func(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
	for _, g := range groups {
		sh.Printf("%s: %s, idle %s of the time in %s", g.Name, phrase.Counted(len(g.Registers), "register"), percent(g.Idle), phrase.Counted(g.Periods, "period"))
		if len(g.Triggers) == 0 {
			sh.Printf("; no trigger\n")
			continue
		}
		var rows [][]string
		for _, t := range g.Triggers {
			rows = append(rows, []string{t.Stop.Event, percent(t.Stop.Coverage), percent(t.Stop.Noise), strconv.Itoa(t.Offset),
				t.Start.Event, percent(t.Start.Coverage), percent(t.Start.Noise), percent(t.Saved), t.Verdict}[:len(header)])
		}
		sh.Printf("\n")
		sh.PrintTable(header, rows)
	}
}
