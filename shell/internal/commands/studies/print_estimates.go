package studies

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/netlist"
	"aigsh/engine/study"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type printEstimatesOptions struct {
	node   string
	size   float64
	listed int
	json   bool
}

var printEstimatesCmd = core.Command[printEstimatesOptions]{
	Name:    "print_estimates",
	Summary: "foresee what changing a node does to the power of all that it feeds",
	Details: `Lennard's estimates, for a circuit in any form. For a NODE, each row is one change:
its on-set grows or shrinks by any vectors, or by those in which it is unseen at the
outputs and latches; or it glitches more. The power that this adds is given at the
node, and in its fanout cone as functional toggles and as glitches.

With no NODE it lists those that are most worth resynthesizing. The freedom bounds
how often a node is unseen, and the saving is what using it is expected to bring.`,
	Example:  "gen alu 2; print_estimates n12; map; print_estimates -n 3",
	Needs:    core.Circuit,
	Defaults: printEstimatesOptions{size: 0.1, listed: 10},
	Flags: func(o *printEstimatesOptions) []flag.Flag {
		return []flag.Flag{
			flag.Number(&o.size, "size", "of each change, in probability or in glitches a cycle").Within(0.001, 1),
			flag.Integer(&o.listed, "n", "how many nodes to list"),
			flag.JSON(&o.json),
			flag.Argument(&o.node, "NODE", "a node, a net or a port").Optional().Offering(signals.NodeNames),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o printEstimatesOptions) error {
		estimator, err := study.NewEstimator(ctx, sh.Design().Circuit(), settingOf(sh))
		if err != nil {
			return err
		}
		e := estimates{printEstimatesOptions: o, sh: sh, graph: view.Of(sh.Design()), estimator: estimator}
		if _, mapped := sh.Design().Circuit().(*netlist.Netlist); mapped {
			e.unit = "uW"
		}
		if o.node == "" {
			return e.printRanking(ctx)
		}
		return e.printNode()
	},
}

type estimates struct {
	printEstimatesOptions
	sh        *core.Shell
	graph     *view.Graph
	estimator *study.Estimator
	unit      string
}

type prospect struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
	Toggles     float64 `json:"toggles"`
	Glitches    float64 `json:"glitches"`
	Freedom     float64 `json:"freedom"`
	Saving      float64 `json:"saving"`
}

type forecast struct {
	Change     string  `json:"change"`
	Size       float64 `json:"size"`
	Local      float64 `json:"local"`
	Functional float64 `json:"functional"`
	Spurious   float64 `json:"spurious"`
	Total      float64 `json:"total"`
}

func (e estimates) named(p study.Prospect) prospect {
	return prospect{e.graph.Nodes[p.Node].Name, p.Probability, p.Toggles, p.Glitches, p.Freedom, p.Saving}
}

func (e estimates) printProspects(prospects ...prospect) {
	header := []string{"node", "probability", "toggles", "glitches", "freedom", phrase.Heading("saving", e.unit)}
	e.sh.PrintTable(header, lists.Map(prospects, func(p prospect) []string {
		return append([]string{p.Name}, lists.Map([]float64{p.Probability, p.Toggles, p.Glitches, p.Freedom, p.Saving}, phrase.Rate)...)
	}))
}

func (e estimates) printRanking(ctx context.Context) error {
	gates := slices.DeleteFunc(slices.Clone(e.graph.Order), func(node int) bool { return !e.graph.Nodes[node].Kind.IsGate() })
	ranked, err := e.estimator.Rank(ctx, gates)
	if err != nil {
		return err
	}
	best := lists.Map(ranked[:min(e.listed, len(ranked))], e.named)
	if e.json {
		return e.sh.PrintJSON(struct {
			Unit  string     `json:"unit,omitempty"`
			Nodes []prospect `json:"nodes"`
		}{e.unit, best})
	}
	e.printProspects(best...)
	return nil
}

func (e estimates) printNode() error {
	edge, err := e.graph.Find(e.node)
	if err != nil {
		return fmt.Errorf("print_estimates: %w", err)
	}
	node := e.named(e.estimator.Prospect(edge.From))
	if edge.Inverted {
		e.sh.Notef("%s is the complement of %s, whose figures these are", e.node, node.Name)
	}
	forecasts := lists.Map(e.estimator.Forecasts(edge.From, e.size), func(f study.Forecast) forecast {
		return forecast{f.Change.String(), f.Size, f.Local, f.Functional, f.Spurious, f.Total()}
	})
	if e.json {
		return e.sh.PrintJSON(struct {
			prospect
			Unit    string     `json:"unit,omitempty"`
			Changes []forecast `json:"changes"`
		}{node, e.unit, forecasts})
	}
	e.printProspects(node)
	e.sh.Printf("\n")
	signed := func(power float64) string { return fmt.Sprintf("%+.4f", power) }
	header := []string{"change", "size", "at the node", "functional", "spurious", phrase.Heading("total", e.unit)}
	e.sh.PrintTable(header, lists.Map(forecasts, func(f forecast) []string {
		return []string{f.Change, phrase.Rate(f.Size), signed(f.Local), signed(f.Functional), signed(f.Spurious), signed(f.Total)}
	}))
	return nil
}
