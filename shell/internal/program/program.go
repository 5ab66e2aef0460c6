// Package program is what surrounds the interpreter in aigsh: its flags, start-up files, signals and exit status.
package program

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"sync/atomic"
	"time"

	"github.com/chzyer/readline"

	"aigsh/shell/internal/core"
)

// The exit statuses.
const (
	succeeded   = 0
	failed      = 1
	wrongFlags  = 2
	interrupted = 130 // as a Unix shell reports SIGINT
)

// Run does what the program's arguments ask of a shell on the standard streams, and returns the exit status.
func Run(sh *core.Shell, args []string) int {
	defer startProfile()()
	askForHugePages()
	collectRarelyWhileSmall()
	if len(args) > 0 && args[0] == "-complete" {
		for _, word := range completions(args[1:], sh.CommandNames()) {
			fmt.Println(word)
		}
		return succeeded
	}
	parse, usage := parseOptions, usage
	if isCalledABC() {
		parse, usage = parseLikeABC, abcUsage
		sh.StandInForABC()
	} else if len(args) > 0 && args[0] == "synth" {
		parse, usage, args = parseSynth, synthUsage, args[1:]
	}
	opt, err := parse(args)
	switch {
	case err != nil:
		fmt.Fprintf(os.Stderr, "aigsh: %v\n\n%s", err, usage)
		return wrongFlags
	case opt.help:
		fmt.Print(usage)
		return succeeded
	case opt.version:
		fmt.Println("aigsh", version())
		return succeeded
	case opt.completion != "":
		fmt.Print(opt.completion)
		return succeeded
	case opt.threads > 0:
		runtime.GOMAXPROCS(opt.threads)
	}

	atPrompt := opt.mode == fromInput && readline.IsTerminal(int(os.Stdin.Fd()))
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	wasInterrupted := forwardInterrupts(sh, atPrompt, stop)
	err = work(ctx, sh, opt, atPrompt)
	if err != nil && !errors.Is(err, core.ErrQuit) && ctx.Err() == nil {
		sh.PrintError(err)
		if !errors.Is(err, core.ErrInterrupted) {
			return failed
		}
	}
	if wasInterrupted.Load() {
		return interrupted
	}
	return succeeded
}

func work(ctx context.Context, sh *core.Shell, opt options, atPrompt bool) error {
	if opt.mode == fromProgram {
		return sh.Answer(ctx, os.Stdin, func() error { return prepare(ctx, sh, opt) })
	}
	if opt.likeABC != nil {
		return opt.likeABC.work(ctx, sh, opt, atPrompt)
	}
	if atPrompt {
		fmt.Printf("aigsh %s. Type \"help\" for the commands, or \"tutorial\" to learn synthesis.\n", version())
	}
	if err := prepare(ctx, sh, opt); err != nil {
		if !atPrompt {
			return err
		}
		sh.PrintError(err)
	}
	switch {
	case opt.mode == fromFile:
		return sh.RunFile(ctx, opt.script, opt.args, false)
	case opt.mode == fromFlagEchoing:
		return sh.RunEchoing(ctx, opt.script)
	case opt.mode == fromFlag:
		return sh.Run(ctx, opt.script)
	case opt.mode == fromSynth:
		sh.LogStages()
		return runCommands(ctx, sh, opt.commands)
	case atPrompt:
		return sh.Prompt(ctx)
	}
	return sh.RunStream(ctx, "stdin", os.Stdin)
}

// prepare runs the start-up files, the user's and then the folder's, and reads the first circuit.
func prepare(ctx context.Context, sh *core.Shell, opt options) error {
	startupFiles := []string{"aigsh.rc"}
	if home, err := os.UserHomeDir(); err == nil {
		startupFiles = []string{filepath.Join(home, ".aigshrc"), "aigsh.rc"}
	}
	for _, path := range startupFiles {
		if _, err := os.Stat(path); err != nil || opt.skipStartup {
			continue
		}
		if err := sh.RunFile(ctx, path, nil, false); err != nil {
			return err
		}
	}
	if opt.circuit == "" {
		return nil
	}
	return sh.Dispatch(ctx, []string{"read", "--", opt.circuit})
}

// forwardInterrupts passes Ctrl-C to the shell. Away from the prompt, a second
// one ends the program, and the result tells whether there was a first.
func forwardInterrupts(sh *core.Shell, atPrompt bool, stop context.CancelFunc) *atomic.Bool {
	const tidyUp = 100 * time.Millisecond // to remove a file that is half written
	var seen atomic.Bool
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			isSecond := !atPrompt && seen.Swap(true)
			if isSecond {
				stop()
				time.Sleep(tidyUp)
			}
			isIdle := !sh.Interrupt()
			if isSecond || isIdle && !atPrompt {
				os.Exit(interrupted)
			}
		}
	}()
	return &seen
}

// startProfile records a CPU profile in the file that AIGSH_CPU_PROFILE names, if any.
func startProfile() (stop func()) {
	path := os.Getenv("AIGSH_CPU_PROFILE")
	if path == "" {
		return func() {}
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "aigsh: no profile: %v\n", err)
		return func() {}
	}
	return func() {
		pprof.StopCPUProfile()
		file.Close()
	}
}
