package abc

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping/lut"
	"aigsh/internal/files"
	"aigsh/internal/lists"
	"aigsh/shell/internal/commands/netlists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

var readConstrCmd = core.Command[string]{
	Name: "read_constr", Summary: "take output_load and input_slew from a file of ABC's constraints", Hidden: true,
	Details: "As in ABC, a line that it cannot use is skipped, with a warning.",
	Flags:   flag.OnlyFile("the constraints"),
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		conditions := sh.Design().Conditions()
		err := eachLine(ctx, path, func(line int, words []string) error {
			if err := constrain(sh, &conditions, words); err != nil {
				sh.Warnf("%s:%d: skipped: %v", path, line, err)
			}
			return nil
		})
		sh.SetDesign(sh.Design().WithConditions(conditions))
		return err
	},
}

func constrain(sh *core.Shell, c *estimate.Conditions, words []string) error {
	switch {
	case len(words) > 1 && words[0] == "set_load":
		var femtofarads float64
		if err := flag.Number(&femtofarads, "", "").Sane(1e-6, 1e6).Value.Set(words[1]); err != nil {
			return fmt.Errorf("%q is no load in fF; %w", words[1], err)
		}
		c.OutputLoadPF = femtofarads / 1000
	case len(words) > 1 && words[0] == "set_driving_cell":
		name, _, _ := strings.Cut(words[1], "/") // LibreLane names the pin too
		cell := sh.Library().Cell(name)
		if cell == nil || !cell.IsGate() {
			return fmt.Errorf("the library has no gate %q; print_library lists its cells", name)
		}
		slew := 0.0
		for _, arc := range cell.Outputs[0].Arcs {
			for _, table := range arc.Slew {
				slew = max(slew, table.At(c.InputSlewNS, c.OutputLoadPF))
			}
		}
		c.InputSlewNS = slew
	default:
		return fmt.Errorf(`%q is no constraint; write "set_driving_cell CELL" or "set_load FF", or use read_sdc`, strings.Join(words, " "))
	}
	return nil
}

var readLUTCmd = core.Command[string]{
	Name: "read_lut", Summary: "take the sizes of the tables that if makes from a file of ABC's", Hidden: true,
	Details: "Each line has a number of inputs, an area, and one delay or one for each pin, of which the mean counts.",
	Flags:   flag.OnlyFile("the sizes"),
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		var sizes []lut.Size
		err := eachLine(ctx, path, func(_ int, words []string) error {
			size, err := parseSize(words, len(sizes)+1)
			sizes = append(sizes, size)
			return err
		})
		if err == nil && len(sizes) < lut.MinInputs {
			err = fmt.Errorf("%s: there is no table of %d inputs; give a line to each size from 1 up", path, lut.MinInputs)
		}
		if err == nil {
			sh.ABC.Tables = sizes
		}
		return err
	},
}

func parseSize(words []string, inputs int) (lut.Size, error) {
	if words[0] != strconv.Itoa(inputs) || len(words) < 3 {
		return lut.Size{}, fmt.Errorf(`expected "%d AREA DELAY"; give a line to each size from 1 up`, inputs)
	}
	numbers := make([]float64, len(words)-1)
	for i, word := range words[1:] {
		if err := flag.Number(&numbers[i], "", "").Value.Set(word); err != nil {
			return lut.Size{}, fmt.Errorf("%q is no area or delay; %w", word, err)
		}
	}
	delays := numbers[1:]
	return lut.Size{Area: numbers[0], Delay: lists.Sum(delays, func(delay float64) float64 { return delay }) / float64(len(delays))}, nil
}

var printLUTCmd = core.Command[core.NoOptions]{
	Name: "print_lut", Summary: "list the sizes of table that read_lut has read, or else ABC's own", Hidden: true,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		sizes := sh.ABC.Tables
		if sizes == nil {
			sizes = slices.Repeat([]lut.Size{{Area: 1, Delay: 1}}, netlists.DefaultInputsOfABC)
		}
		sh.Printf("# k    area     delay\n")
		for i, size := range sizes {
			sh.Printf("%d   %7.2f   %7.2f\n", i+1, size.Area, size.Delay)
		}
		return nil
	},
}

var readBoxCmd = core.Command[string]{
	Name: "read_box", Summary: "a step of ABC's that is skipped: no path is timed through a box", Hidden: true,
	Flags: flag.OnlyFile("the delays of the boxes"),
	Run:   func(context.Context, *core.Shell, string) error { return nil },
}

var writeHierarchyCmd = core.Command[string]{
	Name: "write_hie", Summary: "write the circuit with its black boxes, as write does", Hidden: true, Needs: core.Circuit,
	Flags: func(path *string) []flag.Flag {
		return []flag.Flag{
			flag.FileArgument(new(string), "ORIGINAL", "the file that was read, which is not needed again"),
			flag.FileArgument(path, "FILE", "where to write"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		return sh.RunBuiltIn(ctx, syntax.Join([]string{"write", "--", path}))
	},
}

// readingLibraries has read take a library too.
func readingLibraries(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	paths := wordsOf(flags, "FILE")
	return flags, func(ctx context.Context, sh *core.Shell) error {
		if !slices.Contains([]string{".lib", ".genlib", ".scl"}, files.Extension((*paths)[0])) {
			return ours(ctx, sh)
		}
		return sh.RunBuiltIn(ctx, "read_library -- "+syntax.Join(*paths))
	}
}

func sourcingIfThere(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	var isOptional bool
	path := wordsOf(flags, "FILE")
	flags = append(flags, honoured(&isOptional, "s", "do nothing if there is no such file"))
	return flags, func(ctx context.Context, sh *core.Shell) error {
		if _, err := os.Stat((*path)[0]); err != nil && isOptional {
			return nil
		}
		return ours(ctx, sh)
	}
}

// eachLine visits the words of each line of a small file, less its comment.
func eachLine(ctx context.Context, path string, visit func(line int, words []string) error) error {
	content, err := files.LoadText(ctx, path)
	for number, line := range strings.Split(content, "\n") {
		line, _, _ = strings.Cut(line, "#")
		if words := strings.Fields(line); len(words) > 0 {
			if err := visit(number+1, words); err != nil {
				return &core.ScriptError{File: path, Line: number + 1, Err: err}
			}
		}
	}
	return err
}
