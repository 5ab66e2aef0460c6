package builtin

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine"
	"aigsh/engine/format/sdc"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

type saveOptions struct{ name string }

func (o *saveOptions) flags() []flag.Flag {
	return []flag.Flag{flag.Argument(&o.name, "NAME", "the circuit's name among the saved ones").Offering(flag.Session.SavedNames)}
}

var saveCmd = core.Command[saveOptions]{
	Name:      "save",
	Summary:   "keep the circuit under a name, to come back to or to compare",
	Details:   "It is kept in memory until the shell ends, in place of any of that name. write makes a file.",
	Example:   "gen alu 4; save start; resyn2; save small; print_saved",
	Needs:     core.Circuit,
	Essential: true,
	Flags:     (*saveOptions).flags,
	Run: func(_ context.Context, sh *core.Shell, o saveOptions) error {
		if o.name == "" {
			return errors.New("save: the name is empty; give a word")
		}
		kept := core.Saving(o.name, sh.Design())
		if i := slices.Index(sh.SavedNames(), o.name); i >= 0 {
			sh.Saved[i] = kept
		} else {
			sh.Saved = append(sh.Saved, kept)
		}
		return nil
	},
}

var loadCmd = core.Command[saveOptions]{
	Name:      "load",
	Summary:   "go back to a saved circuit",
	Details:   "The activity, the library and the conditions stay as they are now. Another design comes back with its own constraints.",
	Example:   "gen alu 4; save start; resyn2; load start; print_stats",
	Essential: true,
	Flags:     (*saveOptions).flags,
	Run: func(ctx context.Context, sh *core.Shell, o saveOptions) error {
		i := slices.Index(sh.SavedNames(), o.name)
		if i < 0 {
			advice := phrase.DidYouMean(o.name, sh.SavedNames(), `"print_saved" lists the names, and "read FILE" reads a file`)
			return fmt.Errorf("load: no circuit is saved as %q; %s", o.name, advice)
		}
		d, err := withNamedCellsKept(ctx, sh.Saved[i].In(sh.Design()))
		if err == nil {
			sh.Restart(d)
		}
		return err
	},
}

// withNamedCellsKept marks what the constraints name, in a circuit that was saved before they were read.
func withNamedCellsKept(ctx context.Context, d *engine.Design) (*engine.Design, error) {
	constraints := d.Conditions().Constraints
	if constraints == nil {
		return d, nil
	}
	file, err := sdc.Read(ctx, "load", "", d.Circuit(), sdc.Options{Library: d.Library(), Earlier: constraints})
	if err != nil {
		return nil, err
	}
	return d.WithCircuit(file.Circuit), nil
}

var printSavedCmd = core.Command[bool]{
	Name:    "print_saved",
	Aliases: []string{"compare"},
	Summary: "compare the saved circuits and the current one",
	Details: `All are measured under the present activity and conditions. Each form has a table of
its own, since their units differ, and percentages are against its first row.`,
	Example: "gen alu 4; save start; resyn2; save small; resyn -cost power; print_saved",
	Flags:   flag.OnlyJSON,
	Run: func(ctx context.Context, sh *core.Shell, asJSON bool) error {
		measured, err := measureSaved(ctx, sh)
		if err != nil {
			return err
		}
		if asJSON {
			return sh.PrintJSON(map[string][]measure.Row{"saved": measured})
		}
		if len(sh.Saved) == 0 {
			sh.Printf("nothing is saved; \"save NAME\" keeps the current circuit\n")
			return nil
		}
		for i, group := range measure.ByForm(measured) {
			if i > 0 {
				sh.Printf("\n")
			}
			sh.PrintTable(group.Table())
		}
		return nil
	},
}

// measureSaved measures the saved circuits, and the current one if it is not among them.
func measureSaved(ctx context.Context, sh *core.Shell) ([]measure.Row, error) {
	all, current := slices.Clone(sh.Saved), sh.Design().Circuit()
	if len(all) > 0 && current != nil && !slices.ContainsFunc(all, func(s core.SavedCircuit) bool { return s.Circuit == current }) {
		all = append(all, core.SavedCircuit{Name: "(current)", Circuit: current, Original: sh.Design().Original()})
	}
	rows := []measure.Row{}
	for _, s := range all {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows = append(rows, measure.RowOf(s.Name, s.In(sh.Design()), true))
	}
	return rows, nil
}
