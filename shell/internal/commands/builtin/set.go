package builtin

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/dontuse"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type setOptions struct {
	name  string
	words []string
}

var setCmd = core.Command[setOptions]{
	Name:    "set",
	Summary: "change a condition, or list them all",
	Example: "set frequency 250; set max_delay 1.2; set verify on; set",
	Flags: func(o *setOptions) []flag.Flag {
		return []flag.Flag{
			flag.Argument(&o.name, "NAME", "the condition").Optional().Offering(func(flag.Session) []string { return SettingNames() }),
			flag.Arguments(&o.words, "VALUE", "its new value").Optional().Verbatim(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o setOptions) error {
		if len(o.words) > 0 && (o.name == dontuse.Forbid || o.name == dontuse.Allow) {
			return setCells(ctx, sh, o)
		}
		conditions := sh.Design().Conditions()
		settings := settings(&conditions, &sh.Verify, &sh.Style)
		if o.name != "" {
			i := slices.IndexFunc(settings, func(f flag.Flag) bool { return f.Name == o.name })
			if i < 0 {
				return fmt.Errorf("there is no condition %q; %s", o.name, phrase.DidYouMean(o.name, SettingNames(), `"set" lists them all`))
			}
			settings = settings[i : i+1]
		}
		if len(o.words) > 0 {
			err := settings[0].Positional().Assign(strings.Join(o.words, " "))
			conditions.WireLoadGiven = conditions.WireLoadGiven || err == nil && o.name == "wire_load"
			if !reflect.DeepEqual(conditions, sh.Design().Conditions()) {
				sh.SetDesign(sh.Design().WithConditions(conditions))
			}
			return err
		}
		var rows [][]string
		for _, f := range settings {
			value := f.Value.String()
			if o.name == "" {
				value = phrase.Shorten(value, widestValue)
			}
			rows = append(rows, []string{f.Name, value, f.Help})
		}
		sh.PrintTable([]string{"name", "value", "meaning"}, rows)
		return nil
	},
}

// widestValue is what the list of all settings shows of one.
const widestValue = 40

// setCells changes one of the two lists of cells.
func setCells(ctx context.Context, sh *core.Shell, o setOptions) error {
	lib, conditions := sh.Design().Library(), sh.Design().Conditions()
	patterns, err := dontuse.Expand(ctx, o.words, lib)
	if err != nil {
		return err
	}
	setting := dontuse.Forbidden(&conditions.DontUse)
	if o.name == dontuse.Allow {
		setting = dontuse.Allowed(&conditions.DontUse)
	}
	if err := setting.Positional().Assign(strings.Join(patterns, " ")); err != nil {
		return err
	}
	if !slices.Equal(conditions.DontUse, sh.Design().Conditions().DontUse) {
		sh.SetDesign(sh.Design().WithConditions(conditions))
	}
	if lib != nil && o.name == dontuse.Allow {
		for _, pattern := range dontuse.Idle(conditions.DontUse, lib) {
			sh.Warnf("no cell matches %s; print_library lists them", pattern)
		}
	}
	return nil
}

// settings declares what set can change.
func settings(c *estimate.Conditions, verify *bool, style *core.Style) []flag.Flag {
	return []flag.Flag{
		flag.NumberOrNone(&c.MaxDelayNS, "max_delay", "the longest delay that a netlist may have, in ns").Sane(1e-6, 1e9),
		flag.PositiveNumber(&c.FrequencyMHz, "frequency", "the fastest clock, in MHz, unless constraints give it").Sane(1e-6, 1e6),
		flag.Number(&c.InputSlewNS, "input_slew", "the transition time at the inputs, in ns").Sane(1e-9, 1e4),
		flag.Number(&c.OutputLoadPF, "output_load", "the load on each output, in pF").Sane(1e-9, 1e3),
		flag.Number(&c.WireLoadPF, "wire_load", "the wire's load for each pin of a net, in pF").Sane(1e-9, 1e3),
		flag.Choice(&c.ClockTree, "clock_tree", "estimate the buffers that layout adds to a clock; auto does once constraints are read", estimate.TreeAuto, estimate.TreeOn, estimate.TreeOff),
		dontuse.Forbidden(&c.DontUse),
		dontuse.Allowed(&c.DontUse),
		flag.Number(&c.AndDelay, "and_delay", "the delay of an AND in an AIG").Sane(1e-6, 1e6),
		flag.Number(&c.InverterDelay, "inverter_delay", "the delay of an inverted edge in an AIG").Sane(1e-6, 1e6),
		flag.Number(&c.FanoutDelay, "fanout_delay", "what each fanout adds to an AND's delay").Sane(1e-6, 1e6),
		flag.NameOrNone(&c.TestEnable, "test_enable", "an input that opens every clock gate that clock_gate adds"),
		flag.OnOrOff(&c.IgnoreX, "ignore_x", "let passes lose resets in a simulator that starts registers at X"),
		flag.OnOrOff(verify, "verify", "prove the result of each pass against its input"),
		flag.Choice(style, "style", "abc prints ABC's lines, and takes its defaults for map and if", core.OwnStyle, core.ABCStyle),
	}
}

// SettingNames lists what set can change.
func SettingNames() []string {
	var names []string
	for _, f := range settings(new(estimate.Conditions), new(bool), new(core.Style)) {
		names = append(names, f.Name)
	}
	return names
}
