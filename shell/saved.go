package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine"
	"aigsh/engine/ports"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// A savedCircuit has no setting of its own, so that all are compared in the same one.
type savedCircuit struct {
	name              string
	circuit, original ports.Circuit
}

// in returns the circuit in the setting of d.
func (s savedCircuit) in(d *engine.Design) *engine.Design {
	if d.Original() != s.original {
		d = d.WithOriginal(s.original)
	}
	return d.WithCircuit(s.circuit)
}

func (sh *Shell) savedNames() []string {
	names := make([]string, len(sh.saved))
	for i, s := range sh.saved {
		names[i] = s.name
	}
	return names
}

type saveOptions struct{ name string }

func (o *saveOptions) flags() []flag {
	return []flag{argument(&o.name, "NAME", "the circuit's name among the saved ones").offering((*Shell).savedNames)}
}

var saveCmd = command[saveOptions]{
	name:    "save",
	summary: "keep the circuit under a name, to come back to or to compare",
	details: "It is kept in memory until the shell ends, in place of any of that name. write makes a file.",
	example: "gen alu 4; save start; resyn2; save small; print_saved",
	needs:   aNetwork,
	flags:   (*saveOptions).flags,
	run: func(_ context.Context, sh *Shell, o saveOptions) error {
		if o.name == "" {
			return errors.New("save: the name is empty; give a word")
		}
		kept := savedCircuit{o.name, sh.design.Circuit(), sh.design.Original()}
		if i := slices.Index(sh.savedNames(), o.name); i >= 0 {
			sh.saved[i] = kept
		} else {
			sh.saved = append(sh.saved, kept)
		}
		return nil
	},
}

var loadCmd = command[saveOptions]{
	name:    "load",
	summary: "go back to a saved circuit",
	details: "The activity, the library and the conditions stay as they are now.",
	example: "gen alu 4; save start; resyn2; load start; print_stats",
	flags:   (*saveOptions).flags,
	run: func(_ context.Context, sh *Shell, o saveOptions) error {
		i := slices.Index(sh.savedNames(), o.name)
		if i < 0 {
			advice := phrase.DidYouMean(o.name, sh.savedNames(), `"print_saved" lists the names, and "read FILE" reads a file`)
			return fmt.Errorf("load: no circuit is saved as %q; %s", o.name, advice)
		}
		sh.restart(sh.saved[i].in(sh.design))
		return nil
	},
}

var printSavedCmd = command[jsonOnly]{
	name:    "print_saved",
	aliases: []string{"compare"},
	summary: "compare the saved circuits and the current one",
	details: `All are measured under the present activity and conditions. Each form has a table of
its own, since their units differ, and percentages are against its first row.`,
	example: "gen alu 4; save start; resyn2; save small; resyn -cost power; print_saved",
	flags:   (*jsonOnly).flags,
	run: func(ctx context.Context, sh *Shell, o jsonOnly) error {
		measured, err := sh.measureSaved(ctx)
		if err != nil {
			return err
		}
		if o.json {
			objects := []statsObject{}
			for _, m := range measured {
				objects = append(objects, statsObject(m))
			}
			return sh.printJSON(map[string][]statsObject{"saved": objects})
		}
		if len(sh.saved) == 0 {
			sh.printf("nothing is saved; \"save NAME\" keeps the current circuit\n")
			return nil
		}
		for i, group := range measure.ByForm(measured) {
			if i > 0 {
				sh.printf("\n")
			}
			sh.printTable(group.Table())
		}
		return nil
	},
}

// measureSaved measures the saved circuits, and the current one if it is not among them.
func (sh *Shell) measureSaved(ctx context.Context) ([]measure.Row, error) {
	all, current := slices.Clone(sh.saved), sh.design.Circuit()
	if len(all) > 0 && current != nil && !slices.ContainsFunc(all, func(s savedCircuit) bool { return s.circuit == current }) {
		all = append(all, savedCircuit{"(current)", current, sh.design.Original()})
	}
	var rows []measure.Row
	for _, s := range all {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows = append(rows, measure.RowOf(s.name, s.in(sh.design), true))
	}
	return rows, nil
}
