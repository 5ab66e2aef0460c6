package netlists

import (
	"cmp"
	"context"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/format"
	"aigsh/engine/function"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type printLibraryOptions struct {
	patterns []string
	json     bool
}

type cellObject struct {
	Name      string   `json:"name"`
	Kind      string   `json:"kind"`
	Usable    bool     `json:"usable"`
	Area      float64  `json:"area"`
	LeakageUW float64  `json:"leakage"`
	InputPF   float64  `json:"input_load"`
	DelayNS   float64  `json:"delay"`
	Functions []string `json:"functions"` // as Liberty has them
	equations []string
}

var printLibraryCmd = core.Command[printLibraryOptions]{
	Name:    "print_library",
	Aliases: []string{"print_lib"},
	Summary: "list the library's cells, with their functions and figures",
	Details: `The input load is that of the heaviest pin. The delay is that of the slowest path,
at input_slew and under output_load. A cell that map will not use is marked.`,
	Example: "print_library NAND* XOR*",
	Flags: func(o *printLibraryOptions) []flag.Flag {
		return []flag.Flag{flag.JSON(&o.json), flag.Arguments(&o.patterns, "PATTERN", "the cells to list; all by default").Optional()}
	},
	Run: func(_ context.Context, sh *core.Shell, o printLibraryOptions) error {
		lib, listed := sh.Library(), []cellObject{}
		for _, cell := range lib.Cells {
			if len(o.patterns) == 0 || cell.Matches(o.patterns) {
				listed = append(listed, describeCell(sh, cell))
			}
		}
		if o.json {
			return sh.PrintJSON(struct {
				Name  string       `json:"name"`
				Volts float64      `json:"volts"`
				Cells []cellObject `json:"cells"`
			}{lib.Name, lib.Volts, listed})
		}
		var rows [][]string
		for _, c := range listed {
			does := cmp.Or(phrase.Shorten(strings.Join(c.equations, ", "), 120), c.Kind)
			if !c.Usable {
				does += " (not used)"
			}
			rows = append(rows, []string{
				c.Name, phrase.Figure(c.Area), phrase.Figure(1000 * c.LeakageUW), phrase.Figure(1000 * c.InputPF), phrase.Figure(c.DelayNS), does,
			})
		}
		sh.PrintTable([]string{"cell", "area", "leakage (nW)", "input (fF)", "delay (ns)", "function"}, rows)
		sh.Printf("%s\n", describeLibrary(lib, sh.Design().Conditions().DontUse))
		return nil
	},
}

func describeCell(sh *core.Shell, cell *cells.Cell) cellObject {
	conditions := sh.Design().Conditions()
	c := cellObject{
		Name: cell.Name, Kind: cell.Kind.String(), Area: cell.Area, LeakageUW: cell.LeakageUW, Functions: []string{},
		Usable: !cell.IsForbidden(conditions.OrDefault().DontUse) && cell.Kind != cells.Opaque && cell.Kind != cells.Tristate,
	}
	for _, pin := range cell.Inputs {
		c.InputPF = max(c.InputPF, pin.CapacitancePF)
	}
	for i, out := range cell.Outputs {
		if out.Function != nil {
			c.Functions = append(c.Functions, out.Name+" = "+format.CellFunction(cell, i))
			equation, _ := function.Formula(out.Function, cell.InputNames())
			c.equations = append(c.equations, out.Name+" = "+equation)
		}
		for _, arc := range out.Arcs {
			for _, table := range arc.Delay {
				c.DelayNS = max(c.DelayNS, table.At(conditions.InputSlewNS, conditions.OutputLoadPF))
			}
		}
	}
	return c
}
