package sis

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"aigsh/engine/aig"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/tabulate"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/view"
)

const mostKmapInputs = 6

var printKmapCmd = core.Command[printLogicOptions]{
	Name:    "print_kmap",
	Summary: "print the Karnaugh map of the outputs, or of some nodes",
	Details: `Each map is over the inputs that its node reads, six at most. Rows and columns are in Gray
code, so that neighbours differ in one input. An output's don't-cares show as -.`,
	Example: "gen adder 1; print_kmap",
	Needs:   core.Circuit,
	Flags:   (*printLogicOptions).flags,
	Run: func(_ context.Context, sh *core.Shell, o printLogicOptions) error {
		g, nodes, maps := view.Of(sh.Design()), o.nodes, []kmap{}
		if len(nodes) == 0 {
			nodes = sh.Design().Circuit().Ports().Outputs
		}
		for _, name := range nodes {
			net, err := g.Extract([]string{name}, false)
			if err != nil {
				return fmt.Errorf("print_kmap: %w", err)
			}
			net = withDontCare(sh, net, name)
			if len(net.Inputs) > mostKmapInputs {
				return fmt.Errorf("print_kmap: %s reads %d inputs, and the limit is %d; use print_truth, or name a smaller node", name, len(net.Inputs), mostKmapInputs)
			}
			maps = append(maps, kmapOfCone(net))
		}
		if o.json {
			return sh.PrintJSON(map[string][]kmap{"maps": maps})
		}
		for i, m := range maps {
			if i > 0 {
				sh.Printf("\n")
			}
			sh.Printf("%s\n", m.Name)
			printKmapRows(sh, m)
		}
		return nil
	},
}

// withDontCare adds to the cone of an output a second one, for its don't-cares, if it has any.
func withDontCare(sh *core.Shell, cone *aig.Network, name string) *aig.Network {
	net, isLogic := sh.Design().Circuit().(*logic.Network)
	if !isLogic || net.DontCare == nil || !slices.Contains(net.Outputs, name) {
		return cone
	}
	free, err := view.Of(sh.Design().WithOriginal(net.DontCare)).Extract([]string{name}, false)
	if err != nil {
		return cone
	}
	inputs := slices.DeleteFunc(slices.Clone(net.Inputs), func(input string) bool {
		return !slices.Contains(cone.Inputs, input) && !slices.Contains(free.Inputs, input)
	})
	b, sinks := aig.NewBuilder(len(inputs), 0), []aig.Lit{}
	for _, part := range []*aig.Network{cone, free} {
		var sources []aig.Lit
		for _, input := range part.Inputs {
			at := slices.Index(inputs, input)
			if at < 0 {
				return cone // it reads a latch
			}
			sources = append(sources, b.Source(at))
		}
		sinks = append(sinks, part.Sinks()[0].Map(b.Import(part, sources)))
	}
	return b.Finish(ports.Boundary{Inputs: inputs, Outputs: []string{name, name}}, sinks)
}

// A kmap has a symbol for each row and column, both in Gray code.
type kmap struct {
	Name   string   `json:"name"`
	Down   []string `json:"down"`
	Across []string `json:"across"`
	Rows   []string `json:"rows"`
}

// gray returns the label of a row or column, and its value with the first input as the low bit.
func gray(place, inputs int) (label string, value int) {
	for i := range inputs {
		bit := (place ^ place>>1) >> (inputs - 1 - i) & 1
		label, value = label+strconv.Itoa(bit), value|bit<<i
	}
	return label, value
}

// kmapOfCone maps the first output, with the second, if any, as its don't-cares.
func kmapOfCone(net *aig.Network) kmap {
	tables := tabulate.Sinks(net)
	return kmapOf(net.Outputs[0], net.Inputs, func(vector int) string {
		if len(tables) > 1 && tables[1][vector] != 0 {
			return "-"
		}
		return strconv.Itoa(int(tables[0][vector]))
	})
}

func kmapOf(name string, inputs []string, symbol func(vector int) string) kmap {
	down := len(inputs) / 2
	m := kmap{name, append([]string{}, inputs[:down]...), append([]string{}, inputs[down:]...), make([]string, 1<<down)}
	for row := range m.Rows {
		for column := range 1 << len(m.Across) {
			_, low := gray(row, down)
			_, high := gray(column, len(m.Across))
			m.Rows[row] += symbol(high<<down | low)
		}
	}
	return m
}

func printKmapRows(sh *core.Shell, m kmap) {
	corner := strings.TrimSpace(strings.Join(m.Down, " ") + ` \ ` + strings.Join(m.Across, " "))
	sh.Printf("%s", corner)
	for column := range m.Rows[0] {
		label, _ := gray(column, len(m.Across))
		sh.Printf(" %3s", label)
	}
	for row, symbols := range m.Rows {
		label, _ := gray(row, len(m.Down))
		sh.Printf("\n%*s", utf8.RuneCountInString(corner), label)
		for _, symbol := range symbols {
			sh.Printf(" %3c", symbol)
		}
	}
	sh.Printf("\n")
}
