package shell

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/shell/internal/phrase"
)

type printActivityOptions struct {
	pattern string
	json    bool
}

type sourceActivity struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
	Toggles     float64 `json:"toggles"`
	Origin      string  `json:"origin"`
}

var printActivityCmd = command[printActivityOptions]{
	name:    "print_activity",
	summary: "print how each input and latch switches",
	details: `A figure is given (by a file or set_activity), the default of a fair coin, or,
for a latch, simulated from reset.`,
	example:  "gen counter 4; set_activity en 0.2; print_activity",
	needs:    aNetwork,
	defaults: printActivityOptions{pattern: "*"},
	flags: func(o *printActivityOptions) []flag {
		return []flag{argument(&o.pattern, "NAME", "a name, a bus or a pattern").optional().offering(inputNames), jsonFlag(&o.json)}
	},
	run: func(_ context.Context, sh *Shell, o printActivityOptions) error {
		b, fits := sh.design.Circuit().Ports(), signalPattern(o.pattern)
		sources, clocks := []sourceActivity{}, b.ClockInputs()
		var rows [][]string
		for i, signal := range sh.design.Stimulus().Signals() {
			name, origin := b.SourceName(i), "default"
			if _, given := sh.design.Activity().Lookup(name); slices.Contains(clocks, name) {
				origin, signal = "clock", activity.Clock()
			} else if given {
				origin = "given"
			} else if i >= b.LatchSource(0) && i < b.LatchSource(len(b.Latches)) {
				origin = "simulated"
			}
			if fits.MatchString(name) {
				sources = append(sources, sourceActivity{name, signal.Probability, signal.Toggles, origin})
				rows = append(rows, []string{name, phrase.Rate(signal.Probability), phrase.Rate(signal.Toggles), origin})
			}
		}
		if o.json {
			return sh.printJSON(struct {
				Signals []sourceActivity `json:"signals"`
			}{sources})
		}
		sh.printTable([]string{"signal", "probability", "toggles", "origin"}, rows)
		return nil
	},
}
