package program

import (
	"context"
	"errors"
	"flag"
	"io"
	"slices"
	"strings"

	"aigsh/shell/internal/core"
)

const synthUsage = `usage: aigsh synth FILE... [-lib CELLS.lib] [-sdc FILE] [-activity FILE] [-o FOLDER]

Reads a design, runs synth on it, and writes the netlist, its SDC, its SAIF and a report.

  -top NAME           the top module
  -D NAME[=VALUE]     a macro for the RTL; may repeat, as may -I, -param, -lib and -set
  -I FOLDER           where to look for included files
  -param NAME=VALUE   a parameter of the top module
  -lib FILE           Liberty: the cells, and then any macros
  -pdk NAME           the usual library of a kit under PDK_ROOT, less its forbidden cells
  -sdc FILE           the constraints
  -activity FILE      how the inputs switch: VCD, FST, SAIF or .act
  -set NAME=VALUE     a condition, as "set" lists them
  -exclude NAMES      registers to leave ungated, and in their codes
  -effort N, -seed N  how hard to try, and the random choices
  -weight X           the percentage of power that 1% of area is worth
  -o FOLDER           where to write (default: out)
  -j N                threads (default: all cores)

The exit status is 1 if a check fails.
`

// parseSynth turns the words after "aigsh synth" into the commands that they stand for.
func parseSynth(args []string) (opt options, err error) {
	library, read, synth := []string{"read_library"}, []string{"read"}, []string{"synth", "-o", "out"}
	var libraries, sources []string
	var settings, constraints, activity [][]string
	flags := flag.NewFlagSet("aigsh synth", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	on := func(name string, take func(value string)) {
		flags.Func(name, "", func(value string) error {
			take(value)
			return nil
		})
	}
	passOn := func(command *[]string, names ...string) {
		for _, name := range names {
			on(name, func(value string) { *command = append(*command, "-"+name, value) })
		}
	}
	passOn(&read, "top", "D", "I", "param")
	passOn(&library, "pdk")
	passOn(&synth, "effort", "seed", "weight", "exclude")
	on("o", func(folder string) { synth[2] = folder })
	on("lib", func(path string) { libraries = append(libraries, path) })
	on("sdc", func(path string) { constraints = append(constraints, []string{"read_sdc", "--", path}) })
	on("activity", func(path string) { activity = append(activity, []string{"read_activity", "--", path}) })
	on("set", func(pair string) {
		settings = append(settings, append([]string{"set"}, strings.SplitN(pair, "=", 2)...))
	})
	opt.threadsFlag(flags)
	for len(args) > 0 {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			return options{help: true}, nil
		}
		if err != nil {
			return opt, err
		}
		args = flags.Args()
		if len(args) > 0 {
			sources, args = append(sources, args[0]), args[1:]
		}
	}
	if len(sources) == 0 {
		return opt, errors.New("give the files of the design")
	}
	if len(library)+len(libraries) > 1 {
		opt.commands = append(opt.commands, slices.Concat(library, []string{"--"}, libraries))
	}
	opt.mode = fromSynth
	opt.commands = slices.Concat(opt.commands, [][]string{slices.Concat(read, []string{"--"}, sources)}, constraints, activity, settings, [][]string{synth})
	return opt, nil
}

func runCommands(ctx context.Context, sh *core.Shell, commands [][]string) error {
	for _, words := range commands {
		if err := sh.Dispatch(ctx, words); err != nil {
			return err
		}
	}
	return nil
}
