package shell

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/shell/internal/phrase"
)

type setOptions struct {
	name  string
	words []string
}

var setCmd = command[setOptions]{
	name:    "set",
	summary: "change a condition, or list them all",
	example: "set frequency 250; set max_delay 1.2; set verify on; set",
	flags: func(o *setOptions) []flag {
		return []flag{
			argument(&o.name, "NAME", "the condition").optional().offering((*Shell).settingNames),
			arguments(&o.words, "VALUE", "its new value").optional().verbatim(),
		}
	},
	run: func(_ context.Context, sh *Shell, o setOptions) error {
		conditions := sh.design.Conditions()
		settings := sh.settings(&conditions)
		if o.name != "" {
			i := slices.IndexFunc(settings, func(f flag) bool { return f.name == o.name })
			if i < 0 {
				return fmt.Errorf("there is no condition %q; %s", o.name, phrase.DidYouMean(o.name, sh.settingNames(), `"set" lists them all`))
			}
			settings = settings[i : i+1]
		}
		if len(o.words) > 0 {
			err := settings[0].positional().assign(strings.Join(o.words, " "))
			if !reflect.DeepEqual(conditions, sh.design.Conditions()) {
				sh.design = sh.design.WithConditions(conditions)
			}
			return err
		}
		var rows [][]string
		for _, f := range settings {
			rows = append(rows, []string{f.name, f.value.String(), f.help})
		}
		sh.printTable([]string{"name", "value", "meaning"}, rows)
		return nil
	},
}

// settings declares what set can change.
func (sh *Shell) settings(c *estimate.Conditions) []flag {
	return []flag{
		numberOrNone(&c.MaxDelayNS, "max_delay", "the longest delay that a netlist may have, in ns"),
		positiveNumber(&c.FrequencyMHz, "frequency", "the clock, in MHz"),
		number(&c.InputSlewNS, "input_slew", "the transition time at the inputs, in ns"),
		number(&c.OutputLoadPF, "output_load", "the load on each output, in pF"),
		number(&c.WireLoadPF, "wire_load", "the wire's load for each pin of a net, in pF"),
		patternsOrNone(&c.DontUse, "dont_use", "patterns of the names of cells to avoid"),
		number(&c.AndDelay, "and_delay", "the delay of an AND in an AIG"),
		number(&c.InverterDelay, "inverter_delay", "the delay of an inverted edge in an AIG"),
		number(&c.FanoutDelay, "fanout_delay", "what each fanout adds to an AND's delay"),
		onOrOff(&sh.verify, "verify", "prove the result of each pass against its input"),
	}
}

func (sh *Shell) settingNames() []string {
	var names []string
	for _, f := range sh.settings(new(estimate.Conditions)) {
		names = append(names, f.name)
	}
	return names
}
