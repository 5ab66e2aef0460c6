package optimize

import (
	"context"
	"errors"

	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/search"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
)

func tableFlags(o *search.Options) []flag.Flag {
	return []flag.Flag{
		flag.Integer(&o.TableInputs, "K", "search a network of look-up tables of this many inputs").Within(lut.MinInputs, lut.MaxInputs),
	}
}

func searchTables(ctx context.Context, sh *core.Shell, name string, o search.Options) error {
	if o.Remap {
		return errors.New("-remap is for cells, and -K maps anew in any case; leave one out")
	}
	o.Stimulus, o.Conditions = sh.Design().Stimulus(), sh.Design().Conditions()
	result, report, err := search.Tables(ctx, sh.Design().Circuit(), o)
	if result == nil {
		return err
	}
	sh.Advance(result)
	figures := func(f estimate.TableFigures) []measure.Figure {
		return []measure.Figure{measure.Count("tables", f.Tables), measure.Count("levels", f.Levels), {Name: "switching", Value: f.Switching}}
	}
	sh.SummarizeChange(name, figures(report.FirstTables), figures(estimate.Tables(sh.Design().Circuit().(*logic.Network), o.Stimulus)))
	warnOfLimits(sh, report)
	return err
}
