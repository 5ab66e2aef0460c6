package state

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/fsm"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/picture"
)

type printOptions struct{ states, isJSON bool }

type tableJSON struct {
	Inputs  []string    `json:"inputs"`
	Outputs []string    `json:"outputs"`
	Start   string      `json:"start"`
	States  []stateJSON `json:"states"`
	Rows    []rowJSON   `json:"rows"`
}

type stateJSON struct {
	Name  string  `json:"name"`
	Code  string  `json:"code,omitempty"`
	Share float64 `json:"share"`
}

type rowJSON struct {
	Input  string `json:"input"`
	State  string `json:"state"`
	Next   string `json:"next"`
	Output string `json:"output"`
}

var printSTGCmd = core.Command[printOptions]{
	Name:    "print_stg",
	Summary: "print the state table",
	Details: "A dash stands for either value, and * for any next state.",
	Example: "gen detector 3; print_stg; print_stg -states",
	Needs:   core.Circuit,
	Flags: func(o *printOptions) []flag.Flag {
		return []flag.Flag{flag.Boolean(&o.states, "states", "list the states instead, with their codes and their share of the cycles"), flag.JSON(&o.isJSON)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o printOptions) error {
		t, err := tableOf(ctx, sh, "print_stg")
		if err != nil {
			return err
		}
		w, err := walk(ctx, sh, t)
		if err != nil {
			return err
		}
		table := describeTable(t, w)
		switch {
		case o.isJSON:
			return sh.PrintJSON(table)
		case o.states:
			sh.PrintTable([]string{"state", "code", "cycles"}, lists.Map(table.States, func(s stateJSON) []string { return []string{s.Name, s.Code, phrase.Share(s.Share, 1)} }))
		default:
			sh.PrintTable([]string{"state", "inputs", "next", "outputs"}, lists.Map(table.Rows, func(r rowJSON) []string { return []string{r.State, r.Input, r.Next, r.Output} }))
		}
		sh.Printf("%s, from %s; %s\n", describeSize(t), table.Start, describeColumns(t))
		return nil
	},
}

func describeTable(t *fsm.Table, w *fsm.Walk) tableJSON {
	table := tableJSON{Inputs: append([]string{}, t.Inputs...), Outputs: append([]string{}, t.Outputs...), Start: t.States[t.Start]}
	table.States = lists.Map(t.States, func(name string) stateJSON { return stateJSON{Name: name} })
	for s, code := range t.Codes {
		table.States[s].Code = code
	}
	for _, s := range w.States {
		table.States[s].Share += 1 / float64(len(w.States))
	}
	names := append([]string{"*"}, t.States...)
	table.Rows = lists.Map(t.Rows, func(r fsm.Row) rowJSON { return rowJSON{r.Input, t.States[r.From], names[r.To-fsm.Any], r.Output} })
	return table
}

func describeColumns(t *fsm.Table) string {
	list := func(names []string) string {
		if len(names) == 0 {
			return "none"
		}
		return phrase.AtMost(8, phrase.Runs(names))
	}
	return "inputs " + list(t.Inputs) + "; outputs " + list(t.Outputs)
}

type showOptions struct {
	file  string
	plain bool
}

var showSTGCmd = core.Command[showOptions]{
	Name:    "show_stg",
	Summary: "draw the state table as a graph, as SVG or for Graphviz",
	Details: `Each state has its name and its code, and each arrow its inputs and, after a slash, its
outputs. An arrow is the thicker the more often it is taken under the activity. In a
browser, the pointer shows the figures. A .dot file gets a graph of any size.
` + picture.Details,
	Example: "gen detector 4; state_minimize; show_stg detector.svg",
	Needs:   core.Circuit,
	Flags: func(o *showOptions) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.plain, "plain", "leave the activity out"),
			flag.FileArgument(&o.file, "FILE", "where to write: .svg or .dot").Optional(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o showOptions) error {
		const mostStates, mostArrows = 64, 256
		if o.file != "" && !picture.IsName(o.file) {
			return fmt.Errorf("show_stg: %s is no name for a picture; end it in .svg or .dot", o.file)
		}
		t, err := tableOf(ctx, sh, "show_stg")
		if err != nil {
			return err
		}
		w := &fsm.Walk{}
		if !o.plain {
			if w, err = walk(ctx, sh, t); err != nil {
				return err
			}
		}
		graph := graphOf(t, w)
		if picture.IsDot(o.file) {
			return picture.Save(ctx, sh, o.file, graph.DOT())
		}
		if len(graph.States) > mostStates || len(graph.Arrows) > mostArrows {
			return fmt.Errorf("show_stg: %d states with %d arrows are too many to lay out, as the limits are %d and %d; give a .dot file, for Graphviz",
				len(graph.States), len(graph.Arrows), mostStates, mostArrows)
		}
		return picture.Save(ctx, sh, o.file, graph.SVG())
	},
}

// graphOf gives all the rows between two states one arrow. Those with no next state lead to a state *.
func graphOf(t *fsm.Table, w *fsm.Walk) draw.StateGraph {
	graph := draw.StateGraph{Start: int(t.Start), HasShares: len(w.States) > 0, Caption: t.Name + "\n" + describeColumns(t)}
	for _, s := range describeTable(t, w).States {
		graph.States = append(graph.States, draw.State{Name: s.Name, Code: s.Code, Share: s.Share})
	}
	if slices.ContainsFunc(t.Rows, func(r fsm.Row) bool { return r.To == fsm.Any }) {
		graph.States = append(graph.States, draw.State{Name: "*"})
	}
	arrows := map[[2]fsm.State]int{}
	for _, r := range t.Rows {
		if r.To == fsm.Any {
			r.To = fsm.State(len(t.States))
		}
		ends := [2]fsm.State{r.From, r.To}
		if _, isDrawn := arrows[ends]; !isDrawn {
			arrows[ends], graph.Arrows = len(graph.Arrows), append(graph.Arrows, draw.Arrow{From: int(r.From), To: int(r.To)})
		}
		arrow := &graph.Arrows[arrows[ends]]
		arrow.Labels = append(arrow.Labels, strings.TrimSuffix(r.Input+"/"+r.Output, "/"))
	}
	for cycle := 1; cycle < len(w.States); cycle++ {
		if i, isDrawn := arrows[[2]fsm.State(w.States[cycle-1:])]; isDrawn {
			graph.Arrows[i].Share += 1 / float64(len(w.States))
		}
	}
	return graph
}
