package shell

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"aigsh/engine/convert"
	"aigsh/engine/ports"
	"aigsh/internal/files"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/report"
	"aigsh/shell/internal/view"
)

var reportCmd = command[fileOptions]{
	name:    "report",
	summary: "write a web page of each step's figures, the hottest nodes and the critical path",
	details: `The page needs no other file. It covers the steps since the circuit was read, as far back
as undo reaches, and measures them all under the present activity and conditions.`,
	example: "gen alu 4; resyn2; opt-p -effort 0; map; report alu.html",
	needs:   aNetwork,
	flags:   func(o *fileOptions) []flag { return []flag{fileArgument(&o.path, "FILE", "where to write: .html")} },
	run: func(ctx context.Context, sh *Shell, o fileOptions) error {
		if extension := strings.ToLower(filepath.Ext(o.path)); extension != ".html" && extension != ".htm" {
			return fmt.Errorf("report: the report is a web page, and %s is not; end its name in .html", o.path)
		}
		g, err := view.Measured(ctx, sh.design)
		if err != nil {
			return err
		}
		page := report.New(cmp.Or(g.Name, "circuit"), sh.stepRows())
		if sh.curve.holdsFor(sh.design) {
			page.AddChart("Power against delay", sh.curve.chart())
		}
		page.AddCircuit(g)
		return files.Save(o.path, page.Write)
	},
}

// stepRows measures the circuit at the start and after each pass. Where a pass
// began by changing the form, the converted circuit gets a row, to compare like with like.
func (sh *Shell) stepRows() (rows []measure.Row) {
	add := func(name string, circuit ports.Circuit) {
		rows = append(rows, measure.RowOf(name, sh.design.WithCircuit(circuit), true))
	}
	passes := sh.timeline.passes()
	if len(passes) == 0 {
		add("start", sh.design.Circuit())
	}
	for i, pass := range passes {
		before, after := pass.before.Circuit(), pass.after.Circuit()
		if i == 0 {
			add("start", before)
		}
		if measure.FormOf(before) != measure.AIG && measure.FormOf(after) == measure.AIG && pass.command != "strash" {
			add("converted", convert.ToAIG(before))
		}
		add(phrase.Shorten(pass.command, 60), after)
	}
	return rows
}
