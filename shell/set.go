package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

type setOptions struct {
	name  string
	words []string
}

var setCmd = command[setOptions]{
	name:    "set",
	summary: "change a condition, or list them all",
	example: "set verify on; set",
	flags: func(o *setOptions) []flag {
		return []flag{
			argument(&o.name, "NAME", "the condition").optional().offering((*Shell).settingNames),
			arguments(&o.words, "VALUE", "its new value").optional().verbatim(),
		}
	},
	run: func(_ context.Context, sh *Shell, o setOptions) error {
		settings := sh.settings()
		if o.name != "" {
			i := slices.IndexFunc(settings, func(f flag) bool { return f.name == o.name })
			if i < 0 {
				return fmt.Errorf("there is no condition %q; %s", o.name, didYouMean(o.name, sh.settingNames(), `"set" lists them all`))
			}
			settings = settings[i : i+1]
		}
		if len(o.words) > 0 {
			return settings[0].positional().assign(strings.Join(o.words, " "))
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
func (sh *Shell) settings() []flag {
	return []flag{
		onOrOff(&sh.verify, "verify", "prove the result of each pass against its input"),
	}
}

func (sh *Shell) settingNames() []string {
	var names []string
	for _, f := range sh.settings() {
		names = append(names, f.name)
	}
	return names
}

func onOrOff(p *bool, name, help string) flag {
	return custom(accessors{
		get: func() string {
			if *p {
				return "on"
			}
			return "off"
		},
		set: func(word string) error {
			if word != "on" && word != "off" {
				return errors.New("choose on or off")
			}
			*p = word == "on"
			return nil
		},
	}, name, "on|off", help)
}
