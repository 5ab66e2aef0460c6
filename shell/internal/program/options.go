package program

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strconv"
)

const usage = `usage: aigsh [FILE]              open the prompt; FILE is a circuit to read first
       aigsh -f SCRIPT [ARG...]  run a script, with $1, $2, ... set, and exit
       aigsh -c "CMD; CMD"       run commands, echoing each, and exit
       aigsh -q "CMD; CMD"       the same without the echo
       aigsh -json [FILE]        answer each line of standard input with one JSON object
       aigsh synth FILE...       from a design to a checked netlist; see aigsh synth -h

  -j N      threads (default: all cores)
  -s        skip ~/.aigshrc and aigsh.rc
  -version  print the version and exit
  -completion bash|zsh|fish|powershell
            print the script that completes these flags in that shell

Piped input runs as a script. Try: aigsh -q help
`

// A mode says where the commands come from.
type mode int

const (
	fromInput mode = iota
	fromFile
	fromFlag
	fromFlagEchoing
	fromSynth
	fromProgram
)

type options struct {
	mode        mode
	script      string      // a path or commands, by mode
	args        []string    // of a script file
	commands    [][]string  // of aigsh synth
	likeABC     *abcOptions // if the program is called so
	circuit     string
	threads     int
	skipStartup bool
	version     bool
	completion  string // a script to print
	help        bool
}

func parseOptions(args []string) (options, error) {
	var opt options
	flags := opt.flags()
	// The flag package stops at the first plain word, but flags may follow a circuit.
	for len(args) > 0 {
		known := args[:scriptArgumentsStart(args)]
		err := flags.Parse(known)
		if errors.Is(err, flag.ErrHelp) {
			return options{help: true}, nil
		}
		if err != nil {
			return opt, err
		}
		args = args[len(known)-flags.NArg():]
		switch {
		case opt.mode == fromFile:
			opt.args, args = args, nil
		case len(args) > 0 && opt.circuit != "":
			return opt, fmt.Errorf("%q is one file too many; give one circuit, or a script with -f", args[0])
		case len(args) > 0:
			opt.circuit, args = args[0], args[1:]
		}
	}
	return opt, nil
}

// scriptArgumentsStart finds the first word after -f SCRIPT that is not a flag
// of the program, so that a script can have flags of its own.
func scriptArgumentsStart(args []string) int {
	i := slices.Index(args, "-f")
	if i < 0 {
		return len(args)
	}
	for i += 2; i < len(args); i++ {
		switch args[i] {
		case "-j", "-c", "-q", "-f":
			i++
		case "-s":
		case "--":
			return i + 1
		default:
			return i
		}
	}
	return len(args)
}

func (opt *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("aigsh", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	choose := func(m mode) func(string) error {
		return func(script string) error {
			if opt.mode != fromInput {
				return errors.New("give only one of -f, -c, -q and -json")
			}
			opt.mode, opt.script = m, script
			return nil
		}
	}
	flags.Func("f", "", choose(fromFile))
	flags.Func("q", "", choose(fromFlag))
	flags.Func("c", "", choose(fromFlagEchoing))
	flags.BoolFunc("json", "", choose(fromProgram))
	opt.threadsFlag(flags)
	flags.BoolVar(&opt.skipStartup, "s", false, "")
	flags.BoolVar(&opt.version, "version", false, "")
	flags.Func("completion", "", func(shell string) (err error) {
		opt.completion, err = completionScript(shell)
		return err
	})
	return flags
}

func (opt *options) threadsFlag(flags *flag.FlagSet) {
	flags.Func("j", "", func(word string) (err error) {
		opt.threads, err = strconv.Atoi(word)
		if err != nil || opt.threads < 1 {
			return errors.New("give a number of threads, 1 or more")
		}
		return nil
	})
}

// version is the tag or the commit that the Go tool stamped on the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
