package sis

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/picture"
	"aigsh/shell/internal/signals"
)

var showKmapCmd = core.Command[[]string]{
	Name:    "show_kmap",
	Summary: "draw the Karnaugh map of nodes over their fanins, with a loop for each cube",
	Details: `The don't-cares are those of print_dc, and a PLA's. A node that is kept as its complement has
loops round its 0s. Each node may have six fanins, and 16 nodes are drawn at most.
` + picture.Details,
	Example: "gen adder 1; collapse; show_kmap; show_kmap s[1] carry.svg",
	Needs:   core.Circuit,
	Flags: func(words *[]string) []flag.Flag {
		return []flag.Flag{signals.NodesArgument(words, "the nodes, all by default; and last an .svg file, if any")}
	},
	Run: func(ctx context.Context, sh *core.Shell, words []string) error {
		const mostMaps = 16
		names, file := picture.SplitFile(words)
		if picture.IsDot(file) {
			return fmt.Errorf("show_kmap: Graphviz cannot draw a map; end %s in .svg", file)
		}
		s, err := pickSums(sh, "show_kmap", names)
		if err != nil {
			return err
		}
		if len(s.picked) == 0 || len(s.picked) > mostMaps {
			return fmt.Errorf("show_kmap: there are %s to draw; name 1 to %d, which print lists", phrase.Counted(len(s.picked), "node"), mostMaps)
		}
		var maps []draw.KMap
		for _, node := range s.picked {
			m, err := s.drawnKmap(sh, node)
			if err != nil {
				return fmt.Errorf("show_kmap: %s: %w; name another node", s.name(node), err)
			}
			maps = append(maps, m)
		}
		return picture.Save(ctx, sh, file, draw.KMaps(maps...))
	},
}

func (s sums) drawnKmap(sh *core.Shell, signal logic.Signal) (draw.KMap, error) {
	freedom, err := multilevel.DontCares(s.Network, signal)
	if err == nil && len(freedom.Fanins) > mostKmapInputs {
		err = fmt.Errorf("it has %d fanins, and the limit is %d", len(freedom.Fanins), mostKmapInputs)
	}
	if err != nil {
		return draw.KMap{}, err
	}
	node, name, fanins := s.Driver(signal), s.name(signal), lists.Map(freedom.Fanins, s.name)
	m := *describeFreedom(name, fanins, freedom).Map
	if cone, err := s.graph.Extract([]string{name}, false); err == nil {
		if cone = withDontCare(sh, cone, name); len(cone.Outputs) > 1 && len(cone.Inputs) <= mostKmapInputs && includesAll(cone.Inputs, fanins) {
			m = kmapOfCone(cone)
		}
	}
	equation, _ := multilevel.Equation(node, s.name, false)
	drawn := draw.KMap{
		Caption: name + "\n" + phrase.Shorten(equation, 60), Down: m.Down, Across: m.Across, Rows: m.Rows,
		RowLabels: grayLabels(len(m.Down)), ColumnLabels: grayLabels(len(m.Across)),
	}
	for cube := range node.Cover.Len() {
		alone := logic.Node{Fanins: node.Fanins, Cover: logic.CoverOf(len(node.Fanins), string(node.Cover.AppendRow(nil, cube)))}
		product, _ := multilevel.Equation(&alone, s.name, false)
		holds := func(inputs, labels []string) []bool {
			return lists.Map(labels, func(label string) bool {
				for v, value := range node.Cover.Cube(cube).Literals() {
					if at := slices.Index(inputs, s.name(node.Fanins[v])); at >= 0 && (label[at] == '0') != (value == logic.Negative) {
						return false
					}
				}
				return true
			})
		}
		drawn.Loops = append(drawn.Loops, draw.Loop{Product: product, Rows: holds(m.Down, drawn.RowLabels), Columns: holds(m.Across, drawn.ColumnLabels)})
	}
	return drawn, nil
}

func includesAll(all, some []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(all, name) })
}

func grayLabels(inputs int) []string {
	return lists.Map(lists.UpTo(1<<inputs), func(place int) string {
		label, _ := gray(place, inputs)
		return label
	})
}
