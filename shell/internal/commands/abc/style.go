package abc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/multilevel"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
)

// styleAmendments are what ABC's commands do beyond ours, where flags do not say it.
var styleAmendments = []core.Amendment{
	around("print_stats", statsInStyle), around("print_timing", timingInStyle),
	around("read", readingLibraries), around("source", sourcingIfThere), around("set", settingVariables),
}

// A wrapper returns the flags and the action of a command, given those that it has had.
type wrapper func(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action)

func around(command string, wrap wrapper) core.Amendment {
	return core.Amendment{Command: command, Apply: func(e core.Entry) *core.Entry {
		prepare := e.Prepare
		e.Prepare = func() ([]flag.Flag, core.Action) { return wrap(prepare()) }
		return &e
	}}
}

// wordsOf returns a list that will hold the words given to the flag of that name.
func wordsOf(flags []flag.Flag, name string) *[]string {
	words := new([]string)
	i := slices.IndexFunc(flags, func(f flag.Flag) bool { return f.Name == name })
	flags[i] = flags[i].Before(func(word string) error {
		*words = append(*words, word)
		return nil
	})
	return words
}

// honoured declares a switch of ABC's.
func honoured(p *bool, name, help string) flag.Flag {
	return flag.Foreign(tool, flag.Honoured, name, "", help, flag.Boolean(p, name, help).Value.Set)
}

func statsInStyle(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	var factored, power bool
	asJSON := wordsOf(flags, "json")
	flags = append(flags, honoured(&factored, "f", "count the literals of the factored forms too"), honoured(&power, "p", "in ABC's style, give the power too"))
	return flags, func(ctx context.Context, sh *core.Shell) error {
		d := sh.Design()
		if sh.Style == core.ABCStyle && *asJSON == nil {
			line := statsLine(d, factored)
			if power {
				line += fmt.Sprintf("  power =%7.2f", measure.Cost(d, estimate.Power))
			}
			sh.Printf("%s\n", line)
			return nil
		}
		err := ours(ctx, sh)
		if net, isLogic := d.Circuit().(*logic.Network); isLogic && factored && *asJSON == nil {
			sh.Printf("%d literals in the factored forms\n", factoredLiterals(net))
		}
		return err
	}
}

// statsLine is what ABC's print_stats prints, column for column.
func statsLine(d *engine.Design, factored bool) string {
	b := d.Circuit().Ports()
	line := fmt.Sprintf("%-30s: i/o =%5d/%5d  lat =%5d", b.Name, len(b.Inputs), len(b.Outputs), len(b.Latches))
	switch net := d.Circuit().(type) {
	case *aig.Network:
		line += fmt.Sprintf("  and =%7d  lev =%3d", net.NumAnds(), net.Depth())
	case *logic.Network:
		line += fmt.Sprintf("  nd =%6d  edge =%7d  cube =%6d", len(net.Nodes), edges(net), lists.Sum(net.Nodes, func(n logic.Node) int { return n.Cover.Len() }))
		if factored {
			literals := lists.Sum(net.Nodes, func(n logic.Node) int { return n.Cover.NumLiterals() })
			line += fmt.Sprintf("  lit(sop) =%6d  lit(fac) =%6d", literals, factoredLiterals(net))
		}
		line += fmt.Sprintf("  lev = %d", net.Depth())
	case *netlist.Netlist:
		delay := estimate.NetlistDelay(net, d.Conditions())
		if net.Library.TimeUnitNS != 0 { // a genlib has no unit
			delay *= psPerNS
		}
		pins := lists.Sum(net.Gates, func(gate netlist.Instance) int { return len(gate.In) })
		line += fmt.Sprintf("  nd =%6d  edge =%7d  area =%5.2f  delay =%5.2f  lev = %d", len(net.Gates), pins, net.Area(), delay, net.Depth())
	}
	return line
}

const psPerNS = 1000

func edges(net *logic.Network) int {
	return lists.Sum(net.Nodes, func(n logic.Node) int { return len(n.Fanins) })
}

func factoredLiterals(net *logic.Network) int {
	return lists.Sum(net.Nodes, func(n logic.Node) int {
		_, literals := multilevel.Equation(&n, func(logic.Signal) string { return "" }, true)
		return literals
	})
}

func timingInStyle(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	asJSON, withPath := wordsOf(flags, "json"), wordsOf(flags, "p")
	return flags, func(ctx context.Context, sh *core.Shell) error {
		net, err := sh.Netlist()
		if sh.Style != core.ABCStyle || *asJSON != nil || err != nil {
			return ours(ctx, sh)
		}
		timing := estimate.NetlistTiming(net, sh.Design().Conditions(), 1)
		sh.Printf("WireLoad = \"none\"  Gates = %6d  Area = %11.2f  Delay = %8.2f ps\n", net.NumCells(), net.Area(), psPerNS*timing.DelayNS)
		if *withPath != nil && len(timing.Paths) > 0 {
			printPath(sh, timing.Paths[0])
		}
		return nil
	}
}

func printPath(sh *core.Shell, path estimate.Path) {
	const femtoPerPico = 1000
	for i, stage := range path.Stages {
		sh.Printf("Path%3d -- %-28s Df =%7.1f ps  S =%6.1f ps  Cout =%6.1f ff\n",
			i, cmp.Or(stage.Cell, "pi"), psPerNS*stage.ArrivalNS, psPerNS*stage.SlewNS, femtoPerPico*stage.LoadPF)
	}
	if len(path.Stages) > 0 {
		sh.Printf("Start-point = %s.  End-point = %s.\n", path.Stages[0].Net, path.Endpoint)
	}
}

var asideStatsCmd = core.Command[core.NoOptions]{
	Name: "&ps", Summary: "ABC's name for: print_stats", Hidden: true, Aside: true, Needs: core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		if sh.Style != core.ABCStyle {
			return sh.RunBuiltIn(ctx, "print_stats")
		}
		net := convert.ToAIG(sh.Design().Circuit())
		latches := ""
		if len(net.Latches) > 0 {
			latches = fmt.Sprintf("  ff =%7d", len(net.Latches))
		}
		sh.Printf("%-8s : i/o =%7d/%7d%s  and =%8d  lev =%5d\n", net.Name, len(net.Inputs), len(net.Outputs), latches, net.NumAnds(), net.Depth())
		if tables, isLogic := sh.Design().Circuit().(*logic.Network); isLogic {
			sh.Printf("Mapping (K=%d)  :  lut =%7d  edge =%8d  lev =%5d\n", widestNode(tables), len(tables.Nodes), edges(tables), tables.Depth())
		}
		return nil
	},
}
