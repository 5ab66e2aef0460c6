package studies

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/activity"
	"aigsh/engine/netlist"
	"aigsh/engine/study"
	"aigsh/internal/files"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/plot"
)

type studyEstimatesOptions struct {
	study.ChangeOptions
	path              string
	ownActivity, json bool
}

var studyEstimatesCmd = core.Command[studyEstimatesOptions]{
	Name:    "study_estimates",
	Summary: "repeat Lennard's test of his estimates on a netlist",
	Details: `It changes the function of a random gate, and compares what print_estimates' model
foresees in the gate's fanout cone with a timed simulation of the changed netlist.
It gives the correlations over many such changes, beside those of the thesis for
ISCAS'89. The design stays as it is.`,
	Example:  "gen alu 4; map; study_estimates -changes 20 scatter.svg",
	Needs:    core.Circuit,
	Defaults: studyEstimatesOptions{ChangeOptions: study.ChangeOptions{Changes: 200, Seed: 1}},
	Flags: func(o *studyEstimatesOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.Changes, "changes", "how many to try").Within(3, 100000),
			flag.Boolean(&o.Inertial, "inertial", "let cells swallow short pulses, as print_power does and the thesis does not"),
			flag.Boolean(&o.ownActivity, "activity", "use the design's activity, where the thesis has fair coins at inputs and latches"),
			flag.Integer(&o.Seed, "seed", "picks the changes"),
			flag.JSON(&o.json),
			flag.FileArgument(&o.path, "FILE", "plot the simulated against the foreseen in this .svg file").Optional(),
		}
	},
	Run: runStudyEstimates,
}

// Lennard's correlations over all his circuits: Figures 3.11, 4.19 and 4.21.
const (
	publishedFunctional = "0.99"
	publishedSpurious   = "0.93"
	publishedOverall    = "0.97"
)

func runStudyEstimates(ctx context.Context, sh *core.Shell, o studyEstimatesOptions) error {
	n, mapped := sh.Design().Circuit().(*netlist.Netlist)
	if !mapped {
		return errors.New("study_estimates: the experiment is on cells; run map first")
	}
	if o.path != "" && files.Extension(o.path) != ".svg" {
		return fmt.Errorf("study_estimates: the plot is SVG, and %s is not; end its name in .svg", o.path)
	}
	o.Setting = settingOf(sh)
	if !o.ownActivity {
		o.Stimulus = activity.Fair(n.NumSources())
	}
	outcomes, err := study.TryChanges(ctx, n, o.ChangeOptions)
	if errors.Is(err, study.ErrNothingToChange) {
		return fmt.Errorf("study_estimates: %w; try a larger circuit, or busier inputs", err)
	} else if err != nil {
		return err
	}
	if o.path != "" {
		if err := files.SaveTextAs(files.Picture, o.path, scatter(n, outcomes).SVG()); err != nil {
			return err
		}
	}
	score := study.ScoreOf(outcomes)
	if o.json {
		return sh.PrintJSON(struct {
			Functional  float64 `json:"functional"`
			Spurious    float64 `json:"spurious"`
			Overall     float64 `json:"overall"`
			Quieter     int     `json:"quieter"`
			Backfired   int     `json:"backfired"`
			Foreseen    int     `json:"foreseen"`
			FalseAlarms int     `json:"false_alarms"`
		}(score))
	}
	sh.PrintTable([]string{"power of the cone", "correlation", "published"}, [][]string{
		{"functional", fmt.Sprintf("%.3f", score.Functional), publishedFunctional},
		{"spurious", fmt.Sprintf("%.3f", score.Spurious), publishedSpurious},
		{"overall", fmt.Sprintf("%.3f", score.Overall), publishedOverall},
	})
	sh.Printf("\n%d of %d changes quieten their own gate, and %d of those raise the total.\nThe model foresees %d, with %s.\n",
		score.Quieter, len(outcomes), score.Backfired, score.Foreseen, phrase.Counted(score.FalseAlarms, "false alarm"))
	return nil
}

func settingOf(sh *core.Shell) study.Setting {
	return study.Setting{Stimulus: sh.Design().Stimulus(), Conditions: sh.Design().Conditions()}
}

// scatter is Figure 4.21 of the thesis.
func scatter(n *netlist.Netlist, outcomes []study.Outcome) plot.Chart {
	return plot.Chart{
		Title: n.Name + ": change in the power of the fanout cone", XLabel: "foreseen (uW)", YLabel: "simulated (uW)",
		Width: 520, Height: 500, Scatter: true,
		Points: lists.Map(outcomes, func(o study.Outcome) plot.Point {
			return plot.Point{X: o.Predicted.InCone(), Y: o.Simulated.InCone(), Tooltip: n.NetNames[o.Net]}
		}),
	}
}
