package program

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/syntax"
)

const abcUsage = `usage: abc [FLAG...] [FILE]   aigsh in the place of ABC; FILE is a circuit to read first

  -c CMD, -q CMD    run commands and exit; -c prints them first
  -C CMD, -Q CMD    the same, and go on to the prompt
  -f FILE, -F FILE  run a script and exit; -F prints each command
  -o FILE           write the circuit at the end
  -t TYPE, -T TYPE  read with read_TYPE, and write with write_TYPE
  -x                read and write nothing but what the commands do
  -s                skip abc.rc
  -j N              threads (default: all cores)
`

// isCalledABC reports whether the program was started under one of ABC's names, as through a link.
func isCalledABC() bool {
	name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	return name == "abc" || name == "yosys-abc" || name == "berkeley-abc"
}

// abcOptions are what only ABC's command line can ask for.
type abcOptions struct {
	commands       []string
	announces      bool // print the commands first
	output         string
	reader, writer string
}

func parseLikeABC(args []string) (options, error) {
	like := &abcOptions{}
	opt := options{likeABC: like}
	flags := flag.NewFlagSet("abc", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	adds := func(name string, then mode, announces bool, before ...string) {
		flags.Func(name, "", func(text string) error {
			if before != nil {
				text = syntax.Join(append(before, text))
			}
			like.commands, like.announces, opt.mode = append(like.commands, text), announces, then
			return nil
		})
	}
	adds("c", fromFlag, true)
	adds("q", fromFlag, false)
	adds("C", fromInput, true)
	adds("Q", fromInput, false)
	adds("f", fromFlag, true, "source")
	adds("F", fromFlag, true, "source", "-x")
	flags.StringVar(&like.output, "o", "", "")
	flags.StringVar(&like.reader, "t", "", "")
	flags.StringVar(&like.writer, "T", "", "")
	isBare := flags.Bool("x", false, "")
	flags.BoolVar(&opt.skipStartup, "s", false, "")
	opt.threadsFlag(flags)

	err := flags.Parse(splitAsGetopt(args))
	switch {
	case errors.Is(err, flag.ErrHelp):
		return options{help: true}, nil
	case err == nil && flags.NArg() > 1:
		err = fmt.Errorf("%q is one word too many; give the flags first, and one circuit", flags.Arg(1))
	case *isBare:
		opt.mode, like.output = fromFlag, ""
	default:
		opt.circuit = flags.Arg(0)
	}
	return opt, err
}

// splitAsGetopt parts the flags that share a word, as in -sc, and a value from its flag, as in "-c read a.blif".
func splitAsGetopt(args []string) (split []string) {
	const switches, valued = "sx", "cqCQfFotTj"
	for len(args) > 0 && len(args[0]) > 1 && args[0][0] == '-' {
		name, rest := args[0][:2], args[0][2:]
		switch {
		case strings.Contains(switches, name[1:]) && rest != "":
			split, args = append(split, name), append([]string{"-" + rest}, args[1:]...)
		case strings.Contains(valued, name[1:]) && rest != "":
			split, args = append(split, name, rest), args[1:]
		case strings.Contains(valued, name[1:]) && len(args) > 1:
			split, args = append(split, name, args[1]), args[2:]
		default:
			split, args = append(split, args[0]), args[1:]
		}
	}
	return append(split, args...)
}

func (like *abcOptions) work(ctx context.Context, sh *core.Shell, opt options, atPrompt bool) error {
	script := strings.Join(like.commands, " ; ")
	if like.announces {
		sh.Printf("======== ABC command line \"%s\"\n", script)
	}
	if path := abcStartupFile(); path != "" && !opt.skipStartup {
		if err := sh.RunFile(ctx, path, nil, false); err != nil {
			sh.PrintError(err) // ABC goes on without the rest of it
		}
	}
	script = transfer("read", like.reader, opt.circuit) + "\n" + script + "\n" + transfer("write", like.writer, like.output)
	err := sh.Run(ctx, script)
	if opt.mode != fromInput || errors.Is(err, core.ErrQuit) {
		return err
	}
	if err != nil {
		sh.PrintError(err)
	}
	sh.Printf("aigsh %s, in the place of ABC\n", version())
	if atPrompt {
		return sh.Prompt(ctx)
	}
	return sh.Converse(ctx, os.Stdin)
}

// transfer returns the statement that reads or writes a file, if there is one.
func transfer(verb, kind, path string) string {
	if path == "" || kind == "none" {
		return ""
	}
	return syntax.Join([]string{strings.TrimSuffix(verb+"_"+kind, "_"), "--", path})
}

// abcStartupFile looks where ABC does: in this folder and the two above it, and then at home.
func abcStartupFile() string {
	home, _ := os.UserHomeDir()
	for _, path := range []string{"abc.rc", "../abc.rc", "../../abc.rc", filepath.Join(cmp.Or(home, "."), ".abc.rc")} {
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}
