package shell

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/engine/mapping/lut"
	"aigsh/shell/internal/syntax"
)

// abcSpellings turns the steps of the scripts that Yosys writes for ABC into ours.
var abcSpellings = []declaration{
	spelling("&get", "", ""), // there is one kind of AIG here, so nothing to move
	spelling("&put", "", ""),
	spelling("topo", "", ""),
	spelling("&st", "strash", ""),
	spelling("&b", "balance", ""),
	spelling("&ps", "print_stats", ""),
	spelling("&fraig", "fraig", ""),
	spelling("&scorr", "scorr", ""),
	spelling("&dc2", "dc2", ""),
	spelling("&dch", "dch", ""),
	spelling("&cec", "cec $*", ""),
	spelling("amap", "map -cost area", ""),
	spelling("mfs2", "mfs", ""),
	spelling("retime", "", "aigsh does not move latches"),
	spelling("dretime", "", "aigsh does not move latches"),
	spelling("lutpack", "", "aigsh does not repack tables"),
	nfCmd, readConstrCmd, readLUTCmd,
}

// spelling declares a command of ABC's. It runs the steps, or says why it is skipped.
// Its flags are dropped, unless the steps take them as $*.
func spelling(name, steps, skipped string) declaration {
	return command[[]string]{
		name: name, summary: "ABC's name for: " + steps + skipped, hidden: true,
		flags: func(words *[]string) []flag {
			return []flag{arguments(words, "WORD", "ABC's flags").optional().verbatim()}
		},
		run: func(ctx context.Context, sh *Shell, words []string) error {
			if skipped != "" {
				sh.notef("%s is skipped: %s", name, skipped)
			}
			return sh.runScript(ctx, script{text: steps, args: &syntax.Arguments{List: words}})
		},
	}
}

var nfCmd = command[float64]{
	name: "&nf", summary: "ABC's name for: map -cost delay, with latches left for Yosys to map", hidden: true, needs: aNetwork,
	flags: func(delayPS *float64) []flag { return []flag{picosecondsFlag(delayPS)} },
	run: func(ctx context.Context, sh *Shell, delayPS float64) error {
		o := mapping.Options{Cost: estimate.Delay, KeepLatches: true, Conditions: sh.conditionsWithin(delayPS)}
		if o.Conditions.MaxDelayNS > 0 {
			o.Cost = estimate.Area
		}
		return sh.mapToCells(ctx, o)
	},
}

var readConstrCmd = command[fileOptions]{
	name: "read_constr", summary: "take output_load and input_slew from a file of ABC's constraints", hidden: true,
	flags: func(o *fileOptions) []flag {
		return []flag{boolean(new(bool), "v", "has no effect"), fileArgument(&o.path, "FILE", "the constraints")}
	},
	run: func(_ context.Context, sh *Shell, o fileOptions) error {
		conditions := sh.design.Conditions()
		err := eachLine(o.path, func(words []string) error { return sh.constrain(&conditions, words) })
		sh.design = sh.design.WithConditions(conditions)
		return err
	},
}

func (sh *Shell) constrain(c *estimate.Conditions, words []string) error {
	switch {
	case len(words) == 2 && words[0] == "set_load":
		var femtofarads float64
		if err := number(&femtofarads, "", "").value.Set(words[1]); err != nil {
			return fmt.Errorf("%q is no load in fF; %w", words[1], err)
		}
		c.OutputLoadPF = femtofarads / 1000
	case len(words) == 2 && words[0] == "set_driving_cell":
		cell := sh.library().Cell(words[1])
		if cell == nil || !cell.IsGate() {
			return fmt.Errorf("the library has no gate %q; print_library lists its cells", words[1])
		}
		slew := 0.0
		for _, arc := range cell.Outputs[0].Arcs {
			for _, table := range arc.Slew {
				slew = max(slew, table.At(c.InputSlewNS, c.OutputLoadPF))
			}
		}
		c.InputSlewNS = slew
	default:
		return fmt.Errorf(`%q is no constraint; write "set_driving_cell CELL" or "set_load FF"`, strings.Join(words, " "))
	}
	return nil
}

var readLUTCmd = command[fileOptions]{
	name: "read_lut", summary: "take the default -K of if from a file of ABC's table sizes", hidden: true,
	flags: func(o *fileOptions) []flag { return []flag{fileArgument(&o.path, "FILE", "the sizes")} },
	run: func(_ context.Context, sh *Shell, o fileOptions) error {
		widest := lut.MinInputs
		err := eachLine(o.path, func(words []string) error {
			inputs, err := strconv.Atoi(words[0])
			if err != nil || inputs > lut.MaxInputs {
				return fmt.Errorf("%q is no number of inputs; give up to %d", words[0], lut.MaxInputs)
			}
			widest = max(widest, inputs)
			return nil
		})
		if err == nil {
			sh.lutInputs = widest
		}
		return err
	},
}

// eachLine visits the words of each line of a small file, less its comment.
func eachLine(path string, visit func(words []string) error) error {
	content, err := readScript(path)
	for number, line := range strings.Split(strings.TrimPrefix(content, "\uFEFF"), "\n") {
		line, _, _ = strings.Cut(line, "#")
		if words := strings.Fields(line); len(words) > 0 {
			if err := visit(words); err != nil {
				return &scriptError{path, number + 1, err}
			}
		}
	}
	return err
}
