package shell

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping/lut"
	"aigsh/internal/files"
)

var readConstrCmd = command[fileOptions]{
	name: "read_constr", summary: "take output_load and input_slew from a file of ABC's constraints", hidden: true,
	flags: func(o *fileOptions) []flag {
		return []flag{boolean(new(bool), "v", "has no effect"), fileArgument(&o.path, "FILE", "the constraints")}
	},
	run: func(ctx context.Context, sh *Shell, o fileOptions) error {
		conditions := sh.design.Conditions()
		err := eachLine(ctx, o.path, func(words []string) error { return sh.constrain(&conditions, words) })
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
	run: func(ctx context.Context, sh *Shell, o fileOptions) error {
		widest := lut.MinInputs
		err := eachLine(ctx, o.path, func(words []string) error {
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
func eachLine(ctx context.Context, path string, visit func(words []string) error) error {
	content, err := files.LoadText(ctx, path)
	for number, line := range strings.Split(content, "\n") {
		line, _, _ = strings.Cut(line, "#")
		if words := strings.Fields(line); len(words) > 0 {
			if err := visit(words); err != nil {
				return &scriptError{path, number + 1, err}
			}
		}
	}
	return err
}
