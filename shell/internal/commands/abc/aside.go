package abc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"aigsh/engine"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format/aiger"
	"aigsh/engine/ports"
	"aigsh/internal/files"
	"aigsh/internal/portable"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/syntax"
)

var getCmd = core.Command[bool]{
	Name: "&get", Summary: "give the & commands a copy of the circuit to work on, until &put", Hidden: true, Needs: core.Circuit,
	Flags: func(keepsForm *bool) []flag.Flag {
		return []flag.Flag{flag.Boolean(keepsForm, "m", "keep its tables or cells; otherwise it is an AIG")}
	},
	Run: func(ctx context.Context, sh *core.Shell, keepsForm bool) error {
		d := sh.Design()
		if !keepsForm && measure.FormOf(d.Circuit()) != measure.AIG {
			d = d.WithCircuit(d.Mend(ctx, convert.ToAIG(d.Circuit())))
		}
		sh.ABC.Aside, sh.ABC.Best = d, nil
		return nil
	},
}

var putCmd = core.Command[core.NoOptions]{
	Name: "&put", Summary: "make the network of the & commands the circuit", Hidden: true, Essential: true,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		if sh.ABC.Aside != nil {
			sh.Restart(sh.AsideInSetting())
			sh.ABC.Aside = nil
		}
		return nil
	},
}

var readAsideCmd = core.Command[string]{
	Name: "&read", Aliases: []string{"&r"}, Summary: "read AIGER for the & commands, with the boxes that Yosys's abc9 adds", Hidden: true, Essential: true,
	Flags: flag.OnlyFile("the circuit"),
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		data, err := files.Load(ctx, path)
		if err != nil {
			return err
		}
		net, extensions, notes, err := aiger.ReadExtended(path, data)
		if err != nil {
			return err
		}
		for _, note := range notes {
			sh.Notef("%s", note)
		}
		sh.ABC.Aside, sh.ABC.Best = sh.Design().WithOriginal(net), nil
		sh.ABC.Extensions, sh.ABC.Extended = extensions, net
		return nil
	},
}

var writeAsideCmd = core.Command[string]{
	Name: "&write", Aliases: []string{"&w"}, Summary: "write AIGER; if &read found boxes, with those and the mapping",
	Hidden: true, Essential: true, Aside: true, Needs: core.Circuit,
	Flags: flag.OnlyFile("where to write"),
	Run: func(ctx context.Context, sh *core.Shell, path string) error {
		if sh.ABC.Extensions == nil || sh.ABC.Extended != sh.Design().Original() {
			return sh.RunBuiltIn(ctx, syntax.Join([]string{"write_aiger", "--", path}))
		}
		return files.SaveContext(ctx, path, func(w io.Writer) error {
			return aiger.WriteExtended(w, sh.Design().Circuit(), sh.ABC.Extensions)
		})
	},
}

var saveAsideCmd = core.Command[bool]{
	Name: "&save", Summary: "keep the network for &load, if it is the fastest so far, or as fast and smaller", Hidden: true, Aside: true, Needs: core.Circuit,
	Flags: func(byArea *bool) []flag.Flag { return []flag.Flag{flag.Boolean(byArea, "a", "put the size first")} },
	Run: func(_ context.Context, sh *core.Shell, byArea bool) error {
		d, best := sh.Design(), sh.ABC.Best
		if best == nil || measure.FormOf(best) != measure.FormOf(d.Circuit()) || isBetter(d, d.WithCircuit(best), byArea) {
			sh.ABC.Best = d.Circuit()
		}
		return nil
	},
}

func isBetter(a, b *engine.Design, byArea bool) bool {
	sizeOf := func(d *engine.Design) float64 {
		if measure.FormOf(d.Circuit()) == measure.Logic { // whose area is its literals
			return float64(measure.Size(d.Circuit()))
		}
		return measure.Cost(d, estimate.Area)
	}
	first, second := cmp.Compare(measure.Cost(a, estimate.Delay), measure.Cost(b, estimate.Delay)), cmp.Compare(sizeOf(a), sizeOf(b))
	if byArea {
		first, second = second, first
	}
	return cmp.Or(first, second) < 0
}

var loadAsideCmd = core.Command[core.NoOptions]{
	Name: "&load", Summary: "go back to the network that &save has kept", Hidden: true, Aside: true, Needs: core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		if sh.ABC.Best == nil || !haveSamePorts(sh.ABC.Best, sh.Design().Circuit()) {
			return errors.New("&load: no version of this circuit is saved; use &save first")
		}
		sh.Restart(sh.Design().WithCircuit(sh.ABC.Best))
		return nil
	},
}

var cecCmd = core.Command[[]string]{
	Name: "&cec", Summary: "ABC's name for: cec, or in its scripts cec -n", Hidden: true, Proves: true, Aside: true,
	Flags: func(words *[]string) []flag.Flag {
		return []flag.Flag{flag.Arguments(words, "WORD", "the flags and files of cec").Optional().Verbatim()}
	},
	Run: func(ctx context.Context, sh *core.Shell, words []string) error {
		if sh.Speaks(tool) { // whose & networks have no names
			words = append([]string{"-n"}, words...)
		}
		return sh.RunBuiltIn(ctx, "cec "+syntax.Join(words))
	},
}

type deepsynOptions struct {
	seconds float64
	seed    int
}

var deepsynCmd = core.Command[deepsynOptions]{
	Name: "&deepsyn", Summary: "search for the smallest AIG, as opt-a does with no limits", Hidden: true, Aside: true, Needs: core.Circuit,
	Details: "The effort grows with -T. Only a search that the time cuts short may differ from run to run.",
	Flags: func(o *deepsynOptions) []flag.Flag {
		return []flag.Flag{flag.Number(&o.seconds, "T", "the most seconds").Sane(1e-3, 1e8), flag.Integer(&o.seed, "S", "picks the random choices")}
	},
	Run: func(ctx context.Context, sh *core.Shell, o deepsynOptions) error {
		const usualEffort, usualSeconds, mostEffort = 3, 10, 12
		effort, limited := float64(usualEffort), ctx
		if o.seconds > 0 {
			// Each step of effort triples the work.
			effort = min(max(usualEffort+portable.Log(o.seconds/usualSeconds)/portable.Log(3), 0), mostEffort)
			var cancel context.CancelFunc
			limited, cancel = context.WithTimeout(ctx, time.Duration(o.seconds*float64(time.Second)))
			defer cancel()
		}
		if err := sh.RunBuiltIn(ctx, "strash"); err != nil {
			return err
		}
		err := sh.RunBuiltIn(limited, fmt.Sprintf("opt-a -delay none -power none -effort %g -seed %d", math.Round(10*effort)/10, 1+o.seed))
		if errors.Is(err, context.DeadlineExceeded) {
			return ctx.Err()
		}
		return err
	},
}

// haveSamePorts reports whether two circuits have the same sources and sinks, in the same order.
func haveSamePorts(first, second ports.Circuit) bool {
	a, b := first.Ports(), second.Ports()
	return slices.Equal(a.SourceNames(), b.SourceNames()) && slices.Equal(a.Outputs, b.Outputs) && slices.Equal(a.Controls, b.Controls)
}
