package studies

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/activity"
	"aigsh/engine/convert"
	"aigsh/engine/opt/cones"
	"aigsh/engine/progress"
	"aigsh/engine/study"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type studyConesOptions struct {
	study.ConeOptions
	every                 int
	shares, circuit, json bool
}

var studyConesCmd = core.Command[studyConesOptions]{
	Name:    "study_cones",
	Summary: "repeat Lanik's experiments on the trees of wide ANDs",
	Details: `For an AND of 16 inputs, it gives the toggles a gate a cycle that pairing level by
level saves against a random balanced tree: Table 3.4 of the thesis. The columns
are classes of set_activity -markov, and the rows its -alpha. It needs no circuit.

With -circuit it gives the toggles of the present circuit's ANDs, with each cone as
its worst balanced tree, its best, and as paired: Tables 3.6 and 3.7.`,
	Example:  "study_cones -models 1 -every 9; gen and 8; set_activity -markov cascade; study_cones -circuit",
	Defaults: studyConesOptions{ConeOptions: study.ConeOptions{Models: 50, Seed: 1}, every: 6},
	Flags: func(o *studyConesOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.every, "every", "take one in so many of the table's 19 rows").Within(1, publishedRows),
			flag.Integer(&o.Models, "models", "how many to draw for each figure").Within(1, 10000),
			flag.Integer(&o.Seed, "seed", "picks the models"),
			flag.Boolean(&o.Apart, "apart", "read each input at its own time, so that none is correlated with another"),
			flag.Boolean(&o.shares, "shares", "give each saving as a share, as Figure 3.13 does"),
			flag.Boolean(&o.circuit, "circuit", "study the cones of the present circuit"),
			flag.JSON(&o.json),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o studyConesOptions) error {
		if o.circuit {
			return surveyCones(ctx, sh, o)
		}
		rows, err := reduceClasses(ctx, o)
		if err != nil {
			return err
		}
		if o.json {
			return sh.PrintJSON(struct {
				Rows []alphaRow `json:"rows"`
			}{rows})
		}
		printReductions(sh, rows, o.shares)
		return nil
	},
}

// The rows of Lanik's Table 3.4 are for alphas of 1 to 19 twentieths.
const publishedRows = 19

// classes are the columns of that table, with its figures in thousandths.
var classes = [...]struct {
	name      string
	topology  activity.Topology
	k         int
	published [publishedRows]float64
}{
	{"bern", activity.Bernoulli, 1, [...]float64{115, 106, 95, 93, 84, 84, 71, 65, 63, 54, 40, 31, 23, 16, 10, 7, 3, 1, 0}},
	{"indep", activity.Chains, 1, [...]float64{110, 104, 97, 91, 88, 81, 71, 67, 61, 57, 44, 31, 24, 17, 11, 7, 3, 1, 0}},
	{"casc1", activity.Cascade, 1, [...]float64{117, 105, 89, 79, 66, 63, 48, 40, 37, 36, 26, 18, 13, 9, 6, 3, 1, 0, 0}},
	{"casc2", activity.Cascade, 2, [...]float64{102, 76, 60, 50, 41, 32, 29, 22, 21, 19, 13, 10, 7, 5, 3, 2, 0, 0, 0}},
	{"clus2", activity.Clusters, 2, [...]float64{118, 91, 81, 74, 61, 55, 49, 43, 36, 31, 24, 17, 13, 9, 5, 3, 1, 0, 0}},
	{"clus4", activity.Clusters, 4, [...]float64{60, 41, 37, 29, 23, 19, 16, 13, 12, 11, 8, 6, 4, 2, 1, 0, 0, 0, 0}},
	{"spar2", activity.Sparse, 2, [...]float64{93, 75, 57, 47, 40, 32, 27, 23, 21, 18, 14, 10, 6, 4, 3, 1, 0, 0, 0}},
	{"spar4", activity.Sparse, 4, [...]float64{20, 17, 15, 13, 11, 9, 8, 7, 6, 5, 4, 2, 2, 1, 1, 0, 0, 0, 0}},
}

type alphaRow struct {
	Alpha   float64     `json:"alpha"`
	Classes []reduction `json:"classes"`
}

type reduction struct {
	Class     string  `json:"class"`
	Share     float64 `json:"share"`
	PerGate   float64 `json:"per_gate"`
	Arbitrary float64 `json:"arbitrary_per_gate"`
	Published float64 `json:"published_per_gate"`
}

func reduceClasses(ctx context.Context, o studyConesOptions) (rows []alphaRow, err error) {
	for i := 0; i < publishedRows; i += o.every {
		row := alphaRow{Alpha: float64(i+1) / (publishedRows + 1)}
		for _, class := range classes {
			o.Class = activity.Markov{Topology: class.topology, K: class.k, Alpha: row.Alpha}
			r, err := study.ConeReduction(ctx, o.ConeOptions)
			if err != nil {
				return nil, err
			}
			row.Classes = append(row.Classes, reduction{class.name, r.Share, r.PerGate, r.Arbitrary, class.published[i] / 1000})
		}
		rows = append(rows, row)
		progress.Report(ctx, progress.Update{Task: "pairing inputs", Done: float64(i+1) / publishedRows})
	}
	return rows, nil
}

func printReductions(sh *core.Shell, rows []alphaRow, shares bool) {
	header, mean, published := []string{"alpha"}, []string{"mean"}, []string{"published"}
	table := make([][]string, len(rows))
	for i, row := range rows {
		table[i] = []string{fmt.Sprintf("%.2f", row.Alpha)}
	}
	figure := func(r reduction) string {
		if shares {
			return phrase.Share(r.Share, 1)
		}
		return phrase.Rate(r.PerGate)
	}
	for column, class := range classes {
		var sum reduction
		for i, row := range rows {
			r, count := row.Classes[column], float64(len(rows))
			table[i] = append(table[i], figure(r))
			sum.Share, sum.PerGate, sum.Published = sum.Share+r.Share/count, sum.PerGate+r.PerGate/count, sum.Published+r.Published/count
		}
		header, mean, published = append(header, class.name), append(mean, figure(sum)), append(published, phrase.Rate(sum.Published))
	}
	table = append(table, mean)
	if !shares {
		table = append(table, published)
	}
	sh.PrintTable(header, table)
}

func surveyCones(ctx context.Context, sh *core.Shell, o studyConesOptions) error {
	d := sh.Design()
	if d.Circuit() == nil {
		return errors.New("study_cones: -circuit needs one; read a file, or try gen and 8")
	}
	found, err := cones.Survey(ctx, convert.ToAIG(d.Circuit()), cones.Options{Stimulus: d.Stimulus()})
	if err != nil {
		return err
	}
	if o.json {
		return sh.PrintJSON(struct {
			Cones  int     `json:"cones"`
			Now    float64 `json:"now"`
			Most   float64 `json:"worst"`
			Least  float64 `json:"best"`
			Paired float64 `json:"paired"`
		}(found))
	}
	row := func(trees string, toggles float64) []string {
		return []string{trees, phrase.Figure(toggles), phrase.Change(found.Most, toggles)}
	}
	sh.Printf("%s of three inputs or more\n", phrase.Counted(found.Cones, "cone"))
	sh.PrintTable([]string{"trees", "toggles of all ANDs", "against worst"},
		[][]string{row("worst", found.Most), row("as they are", found.Now), row("paired", found.Paired), row("best", found.Least)})
	return nil
}
