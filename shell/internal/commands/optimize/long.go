package optimize

import (
	"context"
	"errors"
	"fmt"
	"time"

	"aigsh/engine/format"
	"aigsh/engine/opt/search"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

const longRunsHelp = `
-T searches for that many seconds, with a walker on each thread, in place of -effort.
The result then depends on the machine. -best keeps the best so far in a file, which
is always whole, so that a run that is killed loses little.`

// optimizerOptions are a search's, and those of a long run.
type optimizerOptions struct {
	search.Options
	effortGiven bool
	seconds     float64
	bestPath    string
}

func longRunFlags(o *optimizerOptions) []flag.Flag {
	const year = 365 * 24 * 60 * 60
	return []flag.Flag{
		flag.NumberOrNone(&o.seconds, "T", "search for this long, on all threads").Called("SECONDS").Sane(0.001, year),
		flag.Text(&o.bestPath, "best", "keep the best circuit so far in this file").Called("FILE").File(),
	}
}

// runLong runs a search with the time and the file that the options ask for.
func runLong(ctx context.Context, sh *core.Shell, o optimizerOptions, run func(search.Options) error) error {
	switch {
	case o.seconds > 0 && o.effortGiven:
		return errors.New("-T and -effort both say how long to search; leave one out")
	case o.seconds > 0 && o.Method != search.Anneal:
		return fmt.Errorf("the method %s ends by itself; leave out -T, or use the method %s", o.Method, search.Anneal)
	}
	o.Duration = time.Duration(o.seconds * float64(time.Second))
	if o.bestPath == "" {
		return run(o.Options)
	}
	// Writing goes on after Ctrl-C, which still leaves a best.
	ctx, design := context.WithoutCancel(ctx), sh.Design()
	write := func(circuit ports.Circuit) (warnings []string, err error) {
		return format.WriteContext(ctx, o.bestPath, format.Auto, circuit)
	}
	if _, err := write(design.Circuit()); err != nil { // better now than after hours
		return err
	}
	// A fault on the way may pass, and otherwise the last write tells of it.
	o.Checkpoint = func(best ports.Circuit) { _, _ = write(design.Mend(ctx, best)) }
	err := run(o.Options)
	warnings, failure := write(sh.Design().Circuit())
	if failure != nil {
		sh.Warnf("%v; the result is the design, so write it elsewhere", failure)
		return err
	}
	for _, warning := range warnings {
		sh.Warnf("%s: %s", o.bestPath, warning)
	}
	sh.NoteWritten(o.bestPath)
	return err
}
